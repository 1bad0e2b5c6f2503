"""Which page a table is, and which cell each of its figures stands in."""
