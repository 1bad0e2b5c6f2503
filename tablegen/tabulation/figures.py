"""The grammar of a printed figure: its sign, digits, point, marks and power of ten.

Every figure of a table goes through `parse_figure`; for answers in review, see `report.answers`. It
takes a figure as it was typed or recognised, slips and all, and says what is wrong with it. What a
figure alone leaves open, such as its leading digits, is settled by its column: see `column_values`.
"""

import functools
import re
import unicodedata
from fractions import Fraction
from typing import NamedTuple

from tablegen.language import N_, _

__all__ = [
    "BAR",
    "DEGREE_MARKS",
    "TWO_POINTS",
    "VULGAR_FRACTIONS",
    "WORD",
    "Figure",
    "in_places",
    "normalise",
    "parse_figure",
]

BAR = "\u0305"
DEGREE_MARKS = "°′″‴⁗"
VULGAR_FRACTIONS = {"½": "5", "¼": "25", "¾": "75", "⅛": "125", "⅜": "375", "⅝": "625", "⅞": "875"}
"""Each with its decimals."""

_LONGEST = 200
_VARIANTS = str.maketrans(
    {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}  # Full-width forms.
    | dict.fromkeys("·•∙⋅・‧。٫", ".")
    | dict.fromkeys("−–—‐‑‒﹣", "-")
    | dict.fromkeys("º˚度ʰ", "°")
    | dict.fromkeys("′’‘´ʹ分ᵐ", "'")
    | dict.fromkeys("″”“〃ʺ秒ˢ", '"')
    | dict.fromkeys("∗⁎", "*")
    | dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\xad$", "")
    | {"\u0304": BAR, "⁄": "/"}
)
_LATEX_MARK = re.compile(r"\^\{?\\circ\}?|\^\{?\\prime\s*\\prime\}?|\^\{?\\prime\}?|\\[,; ]")
_LATEX_BAR = re.compile(r"\\(?:bar|overline) ?(?:\{(\d+)\}|(\d))")
_LOOK_ALIKES = str.maketrans("OoDQ〇ОоlIi|!ZzSsGbBgq", "000000011111225566899")
_FROM_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+", " ^{}")
_TO_PRIMES = str.maketrans("'\"", "′″")

