"""Functions of a whole code that need no workers."""
