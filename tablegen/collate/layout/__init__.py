"""Turns a sheet's tokens into candidate grids, from their places alone.

No expected value is known here. `blocks` cuts a sheet into lines of words, and those into blocks
that may each be a table. `proposals` lists the grids that a block might be, using `grouping` for
the spaces in text and `paper` for the gaps on a page. `match` chooses among them.
"""

from tablegen.collate.layout.blocks import Block, sheet_blocks
from tablegen.collate.layout.grids import Fragment, Grid, Line, Span
from tablegen.collate.layout.proposals import as_stream, block_grids, reordered, with_places_joined

__all__ = [
    "Block",
    "Fragment",
    "Grid",
    "Line",
    "Span",
    "as_stream",
    "block_grids",
    "reordered",
    "sheet_blocks",
    "with_places_joined",
]
