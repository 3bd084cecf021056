"""The one cursor that serves every family."""
