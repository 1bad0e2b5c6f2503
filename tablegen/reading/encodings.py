"""Which encoding a file is in: by its own mark or declaration, or by what makes most sense."""

import codecs
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from tablegen.errors import TablegenError

__all__ = ["Encoding", "guess_encoding", "marked_encoding", "named_encoding"]

_BOMS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    ("\ufeff".encode("gb18030"), "gb18030"),
]
_DECLARATION = re.compile(rb"<(?:\?xml|meta)[^>]{0,200}?(?:encoding|charset)=[\"']?([\w-]{1,20})")
# Programs that declare one of these write the larger code page that holds it.
_SUPERSETS = {"gb2312": "gb18030", "gbk": "gb18030", "big5": "cp950", "iso8859-1": "cp1252"}
_CHINESE = ("gb18030", "cp950")
_CODE_PAGES = (*_CHINESE, "cp1252", "cp1251", "mac-roman", "cp866", "koi8-r")
"""The likeliest first, which settles a tie."""
_SAMPLE_BYTES = 20_000
_LEAST_SENSE = 0.44

_EXPECTED = frozenset(
    "°′″’”‘“·．−－—–±Δδγ№，、。：；（）\u3000０１２３４５６７８９"
    "纬緯经經度分秒差坐座标標纵縱横橫区區表点點名号號北东東"
)
_ACCENTED = frozenset("àáâãäåçèéêëíîïñóôöøúüßÄÅÉÖØÜº\xa0")
_WORD = re.compile(r"(?:[^\W\d_]|[°±·№])+|[^\x00-\x7f]")
_RUSSIAN = re.compile(r"(?![ъыь])(?:[а-яё]{1,3}|(?=.*[аеёиоуыэюя])[а-яё]+)")


class Encoding(NamedTuple):
    name: str
    is_guess: bool = False
    is_mixed: bool = False
    """It is UTF-8 but for some lines, as when files are joined or a name is pasted in."""

    @property
    def notes(self) -> tuple[str, ...]:
        mixed = "UTF-8 mixed with " * self.is_mixed
        note = f"its encoding was guessed to be {mixed}{self.name}; "
        return (note + "if any text is garbled, name another with --encoding",) * self.is_guess

    def decode_line(self, line: bytes) -> str:
        if not self.is_mixed:
            return line.decode(self.name)
        text = line.decode("utf-8", "surrogateescape")
        if self.name in _CHINESE and re.search("[\udc80-\udcff]", text):
            return line.decode(self.name)
        return re.sub(
            "[\udc80-\udcff]+",
            lambda stray: stray[0].encode("utf-8", "surrogateescape").decode(self.name),
            text,
        )


def named_encoding(name: str) -> Encoding:
    """One that the user or the file names."""
    try:
        "".encode(name)  # Unlike a look-up, this refuses codecs that are not for text.
        found = codecs.lookup(name).name
    except (LookupError, ValueError):
        raise TablegenError(
            f"unknown encoding {name!r}; give one such as utf-8, gbk, big5, cp1251 or cp1252"
        ) from None
    return Encoding(_SUPERSETS.get(found, found))


def marked_encoding(opening: bytes) -> Encoding | None:
    """By a byte-order mark, or by the zero in every second byte of figures in UTF-16."""
    for bom, name in _BOMS:
        if opening.startswith(bom):
            return Encoding(name)
    even, odd = opening[0::2].count(0), opening[1::2].count(0)
    if max(even, odd) > max(len(opening) / 8, 4 * min(even, odd)):
        return Encoding("utf-16-be" if even > odd else "utf-16-le")
    return None


