"""Compares each figure that was matched to a cell with that cell's expected value."""
