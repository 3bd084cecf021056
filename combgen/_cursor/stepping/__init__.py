"""Applying changes to an object. Each `plain_` module stands in for a .pxd, uncompiled."""
