"""Tokens to candidate grids, from their places alone. No expected value is known here."""

from tablegen.collate.layout.blocks import Block, sheet_blocks
from tablegen.collate.layout.grids import Fragment, Grid, Line, Span
from tablegen.collate.layout.proposals import block_grids, reordered

__all__ = ["Block", "Fragment", "Grid", "Line", "Span", "block_grids", "reordered", "sheet_blocks"]
