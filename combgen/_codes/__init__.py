"""The base classes of plugins: they turn a few rules into a whole generator."""
