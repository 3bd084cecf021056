"""Keeping the results of a run on disk, so that it can resume."""
