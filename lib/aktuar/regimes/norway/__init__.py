"""The Norwegian rules: the stress tests of 2018, and the requirement that followed them."""
