from aktuar.cli import main

main()
