"""One way of reading a block of lines as a table.

A grid is first cut into subcolumns, as narrow as its separators or white space allow. A figure in
groups of digits may take several, so a line offers a fragment for each span of subcolumns that
could be one column. Which spans are the true columns is left to `match`.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from tablegen.collate.matches import Reading
from tablegen.collate.tokens import Token
from tablegen.tabulation.figures import WORD, Figure, parse_figure

__all__ = ["Fragment", "Grid", "Line", "Span", "fragment_of", "is_tabular", "joined"]

FEWEST_BETWEEN, MOST_ROWS = 4, 0.7
"""Lines of differences are at least so many, and follow at least this share of the rows."""

Span = tuple[int, int]
"""The first and the last subcolumn of a column. In delimited text, a subcolumn is a field."""


class Fragment(NamedTuple):
    """Text that may be one cell: a token, a part of one, or several joined."""

    text: str
    figure: Figure
    """WORD if it is none."""
    tokens: tuple[Token, ...]
    doubt: str = ""

    def reading(self) -> Reading:
        box = self.tokens[0].box
        if box and len(self.tokens) > 1:
            lefts, tops, rights, bottoms = zip(*(t.box for t in self.tokens if t.box), strict=True)
            box = min(lefts), min(tops), max(rights), max(bottoms)
        return Reading(self.text, self.doubt, self.tokens[0].line, box=box, tokens=self.tokens)


Line = dict[Span, Fragment]
"""From left to right. Where subcolumns might be joined, the spans overlap."""


@dataclass(eq=False)
class Grid:
    lines: list[Line]
    tabular: list[bool]
    """By line: whether it is mostly figures."""
    widths: list[int]
    """By line, in fields. One that differs from the rest may have cells in the wrong fields."""
    likely: set[Span] = field(default_factory=set)
    """The spans of several subcolumns that the gaps alone would choose."""
    is_stream: bool = False
    """Each line is one figure, in the order in which they were read."""
    is_as_laid_out: bool = True
    """Its lines are the block's: it is neither transposed nor a stream."""

    @cached_property
    def between(self) -> set[int]:
        """The lines of differences, which stand between the rows in columns of their own."""
        if len({min(line) for line in self.lines if line}) < 2:
            return set()
        filled = [{first for first, last in line if first == last} for line in self.lines]
        found = {
            n
            for n in range(1, len(filled) - 1)
            if all(filled[n - 1 : n + 2])
            and self.tabular[n]
            and min(filled[n]) > min(filled[n - 1])
            and 4 * len(filled[n] & (filled[n - 1] | filled[n + 1])) < len(filled[n])
        }
        # A small table at the side has some lines to itself too, but not after every row.
        is_regular = len(found) >= max(FEWEST_BETWEEN, MOST_ROWS * (sum(self.tabular) - len(found)))
        return found if is_regular else set()

    @cached_property
    def _has_joins(self) -> bool:
        return any(first < last for line in self.lines for first, last in line)

    def likeliest(self, line: Line) -> Line:
        """Keep the fragments into which the gaps alone would part the line. None overlap."""
        if not self._has_joins:
            return line
        whole = [span for span in line if span in self.likely]
        return {
            span: fragment
            for span, fragment in line.items()
            if span in whole
            or (span[0] == span[1] and not any(a <= span[0] <= b for a, b in whole))
        }


def fragment_of(text: str, token: Token) -> Fragment:
    return Fragment(text, parse_figure(text) or WORD, (token,), token.doubt)


def joined(fragments: Sequence[Fragment]) -> Fragment:
    """Join fragments with spaces, and parse them as one."""
    if len(fragments) == 1:
        return fragments[0]
    text = " ".join(fragment.text for fragment in fragments)
    tokens = {id(token): token for fragment in fragments for token in fragment.tokens}
    doubt = next((fragment.doubt for fragment in fragments if fragment.doubt), "")
    return Fragment(text, parse_figure(text) or WORD, tuple(tokens.values()), doubt)


def is_tabular(fragments: Iterable[Fragment]) -> bool:
    """Whether a line is mostly figures, and so may be a row. Among words, b1 is a name."""
    figures = words = sound = long = 0
    for text, figure, _tokens, _doubt in fragments:
        if text == "=":
            return False
        if figure.flaw and len(figure.digits) < 4:
            words += any(map(str.isalpha, text))
        else:
            figures += 1
            long += len(figure.digits) > 4 and not figure.flaw
            sound += not (figure.flaw or text.startswith("("))
    return figures > words or sound == words > 0 or (long > 2 and 2 * long >= words)
