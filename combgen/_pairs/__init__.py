"""Pairs of labels from a user: in a file, on the command line, or in Python."""
