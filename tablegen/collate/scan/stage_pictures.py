"""The pictures and notes that `--trace` shows of a scanned page."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

import cv2
import numpy as np

from tablegen.collate.matches import HEAD, Place, Reading
from tablegen.collate.trace import add_picture, is_tracing, note
from tablegen.ocr.image.clean import Pixels
from tablegen.ocr.picture import FirstReading
from tablegen.ocr.words import SURE, TYPE_PX

__all__ = ["trace_cells", "trace_words"]

# Blue, green and red, as OpenCV has them. Colour-blind readers can tell these apart.
SURE_COLOUR, DOUBT_COLOUR, RULE_COLOUR = (178, 114, 0), (0, 94, 213), (167, 121, 204)
COLUMN_COLOURS = (SURE_COLOUR, (115, 158, 0), RULE_COLOUR)
ROW_COLOUR = (0, 159, 230)
ZOOM = 1.5  # makes room to write between the lines

_Colour = tuple[int, int, int]
_PLAIN = str.maketrans("−—′″°×…〃", '--\'"ox."')  # OpenCV's font has only ASCII.


def trace_words(reading: FirstReading) -> None:
    """Show the cleaned page, and each word with the engine's first reading of it."""
    if not is_tracing():
        return
    turns, type_px = reading.orientation
    note(f"turned by {90 * turns}°; digits are {type_px:.1f} px high in the scan")
    page = reading.page
    _add("cleaned", page.picture)
    canvas = _canvas(page.picture)
    for word in (word for line in reading.lines for word in line):
        _mark(canvas, word.box, SURE_COLOUR if word.confidence > SURE else DOUBT_COLOUR, word.text)
    erased = cv2.resize(cv2.absdiff(page.picture, page.unruled), canvas.shape[1::-1])
    canvas[erased > 100] = RULE_COLOUR
    _add("words", canvas)


def trace_cells(reading: FirstReading, tables: Iterable[Mapping[Place, Reading]]) -> None:
    """Show the columns and rows that were found, and each entry as it was finally read."""
    if not is_tracing():
        return
    grid, entries = _canvas(reading.page.picture), _canvas(reading.page.picture)
    for number, table in enumerate(tables, 1):
        boxes = {place: cell.box for place, cell in sorted(table.items()) if cell.box}
        _draw_grid(grid, boxes)
        for place, box in boxes.items():
            text, doubt = table[place].as_printed or table[place].text, table[place].doubt
            _mark(entries, box, DOUBT_COLOUR if doubt else SURE_COLOUR, text)
            if doubt:
                where = f"table {number}, row {place.row + 1}, column {place.column + 1}"
                note(f"{where}: '{text}' is in doubt: {doubt}")
    _add("columns-and-rows", grid)
    _add("entries", entries)


def _draw_grid(canvas: Pixels, boxes: Mapping[Place, tuple[float, float, float, float]]) -> None:
    """Box each cell in its column's colour, and join the cells of each row."""
    rows = defaultdict(list)
    for place, box in boxes.items():
        colour = COLUMN_COLOURS[place.column % len(COLUMN_COLOURS)]
        _mark(
            canvas,
            box,
            colour,
            "head" if place.row == HEAD else f"{place.row + 1}:{place.column + 1}",
        )
        if place.row != HEAD:
            rows[place.panel, place.row].append(((box[0] + box[2]) / 2, (box[1] + box[3]) / 2))
    for centres in rows.values():
        path = (ZOOM * np.array(sorted(centres))).astype(np.int32)
        cv2.polylines(canvas, [path], False, ROW_COLOUR, 1, cv2.LINE_AA)


def _canvas(picture: Pixels) -> Pixels:
    pale = cv2.resize(picture // 2 + 128, None, fx=ZOOM, fy=ZOOM)
    return np.dstack([pale] * 3)


def _mark(canvas: Pixels, box: tuple[float, ...], colour: _Colour, text: str) -> None:
    left, top, right, bottom = (round(ZOOM * side) for side in box)
    cv2.rectangle(canvas, (left, top), (right, bottom), colour, 2 if colour == DOUBT_COLOUR else 1)
    plain = text.translate(_PLAIN).encode("ascii", "replace").decode()
    size = TYPE_PX / 32
    cv2.putText(
        canvas, plain, (left, top - 2), cv2.FONT_HERSHEY_SIMPLEX, size, colour, 1, cv2.LINE_AA
    )


def _add(stage: str, picture: Pixels) -> None:
    add_picture(stage, cv2.imencode(".png", picture)[1].tobytes())
