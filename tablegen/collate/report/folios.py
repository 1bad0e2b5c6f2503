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
    cited = []
    for page in pages:
        position = None if is_spreads else positions.get(page.source)
        in_sequence = "" if position is None else _folio_in_sequence(position, offsets)
        cited.append(_cited(page, in_sequence, result))
    return cited


def _folio_in_sequence(position: int, offsets: dict[int, int]) -> str:
    """Return the number that the pages before and after agree on, if they do."""
    before = [offsets[at] for at in sorted(offsets) if at < position][-_NEIGHBOURS:]
    after = [offsets[at] for at in sorted(offsets) if at > position][:_NEIGHBOURS]
    own = offsets.get(position)
    if own in before or own in after:
        return str(own + position)
    common = [offset for offset in before if offset in after]
    return str(common[-1] + position) if common else ""


def _cited(page: PageResult, in_sequence: str, result: Collation) -> str:
    printed = page.match.printed_folio
    if printed:
        return printed if in_sequence in ("", printed) else f"{printed} [{in_sequence}]"
    if in_sequence:
        return f"[{in_sequence}]"
    # Only a built-in book knows its original's pages. A grid or a book file just counts from 1.
    is_built_in = not (result.by_differences or result.provenance.values_file)
    if is_built_in and not page.match.name:
        return f"[{page.match.page.folio}]"
    return f"[{_file_name(page)}]"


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
