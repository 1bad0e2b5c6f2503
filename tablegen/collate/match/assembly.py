"""Fitted panels gathered into pages, and an account of the figures that none of them took."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from tablegen.collate.match.columns import LEFT
from tablegen.collate.match.fitting import Fit
from tablegen.collate.match.lines import Line, Token
from tablegen.collate.matches import Match, Place, Reading, Recognition
from tablegen.collate.read.grid import GRID
from tablegen.tabulation.book import Page

__all__ = ["assemble"]

_TABLE_LINES = 10
_TABLE_FIGURES = 3


def assemble(
    lines: Sequence[Line], fits: Sequence[Fit], unused: Sequence[Sequence[Token]]
) -> Recognition:
    matches: list[Match] = []
    latest: dict[Page, tuple[Match, Fit]] = {}
    owners: dict[int, tuple[Match, Fit]] = {}
    for fit in sorted(fits, key=lambda fit: fit.span.start):
        readings = list(_readings(fit, lines))
        match, earlier = latest.get(fit.target.page, (None, fit))
        if match is None or _is_another_copy(match, earlier, fit, [place for place, _ in readings]):
            match = Match(fit.target.book, fit.target.page)
            matches.append(match)
        latest[fit.target.page] = match, fit
        match.score += fit.exact
        for place, reading in readings:
            match.add(place, reading)
        for index in _surroundings(fit, lines, unused):
            if index in fit.span or index not in owners:
                owners[index] = match, fit
    taken = {index for fit in fits for index, _, _ in fit.rows}
    for index, (match, fit) in sorted(owners.items()):
        if 0 <= index < len(lines) and unused[index]:
            copied = [lines[i].text for i in (index - 1, index + 1) if i in taken]
            is_head = all(token.figure.key in fit.target.heads for token in unused[index])
            if index not in taken and (is_head or lines[index].text in copied):
                continue
            match.unplaced += _unplaced(fit, index, lines[index], unused[index], index in taken)
    return Recognition(matches, list(_strangers(lines, unused, taken)))


def _surroundings(fit: Fit, lines: Sequence[Line], unused: Sequence[Sequence[Token]]) -> range:
    """Its lines, one more at each end, and any further ones that look like its rows."""

    def end(index: int, way: int) -> int:
        width = lines[index].width
        for near in range(index + way, index + way * _TABLE_LINES, way):
            if not (0 <= near < len(lines) and unused[near] and lines[near].width == width):
                return index + way if near == index + way else near - way
        return index + way

    return range(end(fit.span.start, -1), end(fit.span.stop - 1, 1) + 1)


def _is_another_copy(match: Match, earlier: Fit, fit: Fit, places: list[Place]) -> bool:
    """The same cells once more are another copy, unless they are a few doubled rows close by."""
    shared = sum(place in match.readings for place in places)
    is_near = fit.span.start - earlier.span.stop < _TABLE_LINES
    fewer, more = sorted((len(places), len(match.readings)))
    return 2 * shared > fewer and not (is_near and 3 * fewer < more)


def _readings(fit: Fit, lines: Sequence[Line]) -> Iterator[tuple[Place, Reading]]:
    slipped = _slipped(fit)
    for index, row, placed in fit.rows:
        for column, token in placed.items():
            if column >= 0:
                doubt = token.doubt or slipped.get(index, "")
                reading = Reading(token.text, doubt, lines[index].number, token.origin)
                yield Place(fit.target.place, row, column), reading


def _slipped(fit: Fit) -> dict[int, str]:
    """One wrong label is a slip of the pen. A run of them may mean that the figures slipped."""

    def offset(found: tuple[int, int, dict[int, Token]]) -> int:
        _, row, placed = found
        if LEFT not in placed or (key := placed[LEFT].figure.key) in fit.target.labels[row]:
            return 0
        rows = fit.target.rows_labelled.get(key, [])
        return min((other - row for other in rows), key=abs, default=0)

    return {
        index: f"it stands beside the label {placed[LEFT].text}"
        for apart, group in groupby(fit.rows, offset)
        if apart and len(run := list(group)) > (1 if abs(apart) == 1 else 2)
        for index, _, placed in run
    }


def _unplaced(
    fit: Fit, index: int, line: Line, tokens: Sequence[Token], is_row: bool
) -> list[Reading]:
    """Those that have the look of entries: not a folio, a head or half of a label."""
    target = fit.target
    if target.book.name == GRID and _is_left_out(fit, index, tokens):
        return []
    sizes = [len(e.spellings[-1]) for row in target.entries[::7] for e in row if e]
    shortest = min(max(min(sizes, default=1) - 1, 1), 4)
    figures = [token for token in tokens if len(token.figure.digits) >= shortest]
    if not all(token.figure.digits for token in line.tokens):
        # Beside a word, b1 is a name.
        figures = [token for token in figures if not token.figure.flaw or token.text[0].isdigit()]
    if is_row:
        placed = [t.position for i, _, p in fit.rows if i == index for c, t in p.items() if c >= 0]
        labels = {key for i, row, _ in fit.rows if i == index for key in target.labels[row]}
        if placed:
            inside = range(min(placed), max(placed))
            figures = [
                token
                for token in figures
                if token.position in inside
                or not (token.figure.key in labels or token.figure.marks == "°")
            ]
    elif index not in fit.span:
        like_rows = len(tokens) >= max(2, 0.7 * fit.offered / len(fit.rows))
        if not like_rows or any(token.figure.key in target.heads for token in figures[1:]):
            return []
    elif len(tokens) == 1 and len(tokens[0].figure.digits) < 4:
        return []
    return [Reading(token.text, line=line.number, origin=token.origin) for token in figures]


def _is_left_out(fit: Fit, index: int, tokens: Sequence[Token]) -> bool:
    """A grid's empty cell means that the figure there is not to be compared."""
    target = fit.target
    own = [row for line, row, _ in fit.rows if line == index]
    rows = own or target.rows_labelled.get(tokens[0].figure.key, [])
    return any(target.entries[row].count(None) >= len(tokens) - (not own) for row in rows)


def _strangers(
    lines: Sequence[Line], unused: Sequence[Sequence[Token]], taken: set[int]
) -> Iterator[tuple[int, int]]:
    def is_tabular(index: int) -> bool:
        tokens = [token for token in unused[index] if not token.figure.flaw]
        long = sum(len(token.figure.digits) >= 4 for token in tokens)
        plenty = len(tokens) >= _TABLE_FIGURES or (len(tokens) == 2 and long > 0)
        return index not in taken and plenty and len(tokens) == len(lines[index].tokens)

    for tabular, group in groupby(range(len(lines)), is_tabular):
        if tabular and len(run := list(group)) >= _TABLE_LINES:
            yield lines[run[0]].number, lines[run[-1]].number
