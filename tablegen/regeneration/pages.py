"""Sets one scanned page anew: measure it, edit its entries, and hand it to the typesetter."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from tablegen.collate.printed.model import PrintedPage
from tablegen.collate.trace import is_tracing
from tablegen.ocr.image.clean import Pixels, cleaned
from tablegen.regeneration.editing import edit_entries, entries_of
from tablegen.regeneration.measure.canvas import draw_canvas
from tablegen.regeneration.measure.stored import StoredSurveys
from tablegen.regeneration.measure.survey import ReadFigure, Spot, Survey, survey_page
from tablegen.regeneration.results import EditedEntry, Text
from tablegen.regeneration.scan_files import pt_per_px, upright_jpeg
from tablegen.regeneration.setting import set_page
from tablegen.regeneration.sources import SourcedPage
from tablegen.regeneration.structure import placed_tables
from tablegen.typeset.ink import Ink, Picture
from tablegen.typeset.placed import PlacedPage

__all__ = ["NewPage", "new_page", "scan_page"]

BOOK_HEIGHT_PT = 737
"""For a page that has no print to give it a scale."""
FEWEST_LETTERS = 3
"""A shorter reading may be a speck, and does not show where the type area is."""


class NewPage(NamedTuple):
    placed: PlacedPage
    entries: list[EditedEntry]


def new_page(
    page: SourcedPage, grey: Pixels, text: Text, label: str, surveys: StoredSurveys
) -> NewPage:
    if not (reading := page.reading):  # It is blank, or a plate.
        return NewPage(scan_page(page, grey, label, BOOK_HEIGHT_PT), [])
    entries = edit_entries(page.printed, page.expected, text)
    figures = dict(_figures(page.printed, entries))
    words = [word.box for line in reading.lines for word in line if _is_legible(word.text)]
    others = (entry for spot, entry in entries_of(page.printed) if spot not in entries)
    cells = [entry.reading.box for entry in others if entry.reading.box and not entry.doubt]

    def measure() -> Survey:
        canvas = draw_canvas(cleaned(grey)[0], reading.mesh, reading.orientation)
        return survey_page(canvas, figures, words, cells)

    inputs = page.scan.digest, reading.orientation, figures, words, cells
    survey = surveys.fetch(inputs, measure, afresh=is_tracing())
    new = set_page(survey, entries, pt_per_px(page.scan, survey.scan_px))
    tables = placed_tables(page.printed, entries, new)
    in_rows = sorted(entries, key=lambda spot: (spot.table, spot.row, spot.column))
    placed = PlacedPage(label, new.paper.size, new.ink, tables)
    return NewPage(placed, [entries[spot] for spot in in_rows])


def scan_page(page: SourcedPage, grey: Pixels, label: str, height_pt: float) -> PlacedPage:
    """Make a page of the scan itself."""
    height, width = grey.shape[::-1] if page.scan.quarter_turns % 2 else grey.shape
    size = height_pt * width / height, height_pt
    return PlacedPage(
        label, size, Ink(pictures=[Picture((0, 0, *size), upright_jpeg(page.scan, grey))])
    )


def _is_legible(text: str) -> bool:
    return sum(map(str.isalnum, text)) >= FEWEST_LETTERS


def _figures(
    page: PrintedPage, edited: Mapping[Spot, EditedEntry]
) -> Iterator[tuple[Spot, ReadFigure]]:
    for spot, entry in entries_of(page):
        if spot in edited and entry.reading.box:
            line = page.tables[spot.table].columns[spot.column].line_in_row
            # What is illegible is measured as the figure that it should be.
            text = edited[spot].standing or edited[spot].computed
            is_sure = bool(edited[spot].standing) and not entry.doubt
            yield spot, ReadFigure(text, entry.reading.box, line, is_sure)
