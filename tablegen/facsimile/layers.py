"""What is laid over a scan: verified figures as invisible text, and a frame round each finding."""

import re
import zlib
from collections.abc import Iterable, Sequence

from pikepdf import Dictionary, Name, Object, Page, Pdf, parse_content_stream

from tablegen.collate.matches import Point, Scan
from tablegen.collate.report.entries import JudgedCell
from tablegen.collate.report.pictures import framed
from tablegen.files import harmless
from tablegen.language import _
from tablegen.typeset.fonts import LATIN, advance, family_of, glyph_numbers, subsets

__all__ = ["Overlay", "TextFont"]

_ASCENT, _DESCENT = 0.75, -0.2  # They hold the font's parentheses and commas.
_FILL = 0.96
_MISPRINT, _EXPLAINED = (0.8, 0.1, 0.05), (0.85, 0.6, 0.1)
_PRINTED_WITH_THE_PAGE = 4
_CMAP = """/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <0000> <FFFF> endcodespacerange
{}
endcmap CMapName currentdict /CMap defineresource pop end end"""


class TextFont:
    """The books' Latin face, which gives figures and marks about their printed widths."""

    def __init__(self, pdf: Pdf) -> None:
        self._pdf, self._codes = pdf, dict[str, int]()
        self.object = pdf.make_indirect(Dictionary(Type=Name.Font, Subtype=Name.Type0))

    def encode(self, text: str) -> tuple[str, float]:
        """In hexadecimal, with its width in ems."""
        codes = (self._codes.setdefault(character, len(self._codes) + 1) for character in text)
        return "".join(f"{code:04x}" for code in codes), sum(advance(_drawn(c)) for c in text)

    def embed(self) -> None:
        """Once all the text is encoded."""
        drawn = " " + "".join(map(_drawn, self._codes))
        file, stream = subsets(drawn)[LATIN], self._pdf.make_stream
        glyphs, name = glyph_numbers(file), Name("/FIGURE+STIXTwoMath-Regular")
        descriptor = Dictionary(
            Type=Name.FontDescriptor,
            FontName=name,
            Flags=4,
            FontBBox=[0, 1000 * _DESCENT, 1000, 1000 * _ASCENT],
            ItalicAngle=0,
            Ascent=1000 * _ASCENT,
            Descent=1000 * _DESCENT,
            CapHeight=660,
            StemV=80,
            FontFile2=stream(file, Length1=len(file)),
        )
        face = Dictionary(
            Type=Name.Font,
            Subtype=Name.CIDFontType2,
            BaseFont=name,
            CIDSystemInfo=Dictionary(Registry="Adobe", Ordering="Identity", Supplement=0),
            FontDescriptor=self._pdf.make_indirect(descriptor),
            W=[0, [round(1000 * advance(character)) for character in drawn]],
            CIDToGIDMap=stream(b"".join(glyphs[ord(c)].to_bytes(2) for c in drawn)),
        )
        meanings = "\n".join(
            f"1 beginbfchar <{code:04x}> <{character.encode('utf-16-be').hex()}> endbfchar"
            for character, code in self._codes.items()
        )
        self.object.BaseFont, self.object.Encoding = name, Name("/Identity-H")
        self.object.DescendantFonts = [self._pdf.make_indirect(face)]
        self.object.ToUnicode = stream(_CMAP.format(meanings).encode())


def _drawn(character: str) -> str:
    """Unseen as it is, any glyph can stand for a character that the face lacks."""
    return character if family_of(character) == LATIN else "0"


