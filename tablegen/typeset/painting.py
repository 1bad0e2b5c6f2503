"""Paints a page's rules and lines of text straight into WeasyPrint's PDF stream.

Their places are known already, and laying them out again would take most of a build's time.
"""

import copy
import re
from collections.abc import Iterator
from html import unescape
from itertools import groupby
from typing import Any

from tablegen.tabulation.notation import BAR
from tablegen.typeset.fonts import LATIN, family_of, glyph_numbers
from tablegen.typeset.inline import SCRIPT_SIZE
from tablegen.typeset.panel_layout import BLOCK_GAP, Ink, TextBox
from tablegen.typeset.press import Press

__all__ = ["Painter"]

# Below the middle of a line, as CSS has it: half of the Latin font's ascent less its descent.
_BASELINE_EM = (0.762 - 0.238) / 2
_RISE_EM = {"sub": -0.28, "sup": 0.52}  # as in prose.css
_SCRIPT = re.compile(r"<(su[bp])>(.*?)</\1>")
# The font sets its bar for small letters, where it would touch a digit.
_BAR_RISE_EM = 0.15


class Painter:
    def __init__(self, press: Press) -> None:
        self.fonts: dict[str, Any] = {}
        """For the document to keep its fonts in."""
        self._specimen = press.lay_out(press.specimen).pages[0]
        self._names: dict[str, str] = {}
        self._codes: dict[str, dict[int, str]] = {}

    def paint(self, ink: Ink, stream: Any) -> None:
        """The stream counts points from the top left."""
        if not self._names:
            self._embed_fonts(stream)
        operations = ["q 0 G 0 g"]
        if ink.frames:
            rules = ("{:.2f} {:.2f} m {:.2f} {:.2f} l".format(*rule) for rule in ink.rules)
            frames = (f"{l:.2f} {t:.2f} {r - l:.2f} {b - t:.2f} re" for l, t, r, b in ink.frames)
            operations += [".35 w", *rules, "S .9 w", *frames, "S"]
        for box in ink.boxes:
            operations += ["BT", *self._lines(box), "ET"]
        stream.stream.append("\n".join([*operations, "Q"]))

    def _embed_fonts(self, stream: Any) -> None:
        """WeasyPrint embeds a font once it has painted with it, if only on a scrap."""
        scrap = copy.copy(stream)
        scrap.stream = []
        self._specimen.paint(scrap)
        for font in self.fonts.values():
            self._names[font.family] = font.hash
            glyphs = glyph_numbers(font.file_content).items()
            self._codes[font.family] = {point: f"{glyph:04x}" for point, glyph in glyphs}

    def _lines(self, box: TextBox) -> Iterator[str]:
        size, leading = box.type
        baseline = box.top + leading / 2 + _BASELINE_EM * size
        for block in box.blocks:
            for line in block.split("\n"):
                yield f"1 0 0 -1 {box.left:.2f} {baseline:.2f} Tm"
                first, *rest = _SCRIPT.split(line)
                yield from self._barred(first, size)
                for kind, script, after in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
                    yield f"{_RISE_EM[kind] * SCRIPT_SIZE * size:.2f} Ts"
                    yield from self._shown(script, SCRIPT_SIZE * size)
                    yield "0 Ts"
                    yield from self._barred(after, size)
                baseline += leading
            baseline += BLOCK_GAP * leading

    def _barred(self, html: str, size: float) -> Iterator[str]:
        first, *rest = html.split(BAR)
        yield from self._shown(first, size)
        for after in rest:
            yield from (f"{_BAR_RISE_EM * size:.2f} Ts", *self._shown(BAR, size), "0 Ts")
            yield from self._shown(after, size)

    def _shown(self, html: str, size: float) -> Iterator[str]:
        for family, run in groupby(unescape(html), family_of):
            name, codes = self._names[family or LATIN], self._codes[family or LATIN]
            yield f"/{name} {size:.3f} Tf <{''.join(run).translate(codes)}> Tj"
