"""The result of diff or check, for a terminal."""

import sys
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from rich.cells import cell_len

from tablegen.cli.output import harmless
from tablegen.collate.report.marking import Runs, differing
from tablegen.collate.results import Collation, PageResult, Remark

__all__ = ["print_collation"]

_MOST_RUNS = 6


def print_collation(result: Collation) -> None:
    for page in result.shown:
        for line in _page_lines(page, "smooth" if result.by_differences else "computed"):
            print(line)
    for skipped in result.skipped:
        print(harmless(f"{skipped.source}: skipped: {skipped.reason}"))
    if len(pages := result.shown) > 1:
        print(f"\nIn all: {len(pages)} pages, {_counts(pages)}")


def _counts(pages: list[PageResult]) -> str:
    findings = sum(len(page.findings) for page in pages)
    review = sum(len(page.review) for page in pages)
    missing = sum(len(page.missing) for page in pages)
    explained = sum(bool(finding.cause) for page in pages for finding in page.findings)
    tolerated = sum(len(page.tolerated) for page in pages)
    labels = sum(len(page.labels) for page in pages)
    untested = sum(len(page.untested) for page in pages)
    agreeing = f"{sum(page.agree for page in pages)} agree"
    if tolerated:
        agreeing += f" ({tolerated} within the tolerance)"
    found = _counted(findings, "finding") if findings else "no findings"
    if explained:
        found += f" ({explained} explained)"
    parts = [f"{sum(page.cells for page in pages)} cells", agreeing, found]
    if labels:
        parts.append(_counted(labels, "wrong label"))
    others = {"to review": review, "missing": missing, "more not tested": untested}
    return ", ".join([*parts, *(f"{count} {what}" for what, count in others.items() if count)])


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def _page_lines(page: PageResult, word: str) -> Iterator[str]:
    yield harmless(f"{page.source}: {page.title}: {_counts([page])}")
    for diagnosis in page.diagnoses:
        count = _counted(diagnosis.explains, "finding")
        yield harmless(f"  {diagnosis.kind} explains {count}. {diagnosis.text}")
    if unexplained := [finding for finding in page.findings if not finding.cause]:
        kinds = replace(page, findings=unexplained).kinds
        lead = "  unexplained: " if page.diagnoses else "  "
        yield lead + ", ".join(f"{count} {kind}" for kind, count in kinds.items())
        heads = ["row", "column", "printed", word, "unrounded", "units", "kind"]
        yield from _table(heads, [_finding(remark) for remark in unexplained])
    if page.labels:
        rows = [[r.row, r.column, r.printed, r.computed] for r in page.labels]
        heads = ["row", "column", "label printed", "should be"]
        yield from _table(heads, [[_plain(text) for text in row] for row in rows])
    if page.review:
        heads = ["row", "column", "read as", word, "to review, because"]
        rows = [[r.row, r.column, r.printed, r.computed, r.note] for r in page.review]
        yield from _table(heads, [[_plain(text) for text in row] for row in rows])
    if page.missing:
        yield harmless(f"  missing: {_missing(page)}")
    for warning in page.warnings:
        yield harmless(f"  warning: {warning}")


def _plain(text: str) -> Runs:
    return [(text, False)]


def _finding(remark: Remark) -> list[Runs]:
    own = remark.by_own_method and f"its own method gives {remark.by_own_method}"
    notes = "; ".join(filter(None, [remark.note, own]))
    return [
        _plain(remark.row),
        _plain(remark.column),
        differing(remark.printed, remark.computed),
        differing(remark.computed, remark.printed),
        _plain(remark.unrounded),
        _plain(f"{remark.units:+}" if remark.units else ""),
        _plain(f"{remark.kind} ({notes})" if notes else remark.kind),
    ]


def _marked(runs: Runs) -> tuple[str, int]:
    """With its width. Where there is no terminal to underline the digits, brackets do."""
    runs = [(harmless(text), differs) for text, differs in runs]
    if not sys.stdout.isatty():
        text = "".join(f"[{text}]" if differs else text for text, differs in runs)
        return text, cell_len(text)
    text = "".join(f"\x1b[1;4m{text}\x1b[0m" if differs else text for text, differs in runs)
    return text, sum(cell_len(text) for text, _ in runs)


def _table(heads: list[str], rows: list[list[Runs]]) -> Iterator[str]:
    marked = [[_marked(cell) for cell in row] for row in [list(map(_plain, heads)), *rows]]
    widths = [max(width for _, width in column) for column in zip(*marked, strict=True)]
    yield ""
    for *row, (last, _) in marked:
        padded = (
            " " * (most - size) + text for (text, size), most in zip(row, widths, strict=False)
        )
        yield "  " + "  ".join([*padded, last])
    yield ""


def _missing(page: PageResult) -> str:
    """By runs of rows that lack the same columns."""
    rows = [list(row) for _, row in groupby(page.missing, lambda remark: remark.place[:2])]
    parts = []
    for _, group in groupby(
        enumerate(rows),
        lambda found: (
            found[1][0].place.panel,
            found[1][0].place.row - found[0],
            [remark.column for remark in found[1]],
        ),
    ):
        run = [row for _, row in group]
        first, last = run[0][0], run[-1][0]
        where = f"row {first.row}" if len(run) == 1 else f"rows {first.row} to {last.row}"
        cells = page.match.page.panels[first.place.panel].cells[first.place.row]
        whole = len(run[0]) == sum(cell is not None for cell in cells)
        parts.append(where if whole else f"{where} under {', '.join(r.column for r in run[0])}")
    if len(parts) > _MOST_RUNS:
        parts[_MOST_RUNS:] = ["and more (--json has them all)"]
    return "; ".join(parts)
