"""One figure as somebody copied it, slips and all, before it is known which entry it stands for."""

import functools
import re
from typing import NamedTuple

from tablegen.language import N_, _
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.notation import BAR

__all__ = ["WORD", "Figure", "cell_digits", "cell_point", "normalise", "parse_figure"]

_SAME = str.maketrans(
    {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}
    | dict.fromkeys("·•∙⋅・‧。٫", ".")
    | dict.fromkeys("−–—‐‑‒﹣", "-")
    | dict.fromkeys("º˚度ʰ", "°")
    | dict.fromkeys("′’‘´ʹ分ᵐ", "'")
    | dict.fromkeys("″”“〃ʺ秒ˢ", '"')
    | dict.fromkeys(f"\u200b\u200c\u200d\u200e\u200f\u2060\xad${BAR}", "")
)
_LATEX = re.compile(r"\^\{?\\circ\}?|\^\{?\\prime\s*\\prime\}?|\^\{?\\prime\}?|\\[,; ]")
_LOOK_ALIKES = str.maketrans("OoDQ〇ОоlIi|!ZzSsGbBgq", "000000011111225566899")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+", " ^{}")
_PLAIN = re.compile(r"(-?)([0-9]+(?: [0-9]{3})*)(?:\.([0-9]+))?")
_PLAIN_ANGLE = re.compile(r"([0-9]+)° ?([0-9]{1,2})['′](?:([0-9]{1,2})(?:''|″))?")
_LEADERS = re.compile(r"^(?:[-._…] ?){2,}|(?: ?[-._…]){2,}$|^'(?=[-\d])")
# OCR often loses or misreads the first parenthesis.
_POWER_BEFORE = re.compile(
    r"(?:\(|\S? ?(?=-)|(?=\d\))) ?(?P<power>[-+]? ?\d{1,3}) ?\) ?(?P<rest>.*\d.*)"
)
_POWER_AFTER = re.compile(
    r"(?P<rest>.*\d\.?) ?(?:\((?=.*\)$) ?|[eE]|[×x*.] ?10(?=[\^⁰¹²³⁴-⁹⁻⁺])\^?\{?)"
    r"(?P<power>[-+⁻⁺]? ?[\d⁰¹²³⁴-⁹]{1,3}) ?[)}]?"
)
_HOURS = re.compile(r"(?:(\d+)h ?)?(\d\d?)m(?: ?(\d\d?(?:\.\d+)?)s)?")
_SIXTIES = re.compile(
    r"\d+ ?; ?\d\d?(?: ?, ?\d\d?)*|\d+[°'\"](?: ?\d\d?[\"'])* ?\d\d?‴(?: ?\d\d?⁗)?"
)
_ANGLE = re.compile(
    r"""(?:(\d+) ?[°:] ?)?(?:(\d+) ?(?:[':] ?|$))?(?:(\d+)(?:"?\.(\d+)|"(\d+))? ?"?)?"""
)
_DECIMAL_PLACE = re.compile(r"""(?:(\d+) ?° ?)?(\d+)(?:\.(\d+) ?(['°])|(['°])\.(\d+))""")
_LONGEST = 80


class Figure(NamedTuple):
    digits: str
    """All of them, with look-alike letters replaced, and sexagesimal places two digits wide."""
    number: int
    """The digits as a whole number."""
    key: str
    """The digits less the zeros at both ends, which no change of unit alters."""
    negative: bool = False
    decimals: int | None = None
    """None where there is no point."""
    comma: bool = False
    """Its one comma has three digits after it, and may be a point or not."""
    marks: str = ""
    """Those of ° ' " that it has; ";" for other sexagesimal places, and "?" for a stray mark."""
    flaw: str = ""
    """Why it cannot be taken as it stands."""
    power: int | None = None
    signed: bool = False
    """It has a plus or a minus."""
    letter: str = ""
    """The first that is no digit."""

    @property
    def fault(self) -> str:
        """The flaw, in the language in hand."""
        return _(self.flaw).format(letter=self.letter) if self.flaw else ""


WORD = Figure("", -1, "", flaw=N_("it is not a figure"))


def cell_digits(cell: Cell) -> str:
    """An entry's digits, as a Figure has them."""
    notation, size = cell.notation, abs(cell.units)
    if notation.sexagesimal:
        count, scale = (
            (len(notation.marks) - 1, cell.decimals) if notation.marks else (cell.decimals, 0)
        )
        size, fraction = divmod(size, 10**scale)
        digits = str(fraction).zfill(scale) if scale else ""
        for _place in range(count):
            size, place = divmod(size, 60)
            digits = f"{place:02}{digits}"
        return f"{size}{digits}"
    if cell.decimals < 0 and not notation.power:
        return str(size * 10**-cell.decimals)
    return str(size).zfill(cell_point(cell) + 1)


