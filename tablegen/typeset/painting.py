"""Paints a page's rules and rows of figures straight into WeasyPrint's PDF stream.

Their places are known already, and laying them out again would take most of a build's time.
"""

import functools
from collections.abc import Iterator
from html import unescape
from typing import Any

from tablegen.typeset.fonts import LATIN, glyph_numbers
from tablegen.typeset.panel_layout import BLOCK_GAP, Ink, TextBox

__all__ = ["paint_ink"]

# Below the middle of a line, as WeasyPrint has it: half of the font's ascent less its descent.
_BASELINE_EM = (0.762 - 0.238) / 2


def paint_ink(ink: Ink, stream: Any, fonts: Any) -> None:
    """The stream counts points from the top left. `fonts` are the document's, the folio's too."""
    if not ink.frames:
        return
    [font] = [font for font in fonts.values() if font.family == LATIN]
    operations = ["q 0 G 0 g .35 w"]
    operations += ["{:.2f} {:.2f} m {:.2f} {:.2f} l".format(*rule) for rule in ink.rules]
    operations.append("S .9 w")
    operations += [f"{l:.2f} {t:.2f} {r - l:.2f} {b - t:.2f} re" for l, t, r, b in ink.frames]
    operations.append("S BT")
    for box in ink.rows:
        operations.append(f"/{font.hash} {box.type.size} Tf")
        operations += _shown(box, _codes(font.file_content))
    stream.stream.append("\n".join([*operations, "ET Q"]))


@functools.lru_cache(1)
def _codes(font_file: bytes) -> dict[int, str]:
    return {point: f"{glyph:04x}" for point, glyph in glyph_numbers(font_file).items()}


def _shown(box: TextBox, codes: dict[int, str]) -> Iterator[str]:
    size, leading = box.type
    baseline = box.top + leading / 2 + _BASELINE_EM * size
    for block in box.blocks:
        for line in unescape(block).split("\n"):
            yield f"1 0 0 -1 {box.left:.2f} {baseline:.2f} Tm <{line.translate(codes)}> Tj"
            baseline += leading
        baseline += BLOCK_GAP * leading