class Overlay:
    """Points are complex numbers here, in the page's own space."""

    def __init__(self, pdf: Pdf, page: Page, scan: Scan) -> None:
        self._pdf, self._page, self._scan = pdf, page, scan
        (left, right), (bottom, top) = (_shown_range(page, axis) for axis in (0, 1))
        clockwise = [(left, top), (right, top), (right, bottom), (left, bottom)]
        turns = int(page.obj.get("/Rotate", 0)) // 90
        self._origin, top_right, bottom_left = (
            complex(*clockwise[(corner - turns) % 4]) for corner in (0, 1, 3)
        )
        self._across, self._down = top_right - self._origin, bottom_left - self._origin
        page.Rotate = (turns - scan.quarter_turns) % 4 * 90

    def _on_page(self, corners: Sequence[Point]) -> list[complex]:
        across, down = self._across / self._scan.width, self._down / self._scan.height
        return [self._origin + x * across + y * down for x, y in corners]

    def add_text(self, figures: Iterable[tuple[str, Sequence[Point]]], font: TextFont) -> None:
        lines = [self._line(*font.encode(text), corners) for text, corners in figures]
        name = self._page.add_resource(font.object, Name.Font, Name.Figures, replace_existing=True)
        # The page's own drawing may leave states open, which would move the text.
        states = [str(step.operator) for step in parse_content_stream(self._page, "q Q")]
        closing = "Q " * max(1 + states.count("q") - states.count("Q"), 0)
        content = "\n".join([closing, f"BT 3 Tr {name} 1 Tf", *lines, "ET"]).encode()
        self._page.contents_add(b"q\n", prepend=True)
        self._page.contents_add(
            self._pdf.make_stream(zlib.compress(content), Filter=Name.FlateDecode)
        )

    def _line(self, codes: str, width: float, corners: Sequence[Point]) -> str:
        """Level even on a skewed page, since Poppler breaks a sloping word into pieces."""
        first, second, third, last = self._on_page(corners)
        along = second - first + third - last
        way = max((1, 1j, -1, -1j), key=lambda way: (along / way).real)
        length = _FILL * (along / way).real / 2
        size = _FILL * abs(first - last + second - third) / 2 / (_ASCENT - _DESCENT)
        centre = (first + second + third + last) / 4
        start = centre - way * complex(length, size * (_ASCENT + _DESCENT)) / 2
        return f"{_numbers([way * length / width, way * size * 1j, start])} Tm <{codes}> Tj"

    def add_finding(self, entry: JudgedCell) -> None:
        """A frame that clears the print, and only darkens what it crosses."""
        remark, reading = entry.remark, entry.remark.reading
        # One whose place is not known is marked in the page's corner.
        side = self._scan.height / 100
        nook = (side, side), (2 * side, side), (2 * side, 2 * side), (side, 2 * side)
        frame = self._on_page(framed((reading and reading.corners) or nook))
        pen = abs(frame[3] - frame[0]) / 14
        xs, ys = [point.real for point in frame], [point.imag for point in frame]
        box = [min(xs) - pen, min(ys) - pen, max(xs) + pen, max(ys) + pen]
        colour = _EXPLAINED if remark.cause else _MISPRINT
        path = " l ".join(_numbers([point]) for point in frame).replace(" l ", " m ", 1)
        look = self._pdf.make_stream(
            f"/Ink gs {' '.join(map(str, colour))} RG {pen:.3f} w {path} l s".encode(),
            Subtype=Name.Form,
            BBox=box,
            Resources=Dictionary(ExtGState=Dictionary(Ink=Dictionary(BM=Name.Multiply))),
        )
        annotation = Dictionary(
            Type=Name.Annot,
            Subtype=Name.Square,
            Rect=box,
            F=_PRINTED_WITH_THE_PAGE,
            C=list(colour),
            T="tablegen",
            Contents=harmless(_remark_text(entry)),
            AP=Dictionary(N=look),
        )
        others: Iterable[Object] = self._page.obj.get("/Annots", ())
        self._page.Annots = [*others, self._pdf.make_indirect(annotation)]


def _shown_range(page: Page, axis: int) -> tuple[float, float]:
    """A viewer shows what lies within both boxes."""
    ranges = [
        sorted((float(box[axis]), float(box[axis + 2]))) for box in (page.mediabox, page.cropbox)
    ]
    return max(low for low, _high in ranges), min(high for _low, high in ranges)


def _numbers(points: Iterable[complex]) -> str:
    text = " ".join(f"{point.real:.2f} {point.imag:.2f}" for point in points)
    return re.sub(r"-?\b0\.00", "0", text)


def _remark_text(entry: JudgedCell) -> str:
    remark = entry.remark
    if remark.cause:
        claim = _("It is printed as {printed}; the expected value is {computed}.")
    elif entry.by_own_method:
        claim = _(
            "For {printed} read {own} by the original’s method; the expected value is {computed}."
        )
    else:
        claim = _("For {printed} read {computed}.")
    lines = [
        claim.format(printed=entry.printed, computed=entry.computed, own=entry.by_own_method),
        " · ".join(filter(None, (remark.row, remark.column))),
    ]
    if remark.cause:
        lines.append(_("It follows from how the table was made: see the errata."))
    lines.append(_("Confirmed by a reader.") if remark.confirmed else _("Read by machine only."))
    return "\n".join(lines)
