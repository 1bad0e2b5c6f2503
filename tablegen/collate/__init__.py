"""Comparing printed pages with recomputed ones. pipeline.py has the stages in order."""
