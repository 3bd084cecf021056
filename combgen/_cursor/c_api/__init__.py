"""Opening a cursor to other compiled code."""
