"""What a comparison found."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from tablegen.collate.judge.kinds import KINDS
from tablegen.collate.matches import GRID, Match, Place, Reading, Scan
from tablegen.collate.provenance import Provenance
from tablegen.language import _

__all__ = ["Collation", "Diagnosis", "PageResult", "Remark", "RowRange", "Skipped"]


@dataclass(frozen=True)
class Remark:
    """A cell that does not simply agree: a finding, a cell for review, or a missing one."""

    place: Place
    table: str
    row: str
    column: str
    computed: str
    unrounded: str = ""
    printed: str = ""
    """A finding's figure with no digit left out; for review, the text as it was read."""
    units: int | None = None
    kind: str = ""
    note: str = ""
    reading: Reading | None = None
    cause: str = ""
    """The kind of the diagnosis that accounts for it."""
    folio: str = ""
    """Which page of ours it is on, where its page is shown in the copy's own layout."""
    confirmed: bool = False
    """A person has seen it in the print."""
    by_own_method: str = ""
    """For a misprint in a column that has a diagnosis: what the original's own method gives,
    where that is not the computed value. It begins with ≈ if the last place is uncertain."""

    def data(self) -> dict[str, Any]:
        names = ("table", "row", "column", "printed", "computed", "unrounded", "units", "kind")
        fields = {name: getattr(self, name) for name in (*names, "note", "cause", "by_own_method")}
        fields["confirmed"] = self.confirmed or None
        fields["line"] = self.reading.line or None if self.reading else None
        return {name: value for name, value in fields.items() if value not in ("", None)}


class RowRange(NamedTuple):
    """The rows of one column in which a diagnosis holds."""

    first: Place
    last: Place
    column: str
    first_row: str
    last_row: str

    def data(self) -> dict[str, str]:
        return {"column": self.column, "first_row": self.first_row, "last_row": self.last_row}


@dataclass(frozen=True)
class Diagnosis:
    """One fact about how a table was made, which accounts for many findings."""

    kind: str
    explains: int
    columns: Sequence[str]
    text: str
    """The cause, and then where on the page it holds."""
    details: Mapping[str, Any] = field(default_factory=dict)
    """The further fields of its kind."""
    expected: Mapping[Place, float] = field(default_factory=dict)
    """By how many units it moves each cell's unrounded value."""
    cause_text: str = ""
    """The beginning of the text, which is the same for every page that has this cause."""
    ranges: Sequence[RowRange] = ()

    @property
    def cause(self) -> str:
        return self.cause_text or self.text

    @property
    def scope(self) -> str:
        """What the text says of this page alone."""
        return self.text.removeprefix(self.cause).strip()

    def data(self) -> dict[str, Any]:
        common = {"kind": self.kind, "explains": self.explains, "columns": list(self.columns)}
        ranges = [each.data() for each in self.ranges]
        return {**common, "ranges": ranges, "text": self.text, **self.details}


@dataclass
class PageResult:
    source: str
    match: Match
    agree: int = 0
    findings: list[Remark] = field(default_factory=list)
    review: list[Remark] = field(default_factory=list)
    missing: list[Remark] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    labels: list[Remark] = field(default_factory=list)
    """Wrong row labels and column heads."""
    diagnoses: list[Diagnosis] = field(default_factory=list)
    tolerated: list[Remark] = field(default_factory=list)
    """Differences within the tolerance. They count as agreeing."""
    untested: list[Remark] = field(default_factory=list)
    """Entries that `check` read with confidence and could not test. They are not among `cells`."""

    @property
    def cells(self) -> int:
        return self.agree + len(self.findings) + len(self.review) + len(self.missing)

    @property
    def title(self) -> str:
        match, printed = self.match, self.match.printed_folio
        if match.name:
            return match.name
        # A grid's pages are merely counted, and the copy's own number says more.
        folio = printed if printed and match.book.name == GRID else match.page.folio
        title = _("{book}, page {folio}").format(book=match.book.name, folio=folio)
        if printed in ("", folio):
            return title
        return _("{title} (printed as {folio})").format(title=title, folio=printed)

    @property
    def kinds(self) -> dict[str, int]:
        counts = Counter(finding.kind for finding in self.findings)
        return {kind: counts[kind] for kind in KINDS if counts[kind]}

    @property
    def units_off(self) -> dict[Place, int]:
        """Printed less computed, for each cell that was compared as a figure."""
        remarks = (*self.findings, *self.tolerated, *self.review, *self.missing, *self.untested)
        off = {remark.place: remark.units for remark in remarks}
        places = filter(self.match.cell, sorted(self.match.readings))
        return {place: units for place in places if (units := off.get(place, 0)) is not None}

    @property
    def is_clean(self) -> bool:
        illegible = any(remark.reading for remark in self.missing)
        unchecked = self.review or self.untested or self.match.unplaced or illegible
        return not (self.findings or self.labels or unchecked)

    def data(self) -> dict[str, Any]:
        return {
            "source": self.source,
            "book": self.match.book.name,
            "page": self.match.page.number,
            "cells": self.cells,
            "agree": self.agree,
            "findings": [remark.data() for remark in self.findings],
            "review": [remark.data() for remark in self.review],
            "missing": [remark.data() for remark in self.missing],
            "unplaced": [
                *({"line": r.line, "text": r.text} for r in self.match.unplaced),
                *({"line": 0, "text": r.printed, **r.data()} for r in self.untested),
            ],
            "untested": len(self.untested),
            "warnings": self.warnings,
            "labels": [remark.data() for remark in self.labels],
            "diagnoses": [diagnosis.data() for diagnosis in self.diagnoses],
            "tolerated": len(self.tolerated),
        }


class Skipped(NamedTuple):
    source: str
    reason: str
    is_table: bool = False
    """It holds figures, which were not compared with anything."""


@dataclass
class Collation:
    """The outcome of one run over any number of files."""

    pages: list[PageResult] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    """Each names its file."""
    by_differences: bool = False
    """The computed values are smooth ones, found from the figures themselves."""

    scans: list[Scan] = field(default_factory=list)
    """Every picture that was loaded, in order, prose pages included."""
    notes: list[str] = field(default_factory=list)
    """What the user should know of the run, such as a guessed encoding."""
    written: list[Path] = field(default_factory=list)
    """The files of the report, and the facsimile."""
    decisions: list[dict[str, Any]] = field(default_factory=list)
    """All those that were given, which the report carries on."""
    provenance: Provenance = field(default_factory=Provenance)

    def extend(self, other: "Collation") -> None:
        self.scans += other.scans
        self.notes += other.notes
        self.pages += other.pages
        self.skipped += other.skipped
        self.errors += other.errors

    @property
    def shown(self) -> list[PageResult]:
        """The pages as the user's copy lays them out."""
        from tablegen.collate.copy_pages import as_laid_out  # It makes results of its own.

        return as_laid_out(self.pages)

    @property
    def status(self) -> int:
        """As diff(1) has it."""
        if self.errors or not self.pages:
            return 2
        clean = all(page.is_clean for page in self.pages)
        return int(not clean or any(skipped.is_table for skipped in self.skipped))

    def data(self) -> dict[str, Any]:
        return {
            "format": 1,
            "pages": [page.data() for page in self.pages],
            "skipped": [{"source": s.source, "reason": s.reason} for s in self.skipped],
            "errors": self.errors,
            "notes": self.notes,
        }
