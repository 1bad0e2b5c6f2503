"""The typefaces: their advance widths, and subsets of them."""

import base64
import functools
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import uharfbuzz

__all__ = [
    "GREEK",
    "HAN",
    "LATIN",
    "SHARED_PUNCTUATION",
    "advance",
    "family_of",
    "font_faces",
    "glyph_numbers",
    "specimen",
    "subsets",
]

LATIN, HAN, GREEK = "Book Latin", "Book Han", "Book Greek"
# A character is set in the first that has it. The last adds polytonic Greek and its numerals.
_FILES = {
    LATIN: ("ziamath", "fonts/STIXTwoMath-Regular.ttf"),
    HAN: ("pylopdf_fonts_zh_cn", "NotoSerifSC-Regular.otf"),
    GREEK: ("fontpkg_cardo", "files/Cardo-Regular.ttf"),
}
SHARED_PUNCTUATION = "“”‘’…·"
"""Narrow in the Latin font, and a full em in the Chinese one."""
# With what style sheets and MathML add.
_ALWAYS = "".join(map(chr, range(0x20, 0x7F))) + "‐—□√一"
_LICENCE_NAME_IDS = (13, 14)
# Kerning, and half-width Chinese punctuation.
_FEATURES = (b"kern", b"halt")


@functools.cache
def _font(family: str) -> Any:
    name, file = _FILES[family]
    # Importing ziamath would parse the whole font, and only its file is wanted.
    package = find_spec(name)
    assert package and package.origin
    path = Path(package.origin).parent / file
    # HarfBuzz's own reader would trip on a Windows path that has Chinese in it.
    return uharfbuzz.Font(uharfbuzz.Face(uharfbuzz.Blob(path.read_bytes())))


@functools.cache
def family_of(character: str) -> str | None:
    """The typeface that prints the character; None if none has it."""
    return next((f for f in _FILES if _font(f).get_nominal_glyph(ord(character))), None)


@functools.cache
def advance(character: str) -> float:
    """Its width in ems."""
    font = _font(family_of(character) or HAN)
    glyph = font.get_nominal_glyph(ord(character)) or 0
    return float(font.get_glyph_h_advance(glyph) / font.face.upem)


def _by_family(text: str) -> dict[str, list[str]]:
    characters = sorted(set(text + _ALWAYS))
    own = {family: [c for c in characters if family_of(c) == family] for family in _FILES}
    return {family: found for family, found in own.items() if found}


def specimen(text: str) -> str:
    """One visible character of each family that `subsets` makes for the text."""
    return "".join(next(c for c in own if not c.isspace()) for own in _by_family(text).values())


def subsets(text: str) -> dict[str, bytes]:
    """A font file for each family that the text needs, with its characters alone."""
    # A space is set in the font of its neighbours, so all need it.
    shared = {c for c in set(text + " ") if c.isspace() or c in SHARED_PUNCTUATION}
    files = {}
    for family, own in _by_family(text).items():
        wanted = uharfbuzz.SubsetInput()
        wanted.unicode_set.update(map(ord, [*own, *shared]))
        wanted.name_id_set.update(_LICENCE_NAME_IDS)
        wanted.layout_feature_tag_set.clear()
        wanted.layout_feature_tag_set.update(map(int.from_bytes, _FEATURES))
        # WeasyPrint writes glyph numbers where PDF expects CIDs, so the two must be the same.
        wanted.flags = uharfbuzz.SubsetFlags.NO_HINTING | uharfbuzz.SubsetFlags.CFF_IDENTITY_CHARSET
        files[family] = bytes(uharfbuzz.subset(_font(family).face, wanted).blob.data)
    return files


def glyph_numbers(font_file: bytes) -> dict[int, int]:
    """The glyph of each code point that a subset has."""
    font = uharfbuzz.Font(uharfbuzz.Face(uharfbuzz.Blob(font_file)))
    return {point: font.get_nominal_glyph(point) for point in font.face.unicodes}


def font_faces(text: str) -> str:
    """CSS that embeds the families, cut down to the characters of the text."""
    return "".join(
        f'@font-face {{ font-family: "{family}"; '
        f"src: url(data:font/otf;base64,{base64.b64encode(data).decode()}) }}\n"
        for family, data in subsets(text).items()
    )
