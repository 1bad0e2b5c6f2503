"""A copy whose page breaks and columns are not ours, shown as the pages that it has itself."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from tablegen.collate.matches import HEAD, Part, Place
from tablegen.collate.read.grid import given_panel
from tablegen.collate.results import PageResult, Remark
from tablegen.language import _
from tablegen.tabulation.book import Page
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.tables import Panel

__all__ = ["as_laid_out"]

Share = tuple[PageResult, Part]


def as_laid_out(pages: Sequence[PageResult]) -> list[PageResult]:
    """Pages that are ours come back as they are."""
    shown: list[PageResult] = []
    for _source, group in groupby(pages, lambda page: page.source):
        own = list(group)
        tables: dict[int, list[Share]] = defaultdict(list)
        for page in own:
            for part in page.match.parts:
                tables[part.table].append((page, part))
        foreign = {id(page) for table in tables.values() if _is_foreign(table) for page, _ in table}
        leaves: dict[int, list[list[Share]]] = defaultdict(list)
        for table in tables.values():
            if any(id(page) in foreign for page, _ in table):
                leaves[table[0][1].copy_page].append(table)
        taken = {id(page) for leaf in leaves.values() for table in leaf for page, _ in table}
        seen: set[int] = set()
        shown += [page for page in own if id(page) not in taken]
        shown += [_leaf(leaves[number], seen) for number in sorted(leaves)]
    return shown


def _is_foreign(table: Sequence[Share]) -> bool:
    """It runs across pages of ours, or lacks columns, or begins part of the way down."""
    if not any(page.missing for page, _ in table):
        return False
    if len({page.match.page for page, _ in table}) > 1:
        return True
    page = table[0][0]
    columns = {(part.panel, column) for part in page.match.parts for column in part.columns}
    first = {
        part.panel: min(r for p in page.match.parts if p.panel == part.panel for r in p.rows)
        for _, part in table
    }
    return not page.match.scan and any(
        remark.place.panel in first
        and (
            (remark.place.panel, remark.place.column) not in columns
            or remark.place.row < first[remark.place.panel] > 2
        )
        for remark in page.missing
    )


def _frames(table: Sequence[Share]) -> list[list[Share]]:
    """Parts side by side are one frame only if their rows are the same."""

    def label(share: Share, row: int) -> str:
        return share[0].match.page.panels[share[1].panel].rows[row].label

    frames: list[tuple[dict[int, str], list[Share]]] = []
    for share in table:
        labels = {line: label(share, row) for row, line in share[1].rows.items()}
        for known, frame in frames:
            if all(known.get(line, text) == text for line, text in labels.items()):
                known.update(labels)
                frame.append(share)
                break
        else:
            frames.append((labels, [share]))
    return [frame for _, frame in frames]


def _claimed(part: Part) -> Iterator[tuple[int, float]]:
    """Its rows and their lines, with any row that it skips between two that it has."""
    line: float = 0
    for row in range(min(part.rows), max(part.rows) + 1):
        line = part.rows.get(row, line + 1e-3)
        yield row, line


def _panel(frame: Sequence[Share], number: int, moves: dict[tuple[int, Place], Place]) -> Panel:
    lines = sorted({line for _, part in frame for _, line in _claimed(part)})
    spans = sorted({span for _, part in frame for span in part.columns.values()})
    labels, heads = {}, {}
    cells: dict[tuple[float, tuple[int, int]], Cell | None] = {}
    for page, part in frame:
        panel = page.match.page.panels[part.panel]
        for row, line in _claimed(part):
            labels[line] = panel.rows[row].label
            for column in (-2, -1, *part.columns):
                across = spans.index(part.columns[column]) if column >= 0 else column
                moves[id(page), Place(part.panel, row, column)] = Place(
                    number, lines.index(line), across
                )
        for column, span in part.columns.items():
            heads[span] = panel.columns[column].label
            moves[id(page), Place(part.panel, HEAD, column)] = Place(
                number, HEAD, spans.index(span)
            )
            cells |= {(line, span): panel.cells[row][column] for row, line in _claimed(part)}
    return given_panel(
        panel.table.name,
        "",
        [labels[line] for line in lines],
        [heads[span] for span in spans],
        [[cells.get((line, span)) for line in lines] for span in spans],
    )


def _leaf(tables: Sequence[Sequence[Share]], seen: set[int]) -> PageResult:
    """What concerns a page of ours as a whole goes with the first leaf that has some of it."""
    moves: dict[tuple[int, Place], Place] = {}
    frames = [frame for table in tables for frame in _frames(table)]
    panels = [_panel(frame, number, moves) for number, frame in enumerate(frames)]
    pages = list({id(page): page for frame in frames for page, _ in frame}.values())
    fresh = [page for page in pages if id(page) not in seen]
    seen.update(map(id, pages))
    first = pages[0].match

    def moved(kind: str) -> list[Remark]:
        found = [
            replace(remark, place=place, folio=page.match.page.folio)
            for page in pages
            for remark in getattr(page, kind)
            if (place := moves.get((id(page), remark.place)))
        ]
        return sorted(found, key=lambda remark: remark.place)

    folios = ", ".join(
        p.folio for p in sorted({p.match.page for p in pages}, key=lambda p: p.number)
    )
    match = replace(
        first,
        page=Page([panels], title=first.page.title, number=first.page.number),
        name=_("{book}, in its own layout (our p. {folios})").format(
            book=first.book.name, folios=folios
        ),
        readings={
            to: r
            for p in pages
            for at, r in p.match.readings.items()
            if (to := moves.get((id(p), at)))
        },
        labels={
            to: r
            for p in pages
            for at, r in p.match.labels.items()
            if (to := moves.get((id(p), at)))
        },
        unplaced=[reading for page in fresh for reading in page.match.unplaced],
    )
    kinds = ("findings", "review", "missing", "labels", "tolerated")
    leaf = PageResult(pages[0].source, match, **{kind: moved(kind) for kind in kinds})  # type: ignore[arg-type]
    leaf.agree = match.size - len(leaf.findings) - len(leaf.review) - len(leaf.missing)
    leaf.warnings = list(dict.fromkeys(warning for page in fresh for warning in page.warnings))
    leaf.diagnoses = [
        replace(
            found,
            expected={
                to: by for at, by in found.expected.items() if (to := moves.get((id(page), at)))
            },
        )
        for page in pages
        for found in page.diagnoses
    ]
    return leaf
