"""`parse_cell` is in `inference`, and `normalise` in `figures`."""

from tablegen.tabulation.figures import normalise as typed
from tablegen.tabulation.inference import parse_cell

__all__ = ["parse_cell", "typed"]
