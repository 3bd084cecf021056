"""Passing over a run of objects: by a compiled step rule, a walker or ranks."""
