"""Checking a code or a listing."""
