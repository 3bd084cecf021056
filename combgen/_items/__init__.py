"""Codes over a user's own items."""
