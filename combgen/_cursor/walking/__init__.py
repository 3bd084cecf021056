"""Getting changes from walkers: in bulk, for one lap, within a part, or up to a landmark."""
