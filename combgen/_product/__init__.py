"""`product`: one code made of several."""
