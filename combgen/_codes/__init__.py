"""The base classes of families: `Code` with its two mixins, and one file for each other base."""
