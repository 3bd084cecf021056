"""Finding a family, checking its class, and naming a code in a stored file."""