_PLAIN = re.compile(r"(-?)(([0-9]+(?: [0-9]{3})*)(?:\.([0-9]+))?)")
_PLAIN_ANGLE = re.compile(r"([0-9]+)° ?([0-9]{1,2})['′](?:([0-9]{1,2})(?:''|″))?")
_LEADERS = re.compile(r"^(?!- ?\. ?[0-9])(?:[-._…] ?){2,}|(?: ?[-._…]){2,}$|^'(?=[-\d])")
_RAISED_POINT = re.compile(r"^[^·.,]*·[0-9]{3,}[.,][0-9]|[0-9][.,][0-9]{3}·(?!10[\^⁰¹²³⁴-⁹⁻⁺])")
_EXPONENT = r"(?P<power>[-+⁻⁺]? ?[0-9⁰¹²³⁴-⁹]{1,3})"
_MANTISSA = rf"(?P<mantissa>.*\d{BAR}?\.?)"
_POWERS = {
    # OCR often loses or misreads the first parenthesis.
    "before": re.compile(rf"(?:\(|\S? ?(?=-)|(?=\d\))) ?{_EXPONENT} ?\) ?(?P<mantissa>.*\d.*)"),
    "after": re.compile(rf"{_MANTISSA} ?\( ?{_EXPONENT} ?\)"),
    # Line printers also wrote 1.234D-03, and 1.234-03.
    "E": re.compile(rf"{_MANTISSA}(?: ?[DE]|(?<=\.\d{{3}})|(?<=\d{{4}}))(?=[-+]\d\d){_EXPONENT}"),
    "e": re.compile(rf"{_MANTISSA} ?[eE]{_EXPONENT}"),
    "times": re.compile(rf"{_MANTISSA} ?[×x*.] ?10(?=[\^⁰¹²³⁴-⁹⁻⁺])\^?\{{?{_EXPONENT} ?[)}}]?"),
}
_FRACTION_DECIMALS = VULGAR_FRACTIONS | {
    f"{Fraction(f'0.{decimals}')}": decimals for decimals in VULGAR_FRACTIONS.values()
}
_REPEATED_DIGIT = re.compile(r"(?<=[.,])([09])([²³⁴-⁹₂-₉])(?= ?[0-9])")
_VULGAR = re.compile(rf"([0-9]*) ?([{''.join(VULGAR_FRACTIONS)}]|(?<![0-9])[1357]/[248])(°?)")
_HOURS = re.compile(r"(?:(\d+(?:[.,]\d+)?)h ?)?(?:(\d+(?:[.,]\d+)?)m ?)?(?:(\d+(?:[.,]\d+)?)s)?")
_SECONDS = re.compile(r"[0-5]?[0-9](?:[.,][0-9]+)?s")
_SEMICOLON = re.compile(r"[0-9]+ ?; ?[0-9]{1,2}(?: ?, ?[0-9]{1,2})*")
_MARKED_PLACE = re.compile(r"([0-9]+)(?:\.([0-9]+))? ?([°′″‴⁗:]?) ?")
_MARK_OVER_POINT = re.compile(r"([°′″‴⁗])(\.[0-9]+)$|(″)([0-9]+)$")
_SPECK_AFTER_MARK = re.compile(r"(?<=[°′])\.(?= ?[0-9]{1,2}[′″])")
_THOUSANDS = re.compile(r"(?!0[.,])[0-9]{1,3}(?:([.,]) ?[0-9]{3})(?:\1 ?[0-9]{3})*")
_NOT_OF_A_FIGURE = re.compile(r"""[^0-9 .,°'":‴⁗]""")


class Figure(NamedTuple):
    """What one figure shows, before it is known which entry it stands for."""

    digits: str
    """All of them, with look-alike letters replaced, and sexagesimal places two digits wide."""
    number: int
    """The digits as a whole number."""
    key: str
    """The digits less the zeros at both ends, which no change of unit alters."""
    negative: bool = False
    decimals: int | None = None
    """How many digits follow the point; None where there is no point."""
    signed: bool = False
    """It has a plus or a minus."""
    body: str = ""
    """Its digits with the spaces, points and marks between them."""
    comma: bool = False
    """Its one comma has three digits after it, and may be a point or not."""
    marks: str = ""
    """Its run of `DEGREE_MARKS`, which stand for hours too; ";" for 0;31,25; "?" for a stray."""
    sixtieths: int = 0
    """How many sexagesimal places follow the first."""
    power: int | None = None
    power_style: str = ""
    """As `Notation.power` names it."""
    parentheses: bool = False
    carry: str = ""
    """The "star" or "bar" by which a short figure says that its leading digits have changed."""
    barred: bool = False
    """Its whole part has a bar: it is the negative characteristic of a logarithm."""
    flaw: str = ""
    """Why it cannot be taken as it stands, in English."""
    letter: str = ""
    """Its first character that is no part of a figure."""

    @property
    def fault(self) -> str:
        """The flaw, in the current language."""
        return _(self.flaw).format(letter=self.letter) if self.flaw else ""

    @property
    def has_stray_mark(self) -> bool:
        """Whether its marks rule out a decimal number. One mark alone may name the unit."""
        return self.marks == "?" or bool(self.sixtieths or (self.marks and self.letter))

    @property
    def places(self) -> list[int]:
        """The whole part, or each sexagesimal place of it."""
        rest, places = self.number // 10 ** (self.decimals or 0), []
        for _place in range(self.sixtieths):
            rest, place = divmod(rest, 100)
            places.append(place)
        return [rest, *reversed(places)]

    @property
    def units(self) -> int:
        """Its value as a count of its own last place."""
        size = self.number
        if self.sixtieths or self.barred:
            scale = 10 ** (self.decimals or 0)
            whole = functools.reduce(lambda total, place: 60 * total + place, self.places)
            size = (-whole if self.barred else whole) * scale + self.number % scale
        return -size if self.negative else size

    @property
    def last_place(self) -> Fraction:
        """What one unit of its last digit is worth. Marked places are reckoned in seconds."""
        if self.marks == ";":
            return Fraction(60) ** -self.sixtieths
        place = Fraction(10) ** ((self.power or 0) - (self.decimals or 0))
        if self.marks in ("", "?"):
            return place
        return place * Fraction(60) ** (2 - DEGREE_MARKS.index(self.marks[-1]))

    @property
    def value(self) -> Fraction:
        return self.units * self.last_place

    def with_digits(self, digits: str, decimals: int | None) -> "Figure":
        """The same figure with other digits, or with its point elsewhere."""
        key = digits.strip("0") or "0"
        return self._replace(
            digits=digits, number=int(digits), key=key, decimals=decimals or None, comma=False
        )


