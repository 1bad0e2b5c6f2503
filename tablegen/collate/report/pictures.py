"""What the report shows of a scan: the whole page upright, and each cell among its neighbours."""

import io
import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from PIL import Image, ImageOps

from tablegen.collate.matches import Point, Scan

__all__ = ["CELL_PX", "Album", "Picture", "framed", "upright"]

CELL_PX = 30
"""The height of a figure in a crop. The style sheet counts on it."""
_CROP_PX, _BESIDE_PX = 7 * CELL_PX, 9 * CELL_PX  # Room for the neighbours on all four sides.
_PAGE_PX, _SMALLEST_PAGE_PX = 1800, 900
_PAGES_AT_FULL_SIZE = 40
_QUALITIES, _QUALITIES_IN_A_VOLUME = (40, 60), (25, 40)
"""Of WebP, for a page and for a crop. A volume's report must still open in a moment."""


class Picture(NamedTuple):
    number: int
    width: int
    height: int
    cell_width: int = 0
    """Of the cell in the middle of a crop."""


class Album:
    """Pictures are ordered while the HTML is made, and cut one by one as it is written."""

    def __init__(self, pages: int) -> None:
        shrunk = _PAGE_PX * math.sqrt(_PAGES_AT_FULL_SIZE / max(pages, _PAGES_AT_FULL_SIZE))
        self._page_px = max(shrunk, _SMALLEST_PAGE_PX)
        is_volume = pages > _PAGES_AT_FULL_SIZE
        self._page_quality, self._crop_quality = _QUALITIES_IN_A_VOLUME if is_volume else _QUALITIES
        self._orders: list[tuple[Scan, Callable[[Image.Image], Image.Image], int]] = []
        self._in_hand: tuple[Scan, Image.Image] | None = None

    def page(self, scan: Scan) -> Picture:
        scale = min(1, self._page_px / max(scan.width, scan.height))
        size = math.ceil(scan.width * scale), math.ceil(scan.height * scale)

        def cut(image: Image.Image) -> Image.Image:
            small = image.resize(size, Image.Resampling.HAMMING)
            return small.rotate(90 * scan.quarter_turns, expand=True)

        self._orders.append((scan, cut, self._page_quality))
        return Picture(len(self._orders) - 1, *size[:: -1 if scan.quarter_turns % 2 else 1])

    def crop(self, scan: Scan, corners: Sequence[Point]) -> Picture:
        """Levelled, from the scan's own pixels: nothing that the readers erased is hidden."""
        first, second, third, last = (complex(*corner) for corner in corners)
        across, centre = (second - first + third - last) / 2 or 1, (first + third) / 2
        step = max(abs(last - first), 1) / CELL_PX
        cell_width = min(round(abs(across) / step), 30 * CELL_PX)
        width = cell_width + 2 * _BESIDE_PX
        turn = step * across / abs(across)
        origin = centre - turn * complex(width, _CROP_PX) / 2
        finer = math.ceil(step)  # A transform only samples, and would drop hairlines.
        turn /= finer
        matrix = turn.real, -turn.imag, origin.real, turn.imag, turn.real, origin.imag

        def cut(image: Image.Image) -> Image.Image:
            size, kind = (width * finer, _CROP_PX * finer), Image.Transform.AFFINE
            # Only a crop that is enlarged gains by the dearer interpolation.
            between = Image.Resampling.BICUBIC if finer == 1 else Image.Resampling.BILINEAR
            crop = image.transform(size, kind, matrix, between, fillcolor=255)
            return crop.reduce(finer)

        self._orders.append((scan, cut, self._crop_quality))
        return Picture(len(self._orders) - 1, width, _CROP_PX, cell_width)

    def webp(self, number: int) -> bytes:
        from tablegen.ocr.image.load import load_page

        scan, cut, quality = self._orders[number]
        if not self._in_hand or self._in_hand[0] != scan:
            grey = Image.fromarray(load_page(scan.path, scan.index_in_file))
            self._in_hand = scan, ImageOps.autocontrast(grey)
        file = io.BytesIO()
        cut(self._in_hand[1]).save(file, "WEBP", quality=quality, method=1)
        return file.getvalue()


def upright(scan: Scan, point: Point) -> Point:
    """A point of the scan, as fractions of the upright page from its top left."""
    x, y = point[0] / scan.width, point[1] / scan.height
    for _ in range(scan.quarter_turns % 4):
        x, y = y, 1 - x
    return x, y


def framed(corners: Sequence[Point]) -> list[Point]:
    """The corners of a frame that clears the print within these."""
    points = [complex(*corner) for corner in corners]
    down = points[3] - points[0]
    room = (0.45j - 0.22, -0.45j - 0.22, -0.45j + 0.22, 0.45j + 0.22)
    frame = (point + down * share for point, share in zip(points, room, strict=True))
    return [(point.real, point.imag) for point in frame]
