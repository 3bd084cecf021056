"""Ranks in bulk and inside compiled loops, by a family's `rank_rule`."""
