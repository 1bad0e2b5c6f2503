"""The page numbers under which a copy's misprints are cited.

A number that is not read from the page itself stands in square brackets, as in a bibliography.
"""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import PurePath

from tablegen.collate.results import Collation, PageResult
from tablegen.language import _, pgettext

__all__ = ["cited_folios", "is_file_name", "page_ranges"]

_NEIGHBOURS = 3
"""So many numbered pages on each side say what a page's number should be."""


def cited_folios(result: Collation, pages: Sequence[PageResult]) -> list[str]:
    """Return each page's number as it is to be cited: 18, [18], 13 [18], or its file's name."""
    positions = {scan.source: index for index, scan in enumerate(result.scans)}
    pages_in = Counter(page.source for page in pages)
    # A picture of two pages, or of two tables, has no one place in the sequence.
    offsets = {
        positions[page.source]: int(page.match.printed_folio) - positions[page.source]
        for page in pages
        if page.source in positions and page.match.printed_folio.isdecimal()
    }
    is_spreads = any(
        len({page.match.printed_folio for page in pages if page.source == source} - {""}) > 1
        for source, count in pages_in.items()
        if count > 1
    )
    # Only a built-in book knows its original's pages. A grid or a book file just counts from 1.
    is_built_in = not (result.by_differences or result.provenance.values_file)
    shift = _shift_from_ours(pages)
    cited = []
    for page in pages:
        position = None if is_spreads else positions.get(page.source)
        in_sequence = "" if position is None else _folio_in_sequence(position, offsets)
        by_book = ""
        if is_built_in and not page.match.name:
            ours = page.match.page
            by_book = str(ours.number + shift) if ours.number > 0 else ours.folio
        cited.append(_cited(page, in_sequence, by_book))
    return cited


def _shift_from_ours(pages: Sequence[PageResult]) -> int:
    """Return by how much the copy's numbers exceed our own, if most of its pages agree on that."""
    shifts = Counter(
        int(page.match.printed_folio) - page.match.page.number
        for page in pages
        if page.match.printed_folio.isdecimal()
    )
    return next((shift for shift, count in shifts.items() if 2 * count > shifts.total() > 1), 0)


def _folio_in_sequence(position: int, offsets: dict[int, int]) -> str:
    """Return the number that the pages before and after agree on, if they do."""
    before = [offsets[at] for at in sorted(offsets) if at < position][-_NEIGHBOURS:]
    after = [offsets[at] for at in sorted(offsets) if at > position][:_NEIGHBOURS]
    own = offsets.get(position)
    if own in before or own in after:
        return str(own + position)
    common = [offset for offset in before if offset in after]
    return str(common[-1] + position) if common else ""


def _cited(page: PageResult, in_sequence: str, by_book: str) -> str:
    printed = page.match.printed_folio
    if printed and in_sequence in ("", printed):
        return printed
    if printed in in_sequence:  # None of its digits was read, or only some.
        return f"[{in_sequence or by_book or _file_name(page)}]"
    return f"{printed} [{in_sequence}]"


def _file_name(page: PageResult) -> str:
    """Return the page's source without its folders, which mean nothing to another reader."""
    scan = page.match.scan
    if scan and scan.source != str(scan.path):
        return _("{file}, picture {n}").format(file=scan.path.name, n=scan.index_in_file + 1)
    return PurePath(page.source).name


def is_file_name(folio: str) -> bool:
    """Say whether a page is cited by its file, for want of a number."""
    return folio.startswith("[") and not re.fullmatch(r"\[([0-9]+|[IVX]+)\]", folio)


def page_ranges(folios: Iterable[object]) -> str:
    """Return the numbers with each run shortened: 2–15, 31."""
    runs: list[list[str]] = []
    for folio in map(str, folios):
        if runs and _follows(folio, runs[-1][-1]):
            runs[-1][1:] = [folio]
        else:
            runs.append([folio])
    return pgettext("names", ", ").join("–".join(run) for run in runs)


def _follows(folio: str, before: str) -> bool:
    number, earlier = folio.strip("[]"), before.strip("[]")
    return number.isdecimal() and earlier.isdecimal() and int(number) == int(earlier) + 1
