"""Lines up the figures of a column that would not line up if they were only set flush right."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from tablegen.tabulation.notation import MARKS, Notation
from tablegen.tabulation.tables import Panel

__all__ = ["FIGURE_SPACE", "Shown", "fraction_room", "places_apart", "places_of", "shown_cells"]

FIGURE_SPACE = "\u2007"
_FRACTIONS = tuple("½¼¾⅓⅔⅛⅜⅝⅞")
_PLACE = re.compile(f"([^;,{''.join(MARKS)}]+)([;,{''.join(MARKS)}]?)")
_SAME_WIDTH = str.maketrans("123456789¹²³⁴⁵⁶⁷⁸⁹", "000000000⁰⁰⁰⁰⁰⁰⁰⁰⁰")


class Shown(NamedTuple):
    text: str
    room: str = ""
    """As much room as these characters take is left after it."""
    is_word: bool = False


def shown_cells(panel: Panel) -> list[list[Shown]]:
    """By column, then by row."""
    columns = []
    for place, texts in enumerate(zip(*panel.printed_cells, strict=True)):
        notation = panel.columns[place].printed_as
        if panel.columns[place].is_argument:
            room = fraction_room(texts)
            columns.append([Shown(text, room if text.isdigit() else "") for text in texts])
        elif notation.figures and notation.power != "before":
            columns.append(_on_the_point(texts, notation))
        elif not notation.padded:
            columns.append([Shown(_places_filled(text, notation)) for text in texts])
        else:
            columns.append(list(map(Shown, texts)))
    for (row, place), word in panel.words.items():
        if not panel.columns[place].is_argument:
            columns[place][row] = Shown(word, is_word=True)
    return columns


def fraction_room(labels: Sequence[str]) -> str:
    """What to leave room for after a whole number, so that 7 stands under the 6 of 6½."""
    return next((label[-1] for label in labels if label.endswith(_FRACTIONS)), "")


def places_of(text: str) -> list[tuple[str, str]]:
    """Split a sexagesimal figure into its places, each with the mark that follows it."""
    return _PLACE.findall(text.replace(FIGURE_SPACE, ""))


def places_apart(column: Sequence[Shown]) -> list[list[Shown]]:
    """Make a column of each sexagesimal place, with no marks. A word stands in the last."""
    rows = [
        [cell] if cell.is_word else [Shown(place) for place, _ in places_of(cell.text)]
        for cell in column
    ]
    count = max(1, *map(len, rows))
    filled = ([Shown("")] * (count - len(row)) + row for row in rows)
    return list(map(list, zip(*filled, strict=True)))


def _on_the_point(texts: tuple[str, ...], notation: Notation) -> list[Shown]:
    after_units = re.compile(rf"(?<=[0-9])[×e(].*|{re.escape(notation.point)}.*")
    tails = [
        Counter(found[0].translate(_SAME_WIDTH) if (found := after_units.search(text)) else "")
        for text in texts
    ]
    widest: Counter[str] = Counter()
    for tail in tails:
        widest |= tail
    return [
        Shown(text, "".join((widest - tail).elements()) if text else "")
        for text, tail in zip(texts, tails, strict=True)
    ]


def _places_filled(text: str, notation: Notation) -> str:
    """1;2,50 stands under 0;31,25 with a blank where the zero would be."""
    marks = notation.marks or ";,"
    return re.sub(f"(?<=[{marks}])(?=[0-9](?![0-9]))", FIGURE_SPACE, text)
