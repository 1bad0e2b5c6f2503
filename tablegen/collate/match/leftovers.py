"""The lines that are rows of no page: pages that flow some other way, and unknown tables."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

from tablegen.collate.figures import key_of
from tablegen.collate.judge.compare import judge
from tablegen.collate.match.flow import FEWEST_FIGURES, reflow
from tablegen.collate.match.library import Library
from tablegen.collate.match.lines import Token, loose_figures
from tablegen.collate.match.targets import LONG
from tablegen.collate.matches import Match, Place, Recognition
from tablegen.reading import Row

__all__ = ["with_leftovers"]

_FEWEST_IN_COLUMN = 3
_HEADING_FIGURES = 40
"""The most that the foot of a page and the headings of the next have between them."""


def with_leftovers(found: Recognition, rows: Sequence[Row], library: Library) -> Recognition:
    """What was found by rows, with the pages that flow, and every run of figures left over."""
    for match in found.matches:
        _disown_columns(match, library)
    matches = {match: _lines(match) for match in found.matches}
    read = {line for lines in matches.values() for line in lines}
    settled = {line for m, lines in matches.items() if _is_page_of_rows(m) for line in lines}
    flowing: set[int] = set()
    strangers: list[tuple[int, int]] = []
    for is_settled, run in groupby(rows, lambda row: row.number in settled):
        figures = [] if is_settled else [loose_figures(row, library.knows) for row in run]
        stream = [token for tokens in figures for token in tokens]
        if sum(token.position not in read for token in stream) < FEWEST_FIGURES:
            continue
        for match, span in reflow(stream, library):
            lines = _lines(match)
            rivals = [m for m in found.matches if not lines.isdisjoint(matches.get(m, ()))]
            if _is_better(match, rivals):
                matches = {m: own for m, own in matches.items() if m not in rivals} | {match: lines}
                flowing.update(span)
        strangers += _unread(figures, read, flowing)
    strangers += [span for span in found.strangers if not flowing.issuperset(span)]
    return Recognition(sorted(matches, key=lambda match: min(matches[match])), _joined(strangers))


def _disown_columns(match: Match, library: Library) -> None:
    """A column of one or two figures, all in those rows of the table elsewhere, is not ours."""
    columns = defaultdict(list)
    for place in match.readings:
        columns[place.panel, place.column].append(place)
    for places in columns.values():
        if len(places) < _FEWEST_IN_COLUMN and all(
            _is_another_pages(match, place, library) for place in places
        ):
            match.unplaced += map(match.readings.pop, places)


def _is_another_pages(match: Match, place: Place, library: Library) -> bool:
    panel, key = match.page.panels[place.panel], key_of(match.readings[place].text)
    argument = panel.rows[place.row].value
    pages = {
        target.page
        for target in map(library.target, library.holding(key) if len(key) >= LONG - 1 else ())
        if target.panel.table == panel.table
        and target.panel.row_index.get(argument) in target.rows_with.get(key, ())
    }
    return bool(pages) and match.page not in pages


def _lines(match: Match) -> set[int]:
    return {reading.line for reading in match.readings.values()}


def _is_page_of_rows(match: Match) -> bool:
    return len(match.readings) > 0.9 * match.size and len(_lines(match)) <= _row_count(match)


def _row_count(match: Match) -> int:
    return len({place[:2] for place in match.readings})


def _is_better(flowed: Match, rivals: Sequence[Match]) -> bool:
    """Rows win a tie, if the lines are rows."""
    if 2 * judge(flowed, "").agree <= len(flowed.readings):
        return False
    are_rows = any(
        len(_lines(rival)) <= _row_count(rival) < len(rival.readings) for rival in rivals
    )
    return flowed.score >= sum(rival.score for rival in rivals) + are_rows


def _unread(figures: list[list[Token]], *covered: set[int]) -> Iterator[tuple[int, int]]:
    """The first and last line of each run of figures, outside all pages, that no prose breaks."""

    def is_loose(tokens: list[Token]) -> bool:
        return bool(tokens) and not any(tokens[0].position in lines for lines in covered)

    for loose, run in groupby(figures, is_loose):
        tokens = [token for some in run for token in some if not token.figure.flaw]
        if loose and len(tokens) > _HEADING_FIGURES:
            yield tokens[0].position, tokens[-1].position


def _joined(spans: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
    joined: list[tuple[int, int]] = []
    for first, last in sorted(spans):
        if joined and first <= joined[-1][1]:
            joined[-1] = (joined[-1][0], max(last, joined[-1][1]))
        else:
            joined.append((first, last))
    return joined
