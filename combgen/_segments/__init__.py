"""A code or a stretch of one, read as a sequence: by index, slice, iterator or batch."""
