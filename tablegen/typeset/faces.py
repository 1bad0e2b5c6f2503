"""Typefaces besides the books' own, in any weight and slant, with lining or old-style figures."""

import functools
import io
from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import uharfbuzz

from tablegen.tabulation.book import Book
from tablegen.tabulation.style import Emphasis, Style

__all__ = [
    "BOLD",
    "BOOK",
    "LICENCE_NAME_IDS",
    "REGULAR",
    "Face",
    "face_file",
    "face_for",
    "faces_of",
    "family_names",
    "glyph_of",
    "open_face",
    "package_file",
]

REGULAR, BOLD = 400, 700
LICENCE_NAME_IDS = (13, 14)


class _Family(NamedTuple):
    title: str
    package: str
    roman: str
    italic: str
    axes: dict[str, float]


_FAMILIES = {
    "serif": _Family(
        "Source Serif 4",
        "fontpkg_source_serif_4",
        "SourceSerif4[opsz,wght].ttf",
        "SourceSerif4-Italic[opsz,wght].ttf",
        {"opsz": 14},
    ),
    "garamond": _Family(
        "EB Garamond",
        "fontpkg_eb_garamond",
        "EBGaramond[wght].ttf",
        "EBGaramond-Italic[wght].ttf",
        {},
    ),
    "sans": _Family("Arimo", "fontpkg_arimo", "Arimo[wght].ttf", "Arimo-Italic[wght].ttf", {}),
    # Its 1 has a foot, as on the typewriters and tabulators that set many tables.
    "gothic": _Family(
        "IBM Plex Sans",
        "fontpkg_ibm_plex_sans",
        "IBMPlexSans[wdth,wght].ttf",
        "IBMPlexSans-Italic[wdth,wght].ttf",
        {"wdth": 100},
    ),
}


class Face(NamedTuple):
    """One font of a family. What it lacks is set in the books' own fonts."""

    family: str
    weight: int = REGULAR
    italic: bool = False
    old_style: bool = False
    """Its figures rise and descend like small letters."""

    @property
    def name(self) -> str:
        """Its font-family in CSS."""
        slant = "I" if self.italic else "R"
        return f"Book{self.family.title()}{self.weight}{slant}{'O' if self.old_style else 'L'}"


BOOK = Face("book")
"""The books' own fonts, which have one weight, one slant and lining figures."""


def face_for(style: Style, emphasis: Emphasis = "roman") -> Face:
    """Choose a book's face. The serif has the forms that the books' own fonts lack."""
    if style.typeface == "book" and emphasis == "roman" and not style.old_style:
        return BOOK
    family = "serif" if style.typeface == "book" else style.typeface
    weight = BOLD if emphasis == "bold" else REGULAR
    return Face(family, weight, emphasis == "italic", style.old_style)


def faces_of(book: Book) -> set[Face]:
    """Find the faces that a book uses besides the books' own."""
    faces = {face_for(book.style)}
    for page in book.pages:
        style = page.style or book.style
        emphases = {column.emphasis for panel in page.panels for column in panel.columns}
        faces |= {face_for(style, emphasis) for emphasis in emphases | {"roman", style.heads}}
    return faces - {BOOK}


def family_names(faces: Iterable[Face]) -> str:
    return ", ".join(sorted({_FAMILIES[face.family].title for face in faces}))


def package_file(package: str, file: str) -> bytes:
    """Read a font from a package without importing it, which may parse the whole font."""
    found = find_spec(package)
    assert found and found.origin
    return (Path(found.origin).parent / file).read_bytes()


@functools.cache
def _variable_font(family: str, italic: bool) -> Any:
    _, package, roman_file, italic_file, _ = _FAMILIES[family]
    data = package_file(package, f"files/{italic_file if italic else roman_file}")
    return uharfbuzz.Face(uharfbuzz.Blob(data))


def _axes(face: Face) -> dict[str, float]:
    return {"wght": face.weight, **_FAMILIES[face.family].axes}


@functools.cache
def open_face(face: Face) -> Any:
    """Return the face as a font of HarfBuzz."""
    font = uharfbuzz.Font(_variable_font(face.family, face.italic))
    font.set_variations(_axes(face))
    return font


@functools.cache
def glyph_of(character: str, face: Face) -> int:
    """Return the number of the character's glyph, or 0 if the face lacks it."""
    font = open_face(face)
    if character not in "0123456789":
        return int(font.get_nominal_glyph(ord(character)) or 0)
    digit = uharfbuzz.Buffer()
    digit.add_str(character)
    digit.guess_segment_properties()
    uharfbuzz.shape(font, digit, {"tnum": True, "onum" if face.old_style else "lnum": True})
    return int(digit.glyph_infos[0].codepoint)


def face_file(face: Face, characters: Iterable[str]) -> bytes:
    """Make a plain font of these characters, whose digits are the face's own figures."""
    from fontTools.ttLib import TTFont

    source = _variable_font(face.family, face.italic)
    glyphs = {ord(c): glyph for c in characters if (glyph := glyph_of(c, face))}
    wanted = uharfbuzz.SubsetInput()
    wanted.unicode_set.update(list(glyphs))
    wanted.glyph_set.update(list(glyphs.values()))
    wanted.name_id_set.update(LICENCE_NAME_IDS)
    wanted.drop_table_tag_set.update([int.from_bytes(tag) for tag in (b"GSUB", b"GPOS", b"STAT")])
    wanted.flags = uharfbuzz.SubsetFlags.NO_HINTING
    for axis, value in _axes(face).items():
        wanted.pin_axis_location(source, axis, value)
    plan = uharfbuzz.SubsetPlan(source, wanted)
    renumbered = plan.old_to_new_glyph_mapping
    font = TTFont(io.BytesIO(plan.execute().blob.data), recalcTimestamp=False)
    # A PDF's text is found from the character map, so the figures must be in it themselves.
    names = {point: font.getGlyphName(renumbered[glyph]) for point, glyph in glyphs.items()}
    for table in font["cmap"].tables:
        table.cmap = {point: name for point, name in names.items() if point in table.cmap}
    file = io.BytesIO()
    font.save(file)
    return file.getvalue()
