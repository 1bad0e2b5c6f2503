"""Recompute, typeset and proofread historical numerical tables."""
