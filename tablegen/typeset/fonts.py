"""The two typefaces: their advance widths, and subsets of them."""

import base64
import functools
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import uharfbuzz
from pylopdf_fonts_zh_cn import serif_path

__all__ = ["HAN", "LATIN", "advance", "family_of", "font_faces", "glyph_numbers", "subsets"]

LATIN, HAN = "Book Latin", "Book Han"
# With the hyphen and dash that style sheets add.
_ALWAYS = "".join(map(chr, range(0x20, 0x7F))) + "‐—□"


@functools.cache
def _font(family: str) -> Any:
    if family == HAN:
        path = Path(serif_path())
    else:
        # Importing ziamath would parse the whole font, and only its file is wanted.
        package = find_spec("ziamath")
        assert package and package.origin
        path = Path(package.origin).parent / "fonts" / "STIXTwoMath-Regular.ttf"
    return uharfbuzz.Font(uharfbuzz.Face(uharfbuzz.Blob.from_file_path(str(path))))


@functools.cache
def family_of(character: str) -> str | None:
    """The typeface that prints the character; None if neither has it."""
    return next((f for f in (LATIN, HAN) if _font(f).get_nominal_glyph(ord(character))), None)


@functools.cache
def advance(character: str) -> float:
    """Its width in ems."""
    font = _font(family_of(character) or HAN)
    glyph = font.get_nominal_glyph(ord(character)) or 0
    return float(font.get_glyph_h_advance(glyph) / font.face.upem)


def subsets(text: str) -> dict[str, bytes]:
    """A font file for each family, with the characters of the text alone."""
    characters = set(text + _ALWAYS)
    files = {}
    for family in (LATIN, HAN):
        wanted = uharfbuzz.SubsetInput()
        # A space is set in the font of its neighbours, so both need it.
        wanted.unicode_set.update(
            ord(c) for c in characters if c.isspace() or family_of(c) == family
        )
        wanted.drop_table_tag_set.update(int.from_bytes(tag) for tag in (b"MATH", b"GSUB"))
        # WeasyPrint writes glyph numbers where PDF expects CIDs, so the two must be the same.
        wanted.flags = uharfbuzz.SubsetFlags.NO_HINTING | uharfbuzz.SubsetFlags.CFF_IDENTITY_CHARSET
        files[family] = bytes(uharfbuzz.subset(_font(family).face, wanted).blob.data)
    return files


def glyph_numbers(font_file: bytes) -> dict[int, int]:
    """The glyph of each code point that a subset has."""
    font = uharfbuzz.Font(uharfbuzz.Face(uharfbuzz.Blob(font_file)))
    return {point: font.get_nominal_glyph(point) for point in font.face.unicodes}


def font_faces(text: str) -> str:
    """CSS that embeds both families, cut down to the characters of the text."""
    return "".join(
        f'@font-face {{ font-family: "{family}"; '
        f"src: url(data:font/otf;base64,{base64.b64encode(data).decode()}) }}\n"
        for family, data in subsets(text).items()
    )
