"""Bytes to text."""

import codecs
import re
from collections import Counter

from tablegen.errors import TablegenError

__all__ = ["CUT_SHORT", "decode"]

CUT_SHORT = "the file is cut short; copy or save it again"
_BOMS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    ("\ufeff".encode("gb18030"), "gb18030"),
]
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_EXPECTED = frozenset(
    "°′″’”‘“·．−－—–±Δδγ，、。：；（）\u3000\xa0０１２３４５６７８９"
    "纬緯经經度分秒差坐座标標纵縱横橫区區表点點名号號北东東"
)
_BINARY = "this is not text or a workbook; save it as CSV, plain text or xlsx"


def decode(data: bytes) -> str:
    """The text, by its byte-order mark or else by the encoding in which it makes most sense."""
    marked = next((name for bom, name in _BOMS if data.startswith(bom)), None) or _wide(data)
    text = _strictly(data, marked or "utf-8")
    if text is None and marked:
        raise TablegenError(f"its {marked.removesuffix('-sig')} is damaged; save it again as UTF-8")
    if text is None and b"\0" not in data:
        text = _legacy(data)
    if text is None or "\0" in text or len(_CONTROLS.findall(text)) > 2 + len(text) / 50:
        raise TablegenError(_BINARY)
    # Joined files have a mark at each seam, and DOS ended a file with Ctrl-Z.
    return text.replace("\ufeff", "").rstrip("\x1a")


def _wide(data: bytes) -> str | None:
    """UTF-16 with no mark: figures make every second byte zero."""
    even, odd = data[0:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) > max(min(len(data), 4000) / 8, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _strictly(data: bytes, encoding: str) -> str | None:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        text = decoder.decode(data)
    except UnicodeError:
        return None
    if decoder.getstate()[0]:
        raise TablegenError(f"it ends in the middle of a character: {CUT_SHORT}")
    return text


def _legacy(data: bytes) -> str | None:
    # A table has too few words for a statistical detector, so its usual characters decide first.
    readings = []
    for encoding in ("gb18030", "cp950", "cp1252", "mac-roman"):
        try:
            text = data.decode(encoding)
        except UnicodeError:
            continue
        readings.append((_plausibility(text, encoding), text))
    score, text = max(readings, key=lambda reading: reading[0])
    if score >= 0.7:
        return text
    from charset_normalizer import from_bytes

    best = from_bytes(data).best()
    return str(best) if best else None


def _plausibility(text: str, encoding: str) -> float:
    def weight(character: str) -> float:
        if character in _EXPECTED:
            return 2
        if encoding in ("cp1252", "mac-roman"):
            return 0.8 * (character in "àáâãäåçèéêëíîïñóôöøúüßÄÅÉÖØÜº")
        # Both standards put their frequent characters first.
        simplified = character.encode("gb2312", "ignore")
        traditional = character.encode("big5", "ignore")
        return b"\xb0" <= simplified < b"\xd8" or b"\xa4" <= traditional < b"\xc7"

    counts = Counter(re.sub(r"[\x00-\x7f]+", "", text))
    return sum(weight(c) * count for c, count in counts.items()) / max(counts.total(), 1)
