"""One picture, from its file to its results."""

from dataclasses import replace
from typing import Any

from tablegen.collate.matches import Match, Reading, Recognition, Scan
from tablegen.collate.results import Collation, PageResult, Skipped
from tablegen.collate.scan import Comparison
from tablegen.collate.scan.cache import Cache, Record, inputs_digest
from tablegen.collate.scan.examine import Examined, examine
from tablegen.collate.scan.margins import align_lines
from tablegen.collate.scan.recut import SHORT
from tablegen.collate.tokens import Sheet
from tablegen.language import _
from tablegen.ocr.glyphs.shapes import Types
from tablegen.ocr.picture import FirstReading, Picture
from tablegen.ocr.words import Line, digits_of

__all__ = ["Proofreader"]

SMALLEST_TYPE_PX = 8
FEWEST_DIGITS = 20  # in a table: fewer are a folio, a signature and the indices of a formula
MOST_OF_IT = 0.5  # With this share of the digits in cells, no other way up need be tried.


class Proofreader:
    """Is given the pictures in order, since the digits learnt from one serve for the next."""

    def __init__(self, comparison: Comparison) -> None:
        self._comparison = comparison
        self._cache = Cache()
        self._types: Types = {}

    def proofread(self, scan: Scan, picture: Picture) -> Collation:
        source = scan.source
        if not next(picture.readings(), None):
            return Collation([], [Skipped(source, _("no lines of print were found"))], scans=[scan])
        reading, sheet, (matches, unmatched_tables) = self._best_orientation(source, picture)
        pose, lines = reading.orientation, reading.lines
        scan = scan._replace(quarter_turns=pose.quarter_turns)
        record = self._examine(scan, reading, matches)
        self._types = record.types
        examined = zip(matches, record.examined, record.corners, strict=True)
        pages = [self._judged(_as_examined(*each, scan), each[0], source) for each in examined]
        if len(pages) == 1 and (lacking := len(pages[0].missing)):
            warning = _("{lacking} of the page’s {count} cells were not found on the scan")
            pages[0].warnings.append(warning.format(lacking=lacking, count=pages[0].cells))
        tables = [
            max((row.text for row in table[len(table) // 2 :][:2]), key=len)
            for table in unmatched_tables
            if sum(len(digits_of(row.text)) for row in table) >= FEWEST_DIGITS
        ]
        if not matches and (tables or (tables := _rows_of_figures(lines))):
            advice = self._comparison.advise(sheet)
            if pose.type_px < SMALLEST_TYPE_PX:
                advice = _(
                    "its digits are only {height} px high, so try a finer scan; {advice}"
                ).format(height=round(pose.type_px), advice=advice)
            tables, advice = [tables[len(tables) // 2]], f"; {advice}"
        else:
            advice = ""
        reason = _("a table with figures such as '{some}' is no known page, and was not compared")
        if self._comparison.by_differences:
            reason = _("a table with figures such as '{some}' could not be checked by differences")
        skipped = [Skipped(source, reason.format(some=t[:60]) + advice, True) for t in tables]
        if not (pages or skipped):
            skipped = [Skipped(source, _("it is prose, or holds no table"))]
        return Collation(pages, skipped, scans=[scan])

    def _best_orientation(
        self, source: str, picture: Picture
    ) -> tuple[FirstReading, Sheet, Recognition]:
        """The aligner's score chooses among the ways up."""
        tried = []
        for reading in picture.readings():
            sheet, found = align_lines(source, reading.lines, self._comparison.find)
            tried.append((reading, sheet, found))
            placed = sum(len(digits_of(r.text)) for m in found.matches for r in m.readings.values())
            if placed > MOST_OF_IT * sum(
                len(digits_of(t.text)) for line in sheet.lines for t in line
            ):
                break
        return max(tried, key=lambda each: sum(match.score for match in each[2].matches))

    def _examine(self, scan: Scan, reading: FirstReading, matches: list[Match]) -> Record:
        if not matches:
            return Record([], [], self._types)
        key = inputs_digest(scan.digest, matches, self._types)
        if not (record := self._cache.get(key)):
            words = [word for line in reading.lines for word in line]
            page = reading.page
            examined, types = examine(page.unruled, words, matches, self._types)
            corners = [[page.corners(seen.box) for seen in each.seen.values()] for each in examined]
            self._cache.put(key, record := Record(examined, corners, types))
        return record

    def _judged(self, match: Match, aligned: Match, source: str) -> PageResult:
        """No finding is made of a figure whose place was in doubt, or of a lost hairline minus."""
        result = self._comparison.judge(match, source)
        doubts = {p: r.doubt for p, r in (aligned.labels | aligned.readings).items() if r.doubt}
        is_changed = False
        for remark in (*result.findings, *result.labels):
            is_unsigned = _minuses(remark.computed) > _minuses(remark.printed)
            if doubt := doubts.get(remark.place, _("no minus sign can be seen") * is_unsigned):
                readings = match.readings if remark.place in match.readings else match.labels
                readings[remark.place] = readings[remark.place]._replace(doubt=doubt)
                is_changed = True
        for place in doubts.keys() & match.readings.keys():  # A short one may agree by chance.
            reading = match.readings[place]
            if not reading.doubt and len(digits_of(reading.text)) <= SHORT:
                match.readings[place], is_changed = reading._replace(doubt=doubts[place]), True
        return self._comparison.judge(match, source) if is_changed else result


def _minuses(text: str) -> int:
    return text.count("-") + text.count("−")


def _as_examined(match: Match, examined: Examined, corners: list[Any], scan: Scan) -> Match:
    """Whatever was not read twice is in doubt."""
    readings = {
        p: r._replace(doubt=_("it was read only once"), line=0) for p, r in match.readings.items()
    }
    labels = {
        p: r._replace(doubt=_("it was read only once"), line=0) for p, r in match.labels.items()
    }
    for (place, seen), points in zip(examined.seen.items(), corners, strict=True):
        first = match.readings.get(place) or match.labels.get(place) or Reading("")
        (labels if place in labels else readings)[place] = first._replace(
            text=seen.text,
            doubt=seen.doubt,
            line=0,
            box=seen.box,
            corners=tuple(points),
            as_printed=seen.as_printed,
        )
    unplaced = [match.unplaced[index]._replace(line=0) for index in examined.unplaced]
    warnings = [*match.warnings, *examined.warnings]
    return replace(
        match, readings=readings, labels=labels, unplaced=unplaced, warnings=warnings, scan=scan
    )


def _rows_of_figures(lines: list[Line]) -> list[str]:
    """None unless they are most of the page."""
    rows = [line for line in lines if sum(w.is_figure for w in line) >= max(2, 0.7 * len(line))]
    is_table = len(rows) >= max(5, len(lines) / 2)
    return [" ".join(word.text for word in row) for row in rows if is_table]
