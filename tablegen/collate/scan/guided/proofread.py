"""One picture, from its first reading to the results of its comparison."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from tablegen.collate.matches import Match, Place, Reading, Scan
from tablegen.collate.results import Collation, PageResult, Remark, Skipped
from tablegen.collate.scan import Comparison
from tablegen.collate.scan.guided.examine import examine, expected_cells
from tablegen.collate.scan.guided.expected import SHORT
from tablegen.collate.scan.second_readings import Reread, SecondReadings
from tablegen.collate.scan.spreads import Aligned, align_lines
from tablegen.collate.scan.stage_pictures import trace_cells, trace_words
from tablegen.collate.trace import note
from tablegen.language import _
from tablegen.ocr.picture import FirstReading, Picture
from tablegen.ocr.words import Line, digits_of

__all__ = ["Proofreader"]

SMALLEST_TYPE_PX = 8
FEWEST_DIGITS = 20  # in a table: fewer are a folio, a signature and the indices of a formula
MOST_OF_IT = 0.5  # With this share of the digits in cells, no other way up need be tried.


class Proofreader:
    """Compares the pictures of one run, in their order."""

    def __init__(self, comparison: Comparison) -> None:
        self._comparison = comparison
        self._second_readings = SecondReadings()

    def proofread(self, scan: Scan, picture: Picture) -> Collation:
        if not (tried := list(self._aligned_readings(scan.source, picture))):
            blank = Skipped(scan.source, _("no lines of print were found"))
            return Collation([], [blank], scans=[scan])
        reading, aligned = max(tried, key=lambda each: each[1].score)
        scan = scan._replace(quarter_turns=reading.orientation.quarter_turns)
        trace_words(reading)
        pages = self._compare(scan, reading, aligned.found.matches)
        if len(pages) == 1 and (lacking := len(pages[0].missing)):
            warning = _("{lacking} of the page’s {count} cells were not found on the scan")
            pages[0].warnings.append(warning.format(lacking=lacking, count=pages[0].cells))
        skipped = self._unknown_tables(scan.source, reading, aligned)
        if not (pages or skipped):
            skipped = [Skipped(scan.source, _("it is prose, or holds no table"))]
        return Collation(pages, skipped, scans=[scan])

    def _aligned_readings(
        self, source: str, picture: Picture
    ) -> Iterator[tuple[FirstReading, Aligned]]:
        """Align the picture in one orientation after another, until most of it is placed."""
        for reading in picture.readings():
            aligned = align_lines(source, reading.lines, self._comparison.find)
            cells = (cell for match in aligned.found.matches for cell in match.readings.values())
            placed = sum(len(digits_of(cell.text)) for cell in cells)
            count = sum(
                len(digits_of(token.text)) for line in aligned.sheet.lines for token in line
            )
            note(
                f"turned by {90 * reading.orientation.quarter_turns}°: {aligned.score:.0f} bits, "
                f"with {placed} of {count} digits in cells"
            )
            yield reading, aligned
            if placed > MOST_OF_IT * count:
                return

    def _compare(self, scan: Scan, reading: FirstReading, matches: list[Match]) -> list[PageResult]:
        """Read each matched cell again, and judge it."""
        if not matches:
            return []
        results = self._second_readings.fetch(
            [scan.digest, reading.orientation, *map(_inputs, matches)],
            partial(examine, reading, matches),
        )
        pages = []
        for match, result in zip(matches, results, strict=True):
            page = self._comparison.judge(_as_reread(match, result, scan), scan.source)
            _withdraw_unsure_findings(page, match.labels | match.readings)
            pages.append(page)
        trace_cells(reading, [page.match.labels | page.match.readings for page in pages])
        return pages

    def _unknown_tables(
        self, source: str, reading: FirstReading, aligned: Aligned
    ) -> list[Skipped]:
        """Quote a row of each table that was not compared. If none was, say what to try."""
        matches, unknown = aligned.found
        rows = [
            max((row.text for row in table[len(table) // 2 :][:2]), key=len)
            for table in unknown
            if sum(len(digits_of(row.text)) for row in table) >= FEWEST_DIGITS
        ]
        advice = ""
        if not matches and (rows := rows or _rows_of_figures(reading.lines)):
            rows, advice = [rows[len(rows) // 2]], self._comparison.advise(aligned.sheet)
            if (height := reading.orientation.type_px) < SMALLEST_TYPE_PX:
                finer = _("its digits are only {height} px high, so try a finer scan; {advice}")
                advice = finer.format(height=round(height), advice=advice)
            advice = f"; {advice}"
        reason = _("a table with figures such as '{some}' is no known page, and was not compared")
        return [Skipped(source, reason.format(some=row[:60]) + advice, True) for row in rows]


def _inputs(match: Match) -> object:
    """All that the second reading of a match depends on, besides the picture."""
    expected = [(place, cell.printed) for place, cell in expected_cells(match).items()]
    readings = [*match.labels.items(), *match.readings.items(), *enumerate(match.unplaced)]
    return expected, [(place, [token.box for token in each.tokens]) for place, each in readings]


def _as_reread(match: Match, result: Reread, scan: Scan) -> Match:
    """Replace the first readings by the second. Whatever was not read twice is in doubt."""
    once = _("it was read only once")
    readings = {p: r._replace(doubt=once, line=0) for p, r in match.readings.items()}
    labels = {p: r._replace(doubt=once, line=0) for p, r in match.labels.items()}
    for place, cell in result.cells.items():
        first = match.readings.get(place) or match.labels.get(place) or Reading("")
        if place in labels:
            labels[place] = cell.replacing(first)
        else:  # A short figure that the aligner doubted may agree by chance.
            is_short = len(digits_of(cell.text)) <= SHORT
            readings[place] = (cell.doubted(first.doubt) if is_short else cell).replacing(first)
    unplaced = [match.unplaced[index]._replace(line=0) for index in result.unplaced]
    warnings = [*match.warnings, *result.warnings]
    return replace(
        match, readings=readings, labels=labels, unplaced=unplaced, warnings=warnings, scan=scan
    )


def _withdraw_unsure_findings(page: PageResult, aligned: dict[Place, Reading]) -> None:
    """Make no finding of a figure whose place the aligner doubted, or of a lost hairline minus."""
    for remarks, readings in (
        (page.findings, page.match.readings),
        (page.labels, page.match.labels),
    ):
        for remark in list(remarks):
            first = aligned.get(remark.place, Reading(""))
            if doubt := first.doubt or _lost_minus(remark):
                reading = readings[remark.place] = readings[remark.place]._replace(doubt=doubt)
                remarks.remove(remark)
                if remarks is page.findings:
                    page.review.append(_for_review(remark, reading))
    page.review.sort(key=lambda remark: remark.place)


def _lost_minus(remark: Remark) -> str:
    computed, printed = (t.count("-") + t.count("−") for t in (remark.computed, remark.printed))
    return _("no minus sign can be seen") if computed > printed else ""


def _for_review(finding: Remark, reading: Reading) -> Remark:
    where = finding.place, finding.table, finding.row, finding.column
    return Remark(
        *where, finding.computed, printed=reading.text, note=reading.doubt, reading=reading
    )


def _rows_of_figures(lines: Sequence[Line]) -> list[str]:
    """The text of the lines that are mainly figures, if they are most of the page."""
    rows = [line for line in lines if sum(w.is_figure for w in line) >= max(2, 0.7 * len(line))]
    is_table = len(rows) >= max(5, len(lines) / 2)
    return [" ".join(word.text for word in row) for row in rows if is_table]