WORD = Figure("", -1, "", flaw=N_("it is not a figure"))
TWO_POINTS = N_("it has two points")


def normalise(text: str) -> str:
    """The text with one form for each kind of digit, point, minus and mark. Primes are ASCII."""
    if "\\" in text:
        text = _LATEX_BAR.sub(lambda bar: "".join(d + BAR for d in bar[1] or bar[2]), text)
        text = _LATEX_MARK.sub(_latex_mark, text)
    return text.translate(_VARIANTS).replace("'''", "‴").replace("''", '"')


def _latex_mark(found: re.Match[str]) -> str:
    return "°" if "circ" in found[0] else "'" * found[0].count("prime")


@functools.lru_cache(maxsize=100_000)
def parse_figure(text: str, point: str = "") -> Figure | None:
    """Read one figure. Return None for a word, or for nothing but rules and leaders.

    Where the decimal `point` is given, the other of "." and "," can only part groups of digits.
    Otherwise 1,234 is a thousand and more, and 1.234 is not.
    """
    if len(text) > _LONGEST:
        return None
    # Nearly all figures take one of these two short cuts.
    if point in ("", ".") and (plain := _PLAIN.fullmatch(text)):
        minus, body, whole, fraction = plain.groups("")
        return _figure(whole.replace(" ", ""), fraction, body, negative=bool(minus))
    if angle := _PLAIN_ANGLE.fullmatch(text):
        places = [place for place in angle.groups() if place]
        return _sexagesimal(places, "", DEGREE_MARKS[: len(places)], text)

    if point == "·" or _RAISED_POINT.search(text.replace(BAR, "")):
        # A raised point leaves both of the others free to part groups.
        text, point = text.replace(".", ","), "."
    text = _LEADERS.sub("", " ".join(normalise(text).split())).strip()
    parentheses = text[:1] + text[-1:] == "()" and not _POWERS["before"].fullmatch(text)
    if parentheses:
        text = text[1:-1].strip()
    text, power, power_style = _split_power(_REPEATED_DIGIT.sub(_written_out, text))
    sign = text[0] if text.startswith(("-", "+", "±")) else ""
    figure = _unsigned(text.removeprefix(sign).lstrip(), point)
    return figure and figure._replace(
        negative=sign == "-",
        signed=bool(sign),
        power=power,
        power_style=power_style,
        parentheses=parentheses,
    )


