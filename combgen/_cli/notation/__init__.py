"""Reading objects, and listings of them, as other people and programs write them."""
