"""Paints a page's ink straight into WeasyPrint's PDF stream.

Its places are known already, and laying it out again would take most of a build's time.
"""

import copy
import re
from collections.abc import Iterator, Sequence
from html import unescape
from itertools import groupby, zip_longest
from typing import Any

from tablegen.tabulation.notation import BAR
from tablegen.typeset.faces import Face
from tablegen.typeset.fonts import font_of, glyph_numbers
from tablegen.typeset.ink import BLOCK_GAP, Area, Ink, Phrase, Rule, TextBox
from tablegen.typeset.inline import SCRIPT_SIZE
from tablegen.typeset.pdf_pictures import paint_picture
from tablegen.typeset.press import Press

__all__ = ["Painter"]

_RISE_EM = {"sub": -0.28, "sup": 0.52}  # as in prose.css
_SCRIPT = re.compile(r"<(su[bp])>(.*?)</\1>")
# The font sets its bar for small letters, where it would touch a digit.
_BAR_RISE_EM = 0.15
# Readers of PDF take a wider gap for a space, and would copy a figure in pieces.
_WIDEST_GAP_IN_A_WORD_EM = 0.09
_EDITORIAL_COLOUR = ".62 .14 .07"  # as in placed.css
# Pale enough that a reader of scans takes it for paper.
_QUERY_PEN = ".96 .74 .66 RG .5 w [] 0 d"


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
        for picture in ink.pictures:
            paint_picture(picture, stream)
        operations = ["q 0 G 0 g", *_outlines(ink.queries), *_strokes(ink.rules)]
        for box in ink.boxes:
            operations += ["BT", *self._lines(box), "ET"]
        for phrase in ink.phrases:
            operations += self._phrase(phrase)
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
        size, leading, face = box.type
        baseline = box.type.baseline(box.top)
        for block in box.blocks:
            for line in block.split("\n"):
                yield f"1 0 0 -1 {box.left:.2f} {baseline:.2f} Tm"
                first, *rest = map(unescape, _SCRIPT.split(line))
                yield from self._shown(first, size, face)
                for kind, script, after in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
                    yield f"{_RISE_EM[kind] * SCRIPT_SIZE * size:.2f} Ts"
                    yield from self._shown(script, SCRIPT_SIZE * size, face)
                    yield "0 Ts"
                    yield from self._shown(after, size, face)
                baseline += leading
            baseline += BLOCK_GAP * leading

    def _phrase(self, phrase: Phrase) -> list[str]:
        operations = [
            f"BT {phrase.stretch:.3f} 0 0 -1 {phrase.left:.2f} {phrase.baseline:.2f} Tm",
            *self._shown(phrase.text, phrase.size, phrase.face, phrase.gaps_em),
            "ET",
        ]
        if max(phrase.gaps_em, default=0) > _WIDEST_GAP_IN_A_WORD_EM:
            text = phrase.text.encode("utf-16-be").hex()
            operations = [f"/Span <</ActualText <feff{text}>>> BDC", *operations, "EMC"]
        if phrase.is_editorial:
            return [f"{_EDITORIAL_COLOUR} rg", *operations, "0 g"]
        return operations

    def _shown(
        self, text: str, size: float, face: Face, gaps_em: Sequence[float] = ()
    ) -> Iterator[str]:
        """Yield the operators that show the text, a run in each font that it needs."""
        start = 0
        for font, is_bar, run in _runs(text, face):
            glyphs = _glyphs(run, self._codes[font], gaps_em[start : start + len(run)])
            shown = f"/{self._names[font]} {size:.3f} Tf {glyphs}"
            yield f"{_BAR_RISE_EM * size:.2f} Ts {shown} 0 Ts" if is_bar else shown
            start += len(run)


def _runs(text: str, face: Face) -> list[tuple[str, bool, str]]:
    """Split the text where its font changes or a bar stands. Most rows are a single run."""
    fonts = {font_of(character, face) for character in set(text)}
    if len(fonts) == 1 and BAR not in text:
        return [(fonts.pop(), False, text)]
    groups = groupby(text, lambda c: (font_of(c, face), c == BAR))
    return [(font, is_bar, "".join(characters)) for (font, is_bar), characters in groups]


def _glyphs(text: str, codes: dict[int, str], gaps_em: Sequence[float]) -> str:
    if not gaps_em:
        return f"<{text.translate(codes)}> Tj"
    spaced = zip_longest((codes[ord(character)] for character in text), gaps_em, fillvalue=0)
    return f"[{''.join(f'<{code}>{round(-1000 * gap)}' for code, gap in spaced)}] TJ"


def _strokes(rules: Sequence[Rule]) -> Iterator[str]:
    for (weight, dashes, is_dotted), alike in groupby(
        rules, lambda rule: (rule.weight, rule.dashes, rule.is_dotted)
    ):
        pattern = " ".join(f"{length:.3f}" for length in dashes)
        yield f"{weight:.2f} w {int(is_dotted)} J [{pattern}] 0 d"
        yield from ("{:.2f} {:.2f} m {:.2f} {:.2f} l".format(*rule[:4]) for rule in alike)
        yield "S"


def _outlines(areas: Sequence[Area]) -> list[str]:
    boxes = [f"{l:.2f} {t:.2f} {r - l:.2f} {b - t:.2f} re" for l, t, r, b in areas]
    return ["q", _QUERY_PEN, *boxes, "S Q"] if boxes else []
