"""Lines up the decimal points in a listing's columns of figures."""

import re

from tablegen.prose import Listing
from tablegen.typeset.inline import text_width

__all__ = ["room_after"]

_FIGURE = re.compile(
    r"[−+±]?(?:\d+°\d+′)?\d[\d ]*(?P<tail>(?P<decimals>\.[\d ]*\d)?(?P<mark>[″′n]?))"
)
_SHORT_ANGLE = re.compile(r"[−+]?\d+°(?P<minutes>\d+′)?")


def room_after(listing: Listing) -> list[list[float]]:
    """For each cell, the ems to leave at its right. Only columns aligned by d or s have any."""
    rooms = [[0.0] * len(row) for row in listing.rows]
    for column, letter in enumerate(listing.align):
        if letter in "ds":
            tails = _tails(listing, column)
            widest = max(tails.values(), default=0)
            for row, tail in tails.items():
                rooms[row][column] = widest - tail
    return rooms


def _tails(listing: Listing, column: int) -> dict[int, float]:
    """By row: how many ems each figure reaches to the right of the column's decimal point."""
    tails = {}
    last_place = 0.0
    for index, row in enumerate(listing.rows):
        if index in listing.ruled_rows:
            last_place = 0.0
        if angle := _SHORT_ANGLE.fullmatch(row[column]):
            tails[index] = -text_width("00" if angle["minutes"] else "00′00")
        elif figure := _FIGURE.fullmatch(row[column]):
            if figure["tail"] or listing.align[column] == "d":
                last_place = text_width(figure["decimals"] or "")
                tails[index] = text_width(figure["tail"])
            else:
                tails[index] = last_place
    return tails
