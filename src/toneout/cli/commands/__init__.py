"""One module for each command of the program, named after it, with a `register(app)`."""
