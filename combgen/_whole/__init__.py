"""Tools for a whole code: cutting it up, running it, checking it, indexing it."""
