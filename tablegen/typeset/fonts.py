"""The books' own fonts, and which font sets a character: advance widths, and subsets."""

import base64
import functools
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any

import uharfbuzz

from tablegen.typeset.faces import (
    BOOK,
    LICENCE_NAME_IDS,
    Face,
    face_file,
    glyph_of,
    open_face,
    package_file,
)

__all__ = [
    "GREEK",
    "HAN",
    "HAN_SANS",
    "LATIN",
    "SHARED_PUNCTUATION",
    "advance",
    "characters_by_face",
    "embedded",
    "family_of",
    "font_and_glyph",
    "font_faces",
    "font_of",
    "glyph_numbers",
    "specimen",
    "subset",
    "subsets",
]

LATIN, HAN, GREEK = "Book Latin", "Book Han", "Book Greek"
HAN_SANS = "Book Subhead Han"
# A character of the text is set in the first that has it. The last adds polytonic Greek.
_TEXT_FAMILIES = (LATIN, HAN, GREEK)
_FILES = {
    LATIN: ("ziamath", "fonts/STIXTwoMath-Regular.ttf"),
    HAN: ("pylopdf_fonts_zh_cn", "NotoSerifSC-Regular.otf"),
    GREEK: ("fontpkg_cardo", "files/Cardo-Regular.ttf"),
    HAN_SANS: ("pylopdf_fonts_zh_cn", "NotoSansSC-Regular.otf"),
}
SHARED_PUNCTUATION = "“”‘’…·"
"""Narrow in the Latin font, and a full em in the Chinese one."""
# With what style sheets and MathML add.
_ALWAYS = "".join(map(chr, range(0x20, 0x7F))) + "‐—□√一"
# Kerning, and half-width Chinese punctuation.
_FEATURES = (b"kern", b"halt")


@functools.cache
def _font(family: str) -> Any:
    # HarfBuzz's own reader would trip on a Windows path that has Chinese in it.
    return uharfbuzz.Font(uharfbuzz.Face(uharfbuzz.Blob(package_file(*_FILES[family]))))


@functools.cache
def family_of(character: str) -> str | None:
    """The typeface that prints the character; None if none has it."""
    return next((f for f in _TEXT_FAMILIES if _font(f).get_nominal_glyph(ord(character))), None)


def _is_in(face: Face, character: str) -> bool:
    """Lines are padded with the Latin font's spaces, and barred with its bar, in any face."""
    is_padding = character.isspace() and character != " "
    if face == BOOK or is_padding or unicodedata.combining(character):
        return False
    return bool(glyph_of(character, face))


@functools.cache
def font_of(character: str, face: Face) -> str:
    """Name the font that prints the character: the face, or else one of the books' own."""
    return face.name if _is_in(face, character) else family_of(character) or LATIN


def font_and_glyph(character: str, face: Face) -> tuple[Any, int]:
    """Return the HarfBuzz font that prints the character, and its glyph there."""
    if _is_in(face, character):
        return open_face(face), glyph_of(character, face)
    font = _font(family_of(character) or HAN)
    return font, font.get_nominal_glyph(ord(character)) or 0


@functools.cache
def advance(character: str, face: Face = BOOK) -> float:
    """Its width in ems."""
    font, glyph = font_and_glyph(character, face)
    return float(font.get_glyph_h_advance(glyph) / font.face.upem)


def characters_by_face(texts: Iterable[tuple[Face, str]]) -> dict[Face, set[str]]:
    """Gather what each face besides the books' own has to print."""
    found: dict[Face, set[str]] = {}
    for face, text in texts:
        if face != BOOK:
            found.setdefault(face, {"0", " "}).update(text)
    return found


def _by_family(text: str) -> dict[str, list[str]]:
    characters = sorted(set(text + _ALWAYS))
    own = {family: [c for c in characters if family_of(c) == family] for family in _TEXT_FAMILIES}
    return {family: found for family, found in own.items() if found}


def specimen(text: str, faces: Iterable[Face] = ()) -> str:
    """HTML with one visible character in each font that `subsets` makes."""
    own = (next(c for c in found if not c.isspace()) for found in _by_family(text).values())
    others = (f'<span style="font-family:{face.name}">0</span>' for face in faces)
    return "".join([*own, *others])


def subsets(text: str, faces: Mapping[Face, set[str]] | None = None) -> dict[str, bytes]:
    """A font file for each family that the text needs and for each face, cut down to fit."""
    # A space is set in the font of its neighbours, so all need it.
    shared = {c for c in set(text + " ") if c.isspace() or c in SHARED_PUNCTUATION}
    files = {family: subset(family, [*own, *shared]) for family, own in _by_family(text).items()}
    for face, characters in (faces or {}).items():
        files[face.name] = face_file(face, (c for c in characters if _is_in(face, c)))
    return files


def subset(family: str, characters: Iterable[str]) -> bytes:
    """One of the books' own fonts, with these characters alone."""
    wanted = uharfbuzz.SubsetInput()
    wanted.unicode_set.update(map(ord, characters))
    wanted.name_id_set.update(LICENCE_NAME_IDS)
    wanted.layout_feature_tag_set.clear()
    wanted.layout_feature_tag_set.update(map(int.from_bytes, _FEATURES))
    # WeasyPrint writes glyph numbers where PDF expects CIDs, so the two must be the same.
    wanted.flags = uharfbuzz.SubsetFlags.NO_HINTING | uharfbuzz.SubsetFlags.CFF_IDENTITY_CHARSET
    return bytes(uharfbuzz.subset(_font(family).face, wanted).blob.data)


def glyph_numbers(font_file: bytes) -> dict[int, int]:
    """The glyph of each code point that a subset has."""
    font = uharfbuzz.Font(uharfbuzz.Face(uharfbuzz.Blob(font_file)))
    return {point: font.get_nominal_glyph(point) for point in font.face.unicodes}


def font_faces(text: str, faces: Mapping[Face, set[str]] | None = None) -> str:
    """CSS that embeds the families, cut down to the characters of the text."""
    return embedded(subsets(text, faces))


def embedded(files: Mapping[str, bytes]) -> str:
    """CSS that embeds each font file under the name of its family."""
    return "".join(
        f'@font-face {{ font-family: "{family}"; '
        f"src: url(data:font/otf;base64,{base64.b64encode(data).decode()}) }}\n"
        for family, data in files.items()
    )