def in_places(figure: Figure, marks: str) -> Figure:
    """Read a figure whose marks are left out or garbled, such as 2 01.9, as sexagesimal places.

    Its last place is the last of `marks`. It is returned as it is if it has no such places.
    """
    whole, _point, fraction = figure.body.replace(",", ".").partition(".")
    if marks == ";":
        whole, fraction = figure.body, ""
    places = re.findall("[0-9]+", whole)
    fits = marks == ";" or len(places) <= len(marks)
    if not (places and fits) or "." in fraction or any(len(place) > 2 for place in places[1:]):
        return figure
    read = _sexagesimal(places, re.sub("[^0-9]", "", fraction), marks[-len(places) :], figure.body)
    return figure.with_digits(read.digits, read.decimals)._replace(
        marks=read.marks,
        sixtieths=read.sixtieths,
        flaw="" if figure.flaw == TWO_POINTS else figure.flaw,
    )


def _figure(whole: str, fraction: str, body: str, negative: bool = False) -> Figure:
    digits = whole + fraction
    key = digits.strip("0") or "0"
    return Figure(digits, int(digits or -1), key, negative, len(fraction) or None, negative, body)


def _written_out(found: re.Match[str]) -> str:
    """Statistical tables print .0³135 for .000135, and .9⁴683 for .9999683."""
    return found[1] * unicodedata.digit(found[2])


def _split_power(text: str) -> tuple[str, int | None, str]:
    """Return the mantissa, the power of ten, and the style in which that is written."""
    if re.search(r"[)eED^⁰¹²³⁴-⁹]|\.\d+[-+]\d\d$", text):
        # The sign may stand in front of the power.
        text = re.sub(r"^([-+])(\([-+ \d]+\)) ?(?=\d)", r"\2\1", text)
        for style, pattern in _POWERS.items():
            if found := pattern.fullmatch(text):
                return found["mantissa"], int(found["power"].translate(_FROM_SUPERSCRIPTS)), style
    return text, None, ""


def _unsigned(text: str, point: str) -> Figure | None:
    """Read what is left when the sign and the power of ten are taken off."""
    if text.startswith("*"):
        figure = _unsigned(text.lstrip(" *"), point)
        return figure and figure._replace(carry="star")
    if BAR in text:
        return _with_bars(text, point)
    if (vulgar := _VULGAR.fullmatch(text)) and vulgar[2] in _FRACTION_DECIMALS:
        figure = _figure(vulgar[1] or "0", _FRACTION_DECIMALS[vulgar[2]], text)
        return figure._replace(marks=vulgar[3])
    if _SEMICOLON.fullmatch(text):
        return _sexagesimal(re.findall("[0-9]+", text), "", ";", text)
    if _HOURS.fullmatch(text) and (re.search("[hm]", text) or _SECONDS.fullmatch(text)):
        figure = _angle(text.translate(str.maketrans("hms", "°'\"")))
        # Outside a column of times, a lone s is a misread 5.
        return figure._replace(letter="s") if figure.marks == "″" else figure
    return _with_letters_replaced(text, point)


def _with_bars(text: str, point: str) -> Figure | None:
    """A bar is the minus of a characteristic, or the mark of a carry, or else a flaw."""
    figure = _unsigned(text.replace(BAR, ""), point)
    if not figure:
        return None
    begins_with_bars = re.fullmatch(rf"(?:[0-9]{BAR}[ .,]*)+[^{BAR}]+", text)
    if begins_with_bars and figure.decimals == len(figure.digits) - text.count(BAR):
        return figure._replace(barred=True)
    if re.fullmatch(rf"[0-9]{BAR}[^{BAR}]*", text):
        return figure._replace(carry="bar")
    return figure._replace(flaw=figure.flaw or N_("it has a bar over a digit"))


def _with_letters_replaced(text: str, point: str) -> Figure | None:
    """Read a figure that may have letters in it, as OCR gives O for 0. Any letter is a flaw."""
    replaced = text.translate(_LOOK_ALIKES)
    look_alikes = [old for old, new in zip(text, replaced, strict=True) if old != new]
    others = _NOT_OF_A_FIGURE.findall(replaced)
    if not _is_mostly_digits(text, look_alikes, others):
        return None
    body = _NOT_OF_A_FIGURE.sub("", replaced).strip()
    figure = _angle(body) if re.search("""[°'":‴⁗]""", body) else _decimal(body, point)
    letters = [*look_alikes, *others]
    if letters == ["?"]:
        return figure._replace(flaw=N_("it is marked as doubtful"), letter="?")
    if letters:
        return figure._replace(flaw=N_("it has '{letter}' among its digits"), letter=letters[0])
    return figure


