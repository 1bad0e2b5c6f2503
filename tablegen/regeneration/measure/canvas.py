"""The whole of a scanned page, straightened out to its edges, and where it lies on the paper."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from tablegen.collate.tokens import Box
from tablegen.ocr.image.blobs import block
from tablegen.ocr.image.clean import Array, Pixels, evenly_lit, whiten
from tablegen.ocr.image.straighten import CELL_PX, Mesh
from tablegen.ocr.page import Orientation
from tablegen.ocr.words import TYPE_PX

__all__ = ["Canvas", "box_mask", "draw_canvas", "grown", "hull", "slices"]

MOST_DISTORTION = 0.08
"""Straightening may widen a flat page by this much. Beyond it, it has undone a real perspective."""
DARK_LID = 0.3
"""Of the paper's brightness."""
MOST_MEGAPIXELS = 30
"""Margins are drawn only as far as this allows."""


@dataclass(frozen=True)
class Canvas:
    darkness: Pixels
    """255 for ink and 0 for paper."""
    shift: tuple[int, int]
    """Where the top left of the page that was read lies on it."""
    paper: Box
    """The edges of the scan, as they would lie without its skew."""
    scan_px: float
    """How large a pixel of the scan is here."""
    squeeze: float
    """What widths must be multiplied by, to give the page the proportions of the scan again."""
    is_scanned: Array
    """At each node of the mesh: whether it lies on the leaf, and within the scan."""

    def reaches_the_edge(self, box: Box) -> bool:
        """Tell whether a box runs out to the edge of the leaf or of the scan."""
        left, top, right, bottom = (edge / CELL_PX for edge in box)
        return not self.is_scanned[slices((left, top, right + 1, bottom + 1))].all()

    def box(self, read: Box) -> Box:
        """Convert a box of the page that was read."""
        across, down = self.shift
        return read[0] + across, read[1] + down, read[2] + across, read[3] + down


def draw_canvas(grey: Pixels, mesh: Mesh, orientation: Orientation) -> Canvas:
    """Straighten a scan by a mesh that is carried on into its margins."""
    scan_px, squeeze, paper = _paper_edges(mesh, grey.shape, orientation.quarter_turns)
    rows, columns = mesh.nodes.shape[:2]
    beyond = -paper[0], -paper[1], paper[2] - columns * CELL_PX, paper[3] - rows * CELL_PX
    widest = max(0, (math.sqrt(MOST_MEGAPIXELS * 1e6) / CELL_PX - math.sqrt(rows * columns)) / 2)
    left, top, right, bottom = (int(np.clip(px / CELL_PX + 2, 0, widest)) for px in beyond)
    margins = (top, bottom), (left, right), (0, 0)
    wider = Mesh(np.pad(mesh.nodes, margins, "reflect", reflect_type="odd"))

    zoom = min(1, 1.2 * scan_px)  # Shrinking by area first keeps thin strokes.
    small = cv2.resize(grey, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA)
    even = evenly_lit(small, 2 * TYPE_PX * zoom / scan_px)
    across, down = left * CELL_PX, top * CELL_PX
    paper = paper[0] + across, paper[1] + down, paper[2] + across, paper[3] + down
    is_scanned = ((wider.nodes > 0) & (wider.nodes < grey.shape[::-1])).all(axis=2)
    is_scanned &= _is_paper(grey, wider.nodes)
    return Canvas(
        255 - whiten(wider.draw(even, zoom)), (across, down), paper, scan_px, squeeze, is_scanned
    )


def _is_paper(grey: Pixels, points: Array) -> Array:
    """Tell the points that are on the leaf from those on the scanner's dark lid."""
    step = 1 + max(grey.shape) // 300
    lightest = cv2.dilate(np.ascontiguousarray(grey[::step, ::step]), block(7, 7))
    clear = cv2.erode(lightest, block(11, 11))
    x, y = (
        np.clip(points / step, 0, np.subtract(clear.shape[::-1], 1)).astype(int).transpose(2, 0, 1)
    )
    is_paper: Array = clear[y, x] > DARK_LID * np.median(lightest)
    return is_paper


def _paper_edges(
    mesh: Mesh, shape: tuple[int, ...], quarter_turns: int
) -> tuple[float, float, Box]:
    """Return a Canvas's `scan_px`, `squeeze` and `paper`. The print keeps its place on the scan."""
    height, width = shape
    scanned = mesh.nodes[..., 0].ravel() + 1j * mesh.nodes[..., 1].ravel()
    for _ in range(quarter_turns):
        scanned, width, height = -1j * (scanned - width), height, width
    down, across = np.indices(mesh.nodes.shape[:2]) * CELL_PX
    straight = (across + 1j * down).ravel()
    ratios = straight.real.std() / scanned.real.std(), straight.imag.std() / scanned.imag.std()
    wide, high = map(float, ratios)
    if abs(wide / high - 1) > MOST_DISTORTION:
        wide = high = float(straight.std() / scanned.std())
    left = float(straight.real.mean() - wide * scanned.real.mean())
    top = float(straight.imag.mean() - high * scanned.imag.mean())
    return high, high / wide, (left, top, left + wide * width, top + high * height)


def grown(box: Box, across: float, down: float) -> Box:
    return box[0] - across, box[1] - down, box[2] + across, box[3] + down


def hull(boxes: Iterable[Box]) -> Box:
    """Return the least box that holds them all."""
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def slices(box: Box) -> tuple[slice, slice]:
    """Return the rows and the columns of a picture that a box covers."""
    left, top, right, bottom = (max(0, round(edge)) for edge in box)
    return slice(top, bottom), slice(left, right)


def box_mask(shape: Sequence[int], boxes: Iterable[Box]) -> Array:
    mask = np.zeros(shape, np.uint8)
    for box in boxes:
        mask[slices(box)] = 1
    return mask