def cell_point(cell: Cell) -> int:
    """How many of an entry's digits are printed after a point."""
    notation = cell.notation
    if notation.whole_units or notation.sexagesimal == ";":
        return 0
    if notation.power and cell.units:
        return len(str(abs(cell.units))) - 1
    return max(cell.decimals, 0)


def normalise(text: str) -> str:
    """One kind of digit, point, minus and mark."""
    if "\\" in text:
        text = _LATEX.sub(lambda m: "°" if "circ" in m[0] else "'" * m[0].count("prime"), text)
    return text.translate(_SAME).replace("''", '"')


def _figure(whole: str, fraction: str = "", negative: bool = False) -> Figure:
    digits = whole + fraction
    key = digits.strip("0") or "0"
    return Figure(digits, int(digits or -1), key, negative, len(fraction) or None, signed=negative)


@functools.lru_cache(maxsize=100_000)
def parse_figure(text: str) -> Figure | None:
    """None for a word, or for nothing but rules and leaders."""
    if len(text) > _LONGEST:
        return None
    if plain := _PLAIN.fullmatch(text):
        return _figure(plain[2].replace(" ", ""), plain[3] or "", bool(plain[1]))
    if angle := _PLAIN_ANGLE.fullmatch(text):
        return _places([part for part in angle.groups() if part], "", "°'\""[: angle.lastindex])
    text = _LEADERS.sub("", " ".join(normalise(text).split())).strip()
    if text.startswith("(") and text.endswith(")") and not _POWER_BEFORE.fullmatch(text):
        text = text[1:-1].strip()
    power = None
    if found := _POWER_BEFORE.fullmatch(text) or _POWER_AFTER.fullmatch(text):
        text, power = found["rest"], int(found["power"].translate(_RAISED))
    sign = text[0] if text.startswith(("-", "+", "±")) else ""
    body = text.removeprefix(sign).lstrip(" *")
    if hours := _HOURS.fullmatch(body):
        body = "".join(
            part + mark for part, mark in zip(hours.groups(), "°'\"", strict=True) if part
        )
    figure = _sixties(body) if _SIXTIES.fullmatch(body) else _repaired(body)
    return figure and figure._replace(negative=sign == "-", power=power, signed=bool(sign))


def _repaired(text: str) -> Figure | None:
    repaired = text.translate(_LOOK_ALIKES)
    strange = re.findall(r"""[^0-9 .,°'":]""", repaired)
    true_digits = len(re.findall("[0-9]", text))
    letters = [before for before, after in zip(text, repaired, strict=True) if before != after]
    if not true_digits and (strange or not letters or set(letters) - set("OolI")):
        return None
    if true_digits and len(strange) + len(letters) / 2 > true_digits:
        return None
    clean = re.sub(r"""[^0-9 .,°'":]""", "", repaired).strip()
    figure = _angle(clean) if re.search("""[°'":]""", clean) else _number(clean)
    if odd := [*letters, *strange]:
        flaw = N_("it has '{letter}' among its digits")
        return figure._replace(
            flaw=N_("it is marked as doubtful") if odd == ["?"] else flaw, letter=odd[0]
        )
    return figure


def _places(places: list[str], fraction: str, marks: str) -> Figure:
    if any(len(place) > 2 for place in places[1:]):
        marks = "?"
    whole = places[0] + "".join(place.zfill(2) for place in places[1:])
    return _figure(whole, fraction)._replace(marks=marks)


def _sixties(text: str) -> Figure:
    return _places(re.findall(r"\d+", text), "", ";")


def _angle(text: str) -> Figure:
    if re.fullmatch(r"\d{1,3}(?:'\d{3})+(?:[.,]\d+)?", text):
        return _number(text.replace("'", " "))
    if found := _DECIMAL_PLACE.fullmatch(text.replace(",", ".")):
        marks = "°" * bool(found[1]) + (found[4] or found[5])
        return _places([part for part in found.groups()[:2] if part], found[3] or found[6], marks)
    if found := _ANGLE.fullmatch(text.replace(",", ".")):
        marks = "".join(mark for mark, part in zip("°'\"", found.groups(), strict=False) if part)
        places = [part for part in found.groups()[:3] if part] or ["0"]
        return _places(places, found[4] or found[5] or "", marks)
    return _number(re.sub("""[°'":]""", "", text))._replace(marks="?")


def _number(text: str) -> Figure:
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
        return _figure(text.replace(",", ""))._replace(comma=True)
    if re.fullmatch(r"\d{1,3}(?:, ?\d{3})+\.[\d ]*|\d{1,3}(?:, ?\d{3}){2,}", text):
        text = text.replace(",", "")
    elif re.fullmatch(r"\d{1,3}(?:\.\d{3})+,\d*", text):
        text = text.replace(".", "")
    *before, last = re.split("[.,]", text.replace(" ", "").removesuffix("."))
    if not before:
        return _figure(last)
    return _figure("".join(before), last)._replace(flaw=N_("it has two points") * (len(before) > 1))
