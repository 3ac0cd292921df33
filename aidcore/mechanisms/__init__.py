"""Finding the program behind data: the interface of a family of programs, and `explain`."""
