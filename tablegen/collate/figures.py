"""The grammar of figures is in `tablegen.tabulation.figures`."""

from tablegen.tabulation.figures import WORD, Figure, normalise, parse_figure

__all__ = ["WORD", "Figure", "normalise", "parse_figure"]
