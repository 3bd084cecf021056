"""Cutting a code up and running its segments: in workers, with a journal, or for an index."""
