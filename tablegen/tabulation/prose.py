"""The blocks, for the modules that have yet to import them from tablegen.prose."""

from tablegen.prose import Block, Figure, Formula, Heading, Listing, Paragraph, SideBySide

__all__ = ["Block", "Figure", "Formula", "Heading", "Listing", "Paragraph", "SideBySide"]
