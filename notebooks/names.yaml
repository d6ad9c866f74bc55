tags:
  all: x
figures:
  all: x
