"""Answers for any input: exactly, or from the regenerated pages as a reader would find them."""