def _is_mostly_digits(text: str, look_alikes: list[str], others: list[str]) -> bool:
    if digits := len(re.findall("[0-9]", text)):
        return len(others) + len(look_alikes) / 2 <= digits
    return bool(look_alikes) and not others and set(look_alikes) <= set("OolI")


def _sexagesimal(places: list[str], fraction: str, marks: str, body: str) -> Figure:
    whole = places[0] + "".join(place.zfill(2) for place in places[1:])
    figure = _figure(whole, fraction, body)
    if any(len(place) > 2 for place in places[1:]):
        return figure._replace(marks="?")
    return figure._replace(marks=marks, sixtieths=len(places) - 1)


def _angle(body: str) -> Figure:
    """Read places with their marks. The last mark may be left out, or stand over the point."""
    if re.fullmatch(r"\d{1,3}(?:'\d{3})+(?:[.,]\d+)?", body):
        return _decimal(body.replace("'", " "), "")  # The Swiss way of marking thousands.
    text = _SPECK_AFTER_MARK.sub("", body.replace(",", ".").translate(_TO_PRIMES))
    text = _MARK_OVER_POINT.sub(_mark_after_decimals, text)
    parts = _MARKED_PLACE.findall(text)
    is_whole = parts and not _MARKED_PLACE.sub("", text)
    if is_whole and not any(fraction for _place, fraction, _mark in parts[:-1]):
        printed = [mark for _place, _fraction, mark in parts]
        first = max(DEGREE_MARKS.find(printed[0]), 0)
        marks = DEGREE_MARKS[first : first + len(parts)]
        agree = all(own in (mark, ":") for own, mark in zip(printed[:-1], marks, strict=False))
        if agree and len(marks) == len(parts) and printed[-1] in (marks[-1], ":", ""):
            return _sexagesimal([part[0] for part in parts], parts[-1][1], marks, body)
    return _decimal(re.sub("""[°'":‴⁗]""", "", body), "")._replace(marks="?", body=body)


def _mark_after_decimals(found: re.Match[str]) -> str:
    """Both 42″.017 and 42″017 become 42.017″."""
    return found[2] + found[1] if found[1] else f".{found[4]}{found[3]}"


def _decimal(body: str, point: str) -> Figure:
    if not point and re.fullmatch(r"[1-9]\d{0,2},\d{3}", body):
        return _figure(body.replace(",", ""), "", body)._replace(comma=True)
    separator = {".": ",", ",": "."}[point] if point else _group_separator(body)
    digits = body.replace(separator, "").replace(" ", "").removesuffix(".")
    *before, last = re.split("[.,]", digits)
    if not before:
        return _figure(last, "", body)
    figure = _figure("".join(before), last, body)
    return figure._replace(flaw=TWO_POINTS) if len(before) > 1 else figure


def _group_separator(body: str) -> str:
    """Which of the comma and the point parts groups of digits, where the figure itself shows it."""
    if re.fullmatch(r"[0-9]+(?:, ?[0-9]{3,}){2,}", body):
        return ","  # Points alone, as in 1.234.567, may as well be a slip.
    readings = [
        (*body.split(point), separator)
        for point, separator in (".,", ",.")
        if body.count(point) == 1 and separator in body
    ]
    for whole, _fraction, separator in readings:
        if _THOUSANDS.fullmatch(whole.strip()):
            return separator
    for whole, fraction, separator in readings:
        groups = [len(group.strip()) for group in fraction.split(separator)]
        if separator not in whole and min(groups[:-1]) >= 3 and groups[-1]:
            return separator  # As in 0.30102,99957.
    return " "
