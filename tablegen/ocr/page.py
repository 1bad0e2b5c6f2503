"""A page that has been turned upright, straightened and scaled to a standard size of type."""

from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np

from tablegen.ocr.image.clean import Array, Pixels, evenly_lit, whiten
from tablegen.ocr.image.rules import erase_rules
from tablegen.ocr.image.straighten import Mesh, fit_mesh
from tablegen.ocr.words import TYPE_PX, Box

__all__ = ["Orientation", "StraightPage", "draw_page", "straighten_page", "turned_blobs"]


class Orientation(NamedTuple):
    """Which way up a picture lies, and how large its type is."""

    quarter_turns: int
    """Anticlockwise, to bring it upright."""
    type_px: float
    """The height of a digit in the picture as loaded."""


@dataclass(frozen=True)
class StraightPage:
    """Black print on white paper, with level lines and with digits TYPE_PX high."""

    picture: Pixels
    unruled: Pixels
    """The picture without its rules."""
    upright_rules: Array
    """Nonzero where a vertical rule was erased."""
    orientation: Orientation
    mesh: Mesh

    def corners(self, box: Box) -> tuple[tuple[float, float], ...]:
        """Where a box lies in the picture as loaded, clockwise from the top left of its text."""
        return self.mesh.corners(box)

    def upside_down(self) -> "StraightPage":
        turns = (self.orientation.quarter_turns + 2) % 4
        return StraightPage(
            np.rot90(self.picture, 2).copy(),
            np.rot90(self.unruled, 2).copy(),
            np.rot90(self.upright_rules, 2).copy(),
            self.orientation._replace(quarter_turns=turns),
            self.mesh.upside_down(),
        )


def straighten_page(grey: Pixels, blobs: Array, orientation: Orientation) -> StraightPage | None:
    """Straighten a cleaned picture by its blobs of ink. None if none has the size of type."""
    turns, type_px = orientation
    mesh = fit_mesh(turned_blobs(blobs, turns % 2), type_px)
    if mesh is None:
        return None
    if turns % 2:
        mesh = Mesh(mesh.nodes[..., ::-1] * np.array([-1, 1], np.float32))
    return draw_page(grey, orientation, mesh.upside_down() if turns >= 2 else mesh)


def draw_page(grey: Pixels, orientation: Orientation, mesh: Mesh) -> StraightPage:
    """Draw a cleaned picture through its mesh."""
    turns, type_px = orientation
    if turns >= 2:  # Its words were found on the page turned round, so give the very same pixels.
        return draw_page(grey, Orientation(turns - 2, type_px), mesh.upside_down()).upside_down()
    zoom = min(1, 1.2 * TYPE_PX / type_px)  # Shrinking by area first keeps thin strokes.
    small = cv2.resize(grey, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA)
    picture = whiten(mesh.draw(evenly_lit(small, 1.5 * zoom * type_px), zoom))
    return StraightPage(picture, *erase_rules(picture), orientation, mesh)


def turned_blobs(blobs: Array, quarter_turns: int) -> Array:
    """The blobs after no turn, or after one, which takes x, y to y, −x."""
    if not quarter_turns:
        return blobs
    left, top, width, height, area = blobs.T
    return np.column_stack([top, -left - width, height, width, area])
