"""Reading a scan against a book or a grid, whose values say where each cell is."""
