"""Proofread tables as a Collation, so that `check` reports as `diff` does.

Each table is a page of a book whose entries are the smooth values.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from tablegen.collate.diagnose.evidence import interpolation_text
from tablegen.collate.differences.arguments import wrong_labels
from tablegen.collate.differences.panels import PrintedPanel, panels_of
from tablegen.collate.differences.proofread import Proofread, Verdict
from tablegen.collate.differences.quoting import column_name, in_full, row_name
from tablegen.collate.differences.runs import Slot
from tablegen.collate.given_panels import given_panel
from tablegen.collate.judge.kinds import classify
from tablegen.collate.judge.values import Value
from tablegen.collate.matches import HEAD, LEFT, RIGHT, Match, Place
from tablegen.collate.printed.model import PrintedEntry, PrintedPage, PrintedTable
from tablegen.collate.results import Collation, Diagnosis, PageResult, Remark
from tablegen.language import _
from tablegen.tabulation.book import Book, Page, Section
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.tables import Panel

__all__ = ["as_collation", "placed_entries"]

_TABLE = "table"
_FURTHER_PLACES = 3
_MOST_NAMED = 8


def as_collation(proofread: Proofread) -> Collation:
    """Return a page of results for each table, in order."""
    tables = [(page, table) for page in proofread.pages for table in page.tables]
    return Collation(
        [
            _TableResult(proofread, page, table, number).result()
            for number, (page, table) in enumerate(tables, 1)
        ],
        skipped=list(proofread.skipped),
        errors=list(proofread.errors),
        by_differences=True,
        scans=proofread.scans,
        notes=list(proofread.notes),
        decisions=proofread.decisions,
        provenance=proofread.provenance,
    )


def placed_entries(table: PrintedTable) -> dict[Place, PrintedEntry]:
    """Return its entries, labels and heads, by their places in its page of results."""
    placed: dict[Place, PrintedEntry] = {}
    panels = panels_of(table)
    for number, panel in enumerate(panels):
        sides = {LEFT: panel.labels}
        following = table.columns[table.columns.index(panel.columns[-1]) + 1 :][:1]
        if following and all(following[0] is not other.labels for other in panels):
            sides[RIGHT] = following[0] if following[0].is_labels else None
        for index, column in (*enumerate(panel.columns), *sides.items()):
            entries = column.entries if column else {}
            placed |= {Place(number, row, index): entry for row, entry in entries.items()}
            if column and column.head and index >= 0:
                placed[Place(number, HEAD, index)] = column.head
    return placed


class _TableResult:
    def __init__(
        self, proofread: Proofread, page: PrintedPage, table: PrintedTable, number: int
    ) -> None:
        self._panels = panels_of(table)
        self._entries = placed_entries(table)
        self._verdicts = dict(self._judged_places(proofread, table))
        panels = [self._smooth_panel(index, table) for index in range(len(self._panels))]
        smooth_page = Page([panels], number=number)
        self._match = Match(
            Book("differences", "", [Section("", [smooth_page])]),
            smooth_page,
            {
                place: self._entries[place].reading
                for place in self._entries
                if place in self._verdicts
            },
            unplaced=list(table.unplaced),
            labels={p: entry.reading for p, entry in self._entries.items() if min(p) < 0},
            scan=page.scan,
            name=_name(table, proofread.table_numbers[table]),
            printed_folio=page.folio.text if page.folio else "",
        )
        self._result = PageResult(page.source, self._match)

    def result(self) -> PageResult:
        for place, verdict in self._verdicts.items():
            self._record(place, verdict)
        self._classify_findings()
        self._explain_interpolation()
        self._result.labels = list(self._wrong_labels())
        self._result.warnings = list(self._warnings())
        return self._result

    def _judged_places(
        self, proofread: Proofread, table: PrintedTable
    ) -> Iterator[tuple[Place, Verdict]]:
        """Yield each figure, and each gap amid figures. A word is no figure."""
        for number, panel in enumerate(self._panels):
            for row in range(table.row_count):
                for index, column in enumerate(panel.columns):
                    entry, place = column.entries.get(row), Place(number, row, index)
                    if entry and (entry.cell or entry.doubt):
                        yield place, proofread.verdict(entry)
                    elif lacking := proofread.lacking.get(Slot(column, row)):
                        yield place, lacking

    def _smooth_panel(self, number: int, table: PrintedTable) -> Panel:
        panel, rows = self._panels[number], range(table.row_count)
        columns = [
            [self._smooth_cell(Place(number, row, index)) for row in rows]
            for index in range(len(panel.columns))
        ]
        labels = [_row_label(panel, row) for row in rows]
        return given_panel(_TABLE, "", labels, list(map(column_name, panel.columns)), columns)

    def _smooth_cell(self, place: Place) -> Cell | None:
        """An entry that nothing speaks against stands for itself."""
        if not (verdict := self._verdicts.get(place)):
            return None
        if verdict.status in ("suspect", "review"):
            return verdict.proposed
        cell, outcome = self._entries[place].cell, verdict.outcome
        assert cell
        if outcome.pivot_step and abs(cell.value - outcome.smooth_value) > cell.last_place:
            smooth = Fraction(outcome.smooth_value)
            return cell._replace(units=round(smooth / cell.last_place), unrounded=smooth)
        return cell

    def _record(self, place: Place, verdict: Verdict) -> None:
        entry, smooth, result = self._entries.get(place), self._match.cell(place), self._result
        panel = self._match.page.panels[place.panel]
        remark = Remark(
            place,
            _TABLE,
            panel.rows[place.row].label,
            panel.columns[place.column].label,
            smooth.in_full if smooth else "",
            printed=in_full(entry) if entry else "",
            note=verdict.reason,
            reading=entry.reading if entry else None,
        )
        if not entry or (entry.reading.decision and entry.reading.doubt):
            result.missing.append(replace(remark, printed="", note=""))
        elif verdict.status == "review":
            result.review.append(remark)
        elif verdict.status == "read":
            result.untested.append(replace(remark, computed=""))
        elif smooth and entry.cell and smooth.value != entry.cell.value:
            finding = replace(
                remark,
                unrounded=_unrounded(smooth),
                units=round((entry.cell.value - smooth.value) / smooth.last_place),
                cause="interpolation" if verdict.status == "smooth" else "",
                confirmed=bool(entry.reading.decision),
            )
            result.findings.append(finding)
        else:
            result.agree += 1

    def _classify_findings(self) -> None:
        findings = self._result.findings
        for number, panel in enumerate(self._match.page.panels):
            wrong = {}
            for finding in (finding for finding in findings if finding.place.panel == number):
                cell, smooth = self._entries[finding.place].cell, self._match.cell(finding.place)
                assert cell and smooth
                wrong[finding.place[1:]] = Value(smooth.units + (finding.units or 0), cell.digits)
            compared = [
                place[1:]
                for place, verdict in self._verdicts.items()
                if place.panel == number and verdict.status in ("smooth", "suspect")
            ]
            kinds = classify(panel.cells, wrong, compared) if wrong else {}
            findings[:] = [
                replace(finding, kind=kinds[finding.place[1:]])
                if finding.place.panel == number
                else finding
                for finding in findings
            ]

    def _explain_interpolation(self) -> None:
        by_step: dict[int, dict[Place, float]] = defaultdict(dict)
        for place, verdict in self._verdicts.items():
            outcome, cell = verdict.outcome, self._match.cell(place)
            if outcome.pivot_step and cell:
                excess = (outcome.chord - outcome.smooth_value) / cell.last_place
                by_step[outcome.pivot_step][place] = excess
        for step, expected in sorted(by_step.items()):
            explained = [f.column for f in self._result.findings if f.cause and f.place in expected]
            self._result.diagnoses.append(
                Diagnosis(
                    "interpolation",
                    len(explained),
                    list(dict.fromkeys(explained)),
                    interpolation_text(step, 1),
                    {"step": step, "order": 1},
                    expected,
                )
            )

    def _wrong_labels(self) -> Iterator[Remark]:
        for number, panel in enumerate(self._panels):
            wrong = wrong_labels(panel.labels, panel.columns) if panel.labels else {}
            for row, value in wrong.items():
                label = self._entries[place := Place(number, row, LEFT)]
                assert label.cell
                right = label.cell._replace(units=round(value / label.cell.last_place)).in_full
                yield Remark(
                    place,
                    _TABLE,
                    right,
                    "",
                    right,
                    printed=in_full(label),
                    kind="label",
                    reading=label.reading,
                    confirmed=bool(label.reading.decision),
                )

    def _warnings(self) -> Iterator[str]:
        rows_by_column = defaultdict(list)
        for remark in self._result.untested:
            rows_by_column[remark.column].append(remark.row)
        if rows_by_column:
            warning = _("too few, too steep or too uneven to check by differences: {columns}")
            named = [f"{column} ({_some(rows)})" for column, rows in rows_by_column.items()]
            yield warning.format(columns="; ".join(named))
        if unplaced := self._match.unplaced:
            warning = _("figures that stand in no column were not checked: {some}")
            yield warning.format(some=_some([reading.text for reading in unplaced]))


def _some(names: list[str]) -> str:
    if len(names) <= _MOST_NAMED:
        return ", ".join(names)
    return _("{count} from {first} to {last}").format(
        count=len(names), first=names[0], last=names[-1]
    )


def _name(table: PrintedTable, number: int) -> str:
    readings = [entry.reading for column in table.columns for entry in column.entries.values()]
    lines = [reading.line for reading in readings if reading.line and not reading.corners]
    if not lines:
        return _("table {number}").format(number=number)
    return _("lines {first} to {last}").format(first=min(lines), last=max(lines))


def _row_label(panel: PrintedPanel, row: int) -> str:
    """A row of text that has no label is known by its line."""
    readings = [column.entries[row].reading for column in panel.columns if row in column.entries]
    has_label = panel.labels and row in panel.labels.entries
    if readings and not (has_label or readings[0].box):
        return f"line {readings[0].line}"
    return row_name(panel.columns[0], row)


def _unrounded(smooth: Cell) -> str:
    further = 1 if smooth.notation.sexagesimal == ";" else _FURTHER_PLACES
    place = smooth.notation.last_place(smooth.decimals + further)
    units = round(Fraction(smooth.unrounded) / place)
    return smooth._replace(units=units, decimals=smooth.decimals + further).in_full
