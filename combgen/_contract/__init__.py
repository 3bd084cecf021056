"""What a family may say, what a subclass inherits of it, and the record that the rest reads."""