def guess_encoding(opening: bytes, lines: Iterable[bytes]) -> Encoding | None:
    """From the file's first bytes, and all its lines that are not ASCII. None if nothing fits."""
    sound, unsound = _samples(lines)
    if not unsound:
        is_chinese = _is_chinese_by_chance(b"".join(sound))
        return Encoding("gb18030", is_guess=True) if is_chinese else Encoding("utf-8")
    if declared := _declared(opening, sound + unsound):
        return declared
    # A table has too few words for a statistical detector, so its usual characters decide first.
    candidates = [Encoding(name, True, mixed) for mixed in (False, True) for name in _CODE_PAGES]
    sense = {encoding: _sense(encoding, sound + unsound) for encoding in candidates}
    best = max(sense, key=sense.__getitem__)
    if sense[best] >= _LEAST_SENSE:
        return best
    from charset_normalizer import from_bytes

    found = from_bytes(b"".join(sound + unsound)).best()
    return Encoding(found.encoding, is_guess=True) if found else best if sense[best] > 0 else None


def _samples(lines: Iterable[bytes]) -> tuple[list[bytes], list[bytes]]:
    """The first lines that are UTF-8, and the first that are not."""
    samples: dict[bool, list[bytes]] = {True: [], False: []}
    sizes = {True: 0, False: 0}
    for line in lines:
        is_sound = _reads_as("utf-8", line)
        if sizes[is_sound] < _SAMPLE_BYTES:
            samples[is_sound].append(line)
            sizes[is_sound] += len(line)
        elif not is_sound:
            break
    return samples[True], samples[False]


def _reads_as(name: str, data: bytes) -> bool:
    """A last character that is cut short counts for it, and is reported when it is decoded."""
    try:
        codecs.getincrementaldecoder(name)().decode(data)
    except UnicodeError:
        return False
    return True


def _declared(opening: bytes, lines: Sequence[bytes]) -> Encoding | None:
    found = _DECLARATION.search(opening)
    try:
        encoding = named_encoding(found[1].decode()) if found else None
    except TablegenError:
        return None
    return encoding if encoding and _reads_as(encoding.name, b"".join(lines)) else None


def _is_chinese_by_chance(data: bytes) -> bool:
    """泰山 in GBK is sound UTF-8 too, but there it is phonetic signs or a jumble of scripts."""
    text = data.decode("utf-8", "ignore")
    if re.search("[^\0-\u07ff]", text) or not _reads_as("gb2312", data):
        return False
    for word in re.findall(r"(?<![\w\x80-\u07ff])[\x80-\u07ff]+(?![A-Za-z\x80-\u07ff])", text):
        scripts = {unicodedata.name(c, "?").split()[0] for c in word if c.isalpha()}
        if len(scripts) > 1 or (len(word) > 1 and re.search("[\u0180-\u036f]", word)):
            return True
    return False


def _sense(encoding: Encoding, lines: Sequence[bytes]) -> float:
    """How like a table's words the lines are when read so: about 1 for the right encoding."""
    try:
        text = "".join(map(encoding.decode_line, lines))
    except UnicodeError:
        return -1
    weights = [_weight(c, word) for word in _WORD.findall(text) for c in word if not c.isascii()]
    return sum(weights) / max(len(weights), 1)


def _weight(character: str, word: str) -> float:
    if character in _EXPECTED:
        # Half of a Chinese character, read alone, is often a sign among accented letters.
        return 0 if re.search("[À-ÿЁ-ё]", word) else 2
    if _RUSSIAN.fullmatch(word.lower()):
        # Capitals alone are what Chinese, or another Cyrillic code page, turns into.
        usual = 0.95 if word.islower() or word.istitle() else 0.82 * word.isupper()
        is_rare = len(word) < 3 or character.lower() in "жфхцчшщъэю"
        return 0.7 * usual if is_rare else usual
    if character in _ACCENTED:
        return 0.9 * (bool(re.search("[A-Za-z]", word)) or len(word) == 1)
    if not "\u4e00" <= character <= "\u9fff":
        return 0
    if re.search(f"[a-z]{character}|{character}[a-z]", word):
        return 0.3
    # Both standards put their frequent characters first.
    simplified = character.encode("gb2312", "ignore")
    traditional = character.encode("big5", "ignore")
    if simplified:
        return 1 if b"\xb0" <= simplified < b"\xd8" else 0.7
    return 0.9 if b"\xa4" <= traditional < b"\xc7" else 0.2
