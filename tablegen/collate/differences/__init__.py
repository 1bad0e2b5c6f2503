"""Proofreading with no formula, by finite differences."""
