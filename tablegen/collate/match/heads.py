"""Finding the line of heads above a table's first row."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from tablegen.collate.layout import Fragment, Line, Span
from tablegen.collate.match.targets import Target
from tablegen.collate.match.unclaimed import Unclaimed
from tablegen.collate.matches import HEAD

__all__ = ["find_heads", "is_like_a_head"]

MOST_LINES = 6
"""Between the heads and the first row, not counting the rows of other pages."""
FURTHEST = 150
SHIFTS = (-1, 1, -2, 2)
"""A line of heads may lack the labels' head, or spend two fields on it."""
PLAINLY_HEADS = 0.8

Heads = dict[Span, Fragment]


def find_heads(
    unclaimed: Unclaimed,
    first_row: int,
    spans: Sequence[Span],
    places: Mapping[Span, int],
    labels: Collection[Span],
    target: Target,
) -> tuple[int, Heads]:
    """The line, and the fragment over each span. `places` are the columns that the figures suggest."""
    grid = unclaimed.grid
    above = range(first_row - 1, max(first_row - FURTHEST, -1), -1)
    lines = [i for i in above if any(unclaimed.lines[i].keys() & spans) or not grid.tabular[i]]
    beside = (found.seats[0] for found in unclaimed.taken if first_row in found.rows)
    known = {seat.line for seat in beside if seat.row == HEAD}
    columns = [span for span in grid.plain(grid.lines[first_row]) if span not in labels]
    best: tuple[float, int, Heads] = 0, 0, {}
    # At the table's top, heads are its first line if they are figures, and the one above if words.
    top = [i for i in lines[MOST_LINES:] if not (i and grid.tabular[i - 1])][:2]
    for rank, index in enumerate(lines[:MOST_LINES] + top):
        line = unclaimed.lines[index]
        is_firm = grid.widths[index] == grid.widths[first_row]
        if counted := not is_firm and _counted_off(grid.plain(line), columns, target):
            line, is_firm = counted, True
        is_row = any(span in line and not line[span].figure.flaw for span in labels)
        for heads in _ways(line, grid.plain(line), spans, places, target, is_firm):
            named = {span: target.heads.named(heads[span].text) for span in places if span in heads}
            right = sum(places[span] in columns for span, columns in named.items())
            all_named = {column for columns in named.values() for column in columns}
            is_exchanged = len(places) > 1 and all_named == set(places.values())
            # Heads that fit none of the columns are still heads if they are another page's.
            like = {
                heads[span].text
                for span in named
                if named[span] or index in known or is_like_a_head(heads[span], target)
            }
            are_plain = (
                (is_firm or right > 0 or index in known)
                and unclaimed.names_bind
                and bool(labels)
                and not is_row
                and len(like) >= max(PLAINLY_HEADS * len(places), 1 if index in known else 2)
            )
            is_phrase = right < len(places) and len(like) < 2
            if (2 * right >= len(places) + is_row and not is_phrase) or is_exchanged or are_plain:
                score = right + 2 * len(like) + is_firm - rank / 10
                best = max(best, (score, index, heads), key=lambda found: found[0])
    return best[1:]


def is_like_a_head(fragment: Fragment, target: Target) -> bool:
    """Plain numbers above a table may be anything, but angles over angles are heads."""
    return bool(fragment.figure.marks) and target.has_heads_like(fragment.text)


def _counted_off(line: Line, columns: Sequence[Span], target: Target) -> Line:
    """As many heads as there are columns stand over them, whatever their fields."""
    heads = [p for p in line.values() if target.heads.named(p.text) or is_like_a_head(p, target)]
    return dict(zip(columns, heads, strict=True)) if len(heads) == len(columns) > 1 else {}


def _ways(
    line: Line,
    plain: Line,
    spans: Sequence[Span],
    places: Mapping[Span, int],
    target: Target,
    is_firm: bool,
) -> Iterator[Heads]:
    yield {span: line[span] for span in spans if span in line}
    for shift in () if is_firm else SHIFTS:
        moved = {span: (span[1] + shift,) * 2 for span in spans}
        yield {span: line[at] for span, at in moved.items() if at in line}
    # Spaces part a head from its unit too, so only the words that name columns are counted off.
    naming = [fragment for fragment in plain.values() if target.heads.named(fragment.text)]
    for some in (spans,) if is_firm else (spans, list(places)):
        if len(naming) == len(some):
            yield dict(zip(some, naming, strict=True))
