"""What to suggest for a table that is no known page: only what was not tried."""

import re
from dataclasses import replace
from statistics import median_high
from typing import NamedTuple

from tablegen.books import Edition, gk1959, gk1975, open_book
from tablegen.collate.match.library import Library
from tablegen.collate.match.search import find_pages
from tablegen.collate.tokens import Sheet
from tablegen.geodesy.ellipsoid import LATITUDE_LIMIT_DEG
from tablegen.language import _
from tablegen.tabulation.figures import normalise

__all__ = ["Tried", "what_to_try"]

_ORIGINAL_LATITUDES = {"gk1975": gk1975.LATITUDES, "gk1959": gk1959.LATITUDES}
_REACH_DEG = 2
_MOST_LINES = 300


class Tried(NamedTuple):
    book: str | None
    page: int | str | None
    edition: Edition
    grid: bool


def what_to_try(tried: Tried, sheet: Sheet) -> str:
    if tried.grid:
        return _("its figures and row labels are not the grid's; check that both are of one table")
    if option := _companion_volume(tried, replace(sheet, lines=sheet.lines[:_MOST_LINES])):
        return _("it fits a companion volume: give its range, such as {option}").format(
            option=option
        )
    advice = _(
        "for a table whose formula is not known, try 'tablegen identify', "
        "or give its values with --against GRID"
    )
    given = [f"--{name}" for name in ("book", "page") if getattr(tried, name) is not None]
    if given:
        return _("try without {options}; {advice}").format(options=", ".join(given), advice=advice)
    return advice


def _companion_volume(tried: Tried, sheet: Sheet) -> str:
    """The option for the volume of the latitude in the rows' labels, if the figures are in it."""
    labels = (re.match(r"\s*(\d\d?) ?°", normalise(line[0].text)) for line in sheet.lines)
    if not (latitudes := [int(label[1]) for label in labels if label]):
        return ""
    degrees = median_high(latitudes)
    near = (max(degrees - _REACH_DEG, 0), min(degrees + _REACH_DEG, LATITUDE_LIMIT_DEG))
    for name, original in _ORIGINAL_LATITUDES.items():
        south, north = tried.edition.latitudes or original
        if tried.book in (None, name) and not south <= degrees < north and near[0] < near[1]:
            volume = open_book(name, replace(tried.edition, latitudes=near))
            if find_pages(sheet, Library([volume])).matches:
                whole = f"0-{south}" if degrees < south else f"{north}-{LATITUDE_LIMIT_DEG}"
                return f"--book {name} --latitudes {whole}"
    return ""
