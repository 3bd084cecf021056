"""The one cursor: `tape_cursor` has its calls, and `tape` the changes around its place."""
