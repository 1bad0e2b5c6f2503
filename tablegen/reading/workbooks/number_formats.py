"""What a spreadsheet shows for a number, by the format codes of ECMA-376, part 1, 18.8.31.

Marks between thousands are left out: they come from the viewer's system, not from the file.
"""

import functools
import math
import operator
import re
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from typing import NamedTuple

__all__ = ["BUILT_IN", "GENERAL", "hides_text", "in_full", "is_time", "shown"]

GENERAL = "General"
_DATE = "yyyy-mm-dd"
BUILT_IN = {
    **dict.fromkeys([*range(14, 18), 22, *range(27, 32), 36, *range(50, 59)], _DATE),
    **dict.fromkeys([18, 19, *range(32, 36)], "h:mm:ss AM/PM"),
    **dict.fromkeys([1, 3, 5, 6, 37, 38, 41, 42], "0"),
    **dict.fromkeys([2, 4, 7, 8, 39, 40, 43, 44], "0.00"),
    9: "0%",
    10: "0.00%",
    11: "0.00E+00",
    12: "# ?/?",
    13: "# ??/??",
    48: "##0.0E+0",
    20: "h:mm",
    21: "h:mm:ss",
    45: "mm:ss",
    46: "[h]:mm:ss",
    47: "mm:ss.0",
}
"""By number. How dates, money and debts are written is left to the viewer's system too."""

_TOKEN = re.compile(
    r"""(?isx) "(?P<quoted>[^"]*)"? | \\(?P<escaped>.) | (?P<space>[_*].)
    | \[(?P<test>[<>=]{1,2}\s*-?\d*\.?\d+)\] | \[(?P<elapsed>h+|m+|s+)\]
    | \[\$(?P<currency>[^]-]*)[^]]*\] | (?P<colour>\[[^]]*\])
    | (?P<general>general|g/\w+|standard|@) | (?P<noon>am/pm|a/p) | (?P<exponent>e[-+])
    | (?P<time>h+|m+|s+) | (?P<date>y+|d+) | (?P<place>[0#?]) | (?P<sign>[.,%/;]) | (?P<other>.)"""
)
_COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "=": operator.eq, "<>": operator.ne,
}  # fmt: skip
_EMPTY_PLACE = {"0": "0", "?": " ", "#": ""}
_SECONDS_IN = {"h": 3600, "m": 60, "s": 1}
_ROUNDING = Context(prec=2000, rounding=ROUND_HALF_UP)
_LARGEST_ANGLE_DAYS = 15  # 360 hours: a larger angle, typed as a time, is not likely.
_DAY_ZERO = datetime(1899, 12, 30)
_LAST_DAY = 2_958_465


class _Token(NamedTuple):
    kind: str
    """A group of `_TOKEN`; the character itself for a sign; or "text" for what prints as it is."""
    text: str


Tokens = tuple[_Token, ...]


class _Section(NamedTuple):
    tokens: Tokens
    kinds: tuple[str, ...]
    test: str
    """Such as <0.5, if the section names the numbers that it is for."""
    is_coloured: bool

    @property
    def is_time(self) -> bool:
        return "time" in self.kinds or "elapsed" in self.kinds or "date" in self.kinds


def shown(value: float, code: str) -> str:
    """The text of a cell that has this value and this format."""
    if code == GENERAL or not math.isfinite(value):
        return _plain(value)
    section, sign = _section_for(value, _sections(code))
    if section.is_time:
        return _time(value, section)
    size = _decimal(abs(value)).scaleb(2 * section.kinds.count("%"))
    if "general" in section.kinds:
        text = "".join(f"{size:f}" if t.kind == "general" else t.text for t in section.tokens)
    elif "exponent" in section.kinds:
        text = _scientific(size, section)
    elif "/" in section.kinds and "place" in section.kinds[: section.kinds.index("/")]:
        text = _fraction(Fraction(size), section)
    else:
        text = _fixed(size, section.tokens)
    # What rounds to zero loses its minus.
    return " ".join((sign + text.lstrip() if re.search("(?<!/)[1-9]", text) else text).split())


def in_full(value: float, code: str) -> str:
    """Every digit of the value, as a coordinate needs it. The format may make it an angle."""
    if code == GENERAL or not math.isfinite(value):
        return _plain(value)
    section = _sections(code)[0]
    if section.is_time:
        return _full_time(value, section)
    if (whole_places := _packed_angle(section.tokens)) is None:
        return _plain(value)
    degrees, _, rest = f"{_decimal(abs(value)).scaleb(-whole_places):f}".partition(".")
    rest = rest.ljust(4, "0")
    seconds = f"{rest[2:4]}.{rest[4:]}".rstrip(".")
    return f"{'-' if value < 0 else ''}{degrees}°{rest[:2]}′{seconds}″"


def is_time(value: float, code: str) -> bool:
    """Whether the number is given as hours and minutes, which stand for degrees and minutes."""
    return code != GENERAL and _sections(code)[0].is_time and abs(value) <= _LARGEST_ANGLE_DAYS


def hides_text(code: str) -> bool:
    """The fourth section is for text, and ;;; is the usual way to hide a cell."""
    return code != GENERAL and [section.tokens for section in _sections(code)[3:]] == [()]


def _decimal(value: float) -> Decimal:
    """A spreadsheet keeps 15 digits; the rest is binary noise."""
    return Decimal(f"{value:.15g}")


def _plain(value: float) -> str:
    text = f"{value:.15g}"
    return f"{Decimal(text):f}" if "e" in text else text


@functools.lru_cache(maxsize=1024)
def _sections(code: str) -> list[_Section]:
    parts: list[list[_Token]] = [[]]
    for token in _tokens(code[:255] or GENERAL):  # No spreadsheet takes a longer code.
        if token.kind == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    sections = []
    for part in parts:
        tokens = tuple(token for token in part if token.kind not in ("test", "colour"))
        test = next((token.text for token in part if token.kind == "test"), "")
        is_coloured = any(token.kind == "colour" for token in part)
        sections.append(_Section(tokens, tuple(t.kind for t in tokens), test, is_coloured))
    return sections


def _tokens(code: str) -> Iterator[_Token]:
    for found in _TOKEN.finditer(code):
        kind = found.lastgroup or "other"
        text = found[kind]
        if kind == "space":
            yield _Token("text", " ")
        elif kind in ("quoted", "escaped", "currency", "other"):
            yield _Token("text", text)
        else:
            yield _Token(text if kind == "sign" else kind, text)


def _section_for(value: float, sections: list[_Section]) -> tuple[_Section, str]:
    """The section that applies, and the minus to put before it if it writes none of its own."""
    minus = "-" if value < 0 else ""
    if len(sections) > 1 and sections[-1].tokens == (_Token("general", "@"),):
        sections = sections[:-1]
    *tested, section = sections[:3]
    test, usual_tests = "<0", (">=0",) if len(tested) == 1 else (">0", "<0")
    for candidate, usual in zip(tested, usual_tests, strict=False):
        if _holds(candidate.test or usual, value):
            section, test = candidate, candidate.test or usual
            break
    else:
        test = section.test or ("<0" if len(tested) == 1 and not tested[0].test else "")
    is_for_negatives = bool(test) and not _holds(test, 1e-300) and not _holds(test, 1e300)
    # Red figures are negative, but here there is no colour.
    is_only_red = section.is_coloured and not any(t.text in "-−–(" for t in section.tokens)
    return section, "" if is_for_negatives and not is_only_red else minus


def _holds(test: str, value: float) -> bool:
    limit = test.lstrip("<>=")
    return _COMPARISONS.get(test.removesuffix(limit), operator.eq)(value, float(limit))


def _count_places(tokens: Tokens) -> int:
    return sum(token.kind == "place" for token in tokens)


@functools.lru_cache(maxsize=1024)
def _about_the_point(tokens: Tokens) -> tuple[Tokens, Tokens, int]:
    """What is before the point, what is after it, and how many commas each divide by 1000."""
    kinds = "".join("0" if t.kind == "place" else t.kind if t.kind in ".," else "t" for t in tokens)
    thousands = sum(map(len, re.findall(r"(?<=0),+(?![0,])", kinds)))
    marks = {at for found in re.finditer(r"(?<=0),+", kinds) for at in range(*found.span())}
    point = kinds.find(".") if "." in kinds else len(kinds)
    whole = tuple(token for at, token in enumerate(tokens[:point]) if at not in marks)
    decimals = tuple(t for at, t in enumerate(tokens) if at > point and at not in marks)
    return whole, decimals, thousands


def _rounded(size: Decimal, decimals: int) -> Decimal:
    return size.quantize(Decimal(1).scaleb(-decimals), context=_ROUNDING)


def _fixed(size: Decimal, tokens: Tokens) -> str:
    whole, decimals, thousands = _about_the_point(tokens)
    if not (places := _count_places(decimals)) and not _count_places(whole):
        return "".join(token.text for token in tokens)
    before, _, after = f"{_rounded(size.scaleb(-3 * thousands), places):f}".partition(".")
    digits = iter(after.rstrip("0"))
    end = "".join(
        next(digits, _EMPTY_PLACE[t.text]) if t.kind == "place" else t.text for t in decimals
    )
    point = "." if after.rstrip("0") or _Token("place", "0") in decimals else ""
    return _filled(before.lstrip("0"), whole) + point + end


def _filled(digits: str, tokens: Tokens) -> str:
    """A whole number, set into its places from the right. The first takes all that are left."""
    left, places, texts = list(digits), _count_places(tokens), []
    if not places:
        return "".join(token.text for token in tokens) + digits
    for token in reversed(tokens):
        if token.kind != "place":
            texts.append(token.text)
            continue
        texts.append(left.pop() if left else _EMPTY_PLACE[token.text])
        if not (places := places - 1):
            texts.append("".join(left))
    return "".join(reversed(texts))


def _scientific(size: Decimal, section: _Section) -> str:
    at = section.kinds.index("exponent")
    mantissa, mark = section.tokens[:at], section.tokens[at].text
    whole, decimals, _ = _about_the_point(mantissa)
    places = _count_places(whole)

    def power_of(number: Decimal) -> int:
        if not number:
            return 0
        if places > 1 and _Token("place", "#") in whole:  # The engineers' powers.
            return number.adjusted() // places * places
        return number.adjusted() + 1 - places

    power = power_of(size)
    # 9.9996 may round up to the next power.
    power = power_of(_rounded(size.scaleb(-power), _count_places(decimals)).scaleb(power))
    sign = "-" if power < 0 else mark[1].strip("-")
    exponent = _filled(str(abs(power)), section.tokens[at + 1 :])
    return _fixed(size.scaleb(-power), mantissa) + mark[0] + sign + exponent


def _fraction(size: Fraction, section: _Section) -> str:
    start = bar = section.kinds.index("/")
    while start and section.kinds[start - 1] == "place":
        start -= 1
    below = "".join(token.text for token in section.tokens[bar + 1 :])
    unit = below.lstrip("0123456789#?")
    if (given := below.removesuffix(unit)).isdecimal() and int(given):
        numerator, denominator = math.floor(size * int(given) + Fraction(1, 2)), int(given)
    else:
        numerator, denominator = size.limit_denominator(
            10 ** len(given) - 1 or 1
        ).as_integer_ratio()
    whole, tokens = 0, _about_the_point(section.tokens[:start])[0]
    if _count_places(tokens):
        whole, numerator = divmod(numerator, denominator)
        if not numerator:
            return _filled(str(whole), tokens).rstrip() + unit
    return f"{_filled(str(whole or ''), tokens)}{numerator}/{denominator}{unit}"


def _packed_angle(tokens: Tokens) -> int | None:
    """For a format such as 0°00′00″, how many places of the whole number follow the degrees."""
    form = "".join("0" if token.kind == "place" else token.text.strip() for token in tokens)
    found = re.fullmatch(r"0+(\.?)[°度](\.?)00[′'分]?(00)?(?:[″\"秒'′]*\.0+)?[″\"秒'′]*", form)
    if not found or (form.endswith("00") and not found[3]):
        return None
    return 0 if found[1] or found[2] else 4 if found[3] else 2


def _time(days: float, section: _Section) -> str:
    """By the format, unless it hides something. A spreadsheet chooses such a format by itself.

    Typing 21:59:42.017 brings mm:ss.0, and a clock shows 39:45 as 15:45.
    """
    units = [t.text[0].lower() for t in section.tokens if t.kind in ("time", "elapsed")]
    seconds = abs(days) * 86400
    if "date" in section.kinds or "noon" in section.kinds or abs(days) > _LARGEST_ANGLE_DAYS:
        return _full_time(days, section)
    decimals = _count_places(section.tokens)
    step = Decimal(min(map(_SECONDS_IN.__getitem__, units))).scaleb(-decimals)
    exact = _rounded(Decimal(seconds), 8)  # Fifteen digits of a day are good to this.
    is_clock = _Token("text", ":") in section.tokens
    was_typed = is_clock and exact == _rounded(exact, 4)  # A computed time has more digits.
    hides_hours = "h" not in units and "elapsed" not in section.kinds and seconds >= 3600
    if hides_hours or (was_typed and exact % step):
        return _full_time(days, section)
    rest, texts = _rounded(exact / step, 0) * step, []
    for token in section.tokens:
        if token.kind in ("time", "elapsed"):
            count, rest = divmod(rest, _SECONDS_IN[token.text[0].lower()])
            texts.append(str(int(count)).zfill(min(len(token.text), 2)))
        elif token.kind == "place":
            digit, rest = divmod(10 * rest, 1)
            texts.append(str(int(digit)))
        else:
            texts.append(token.text)
    return ("-" if days < 0 else "") + "".join(texts).strip()


def _full_time(days: float, section: _Section) -> str:
    """As hours:minutes:seconds, to the microsecond; or as a date, if it is too large for that."""
    if abs(days) > _LARGEST_ANGLE_DAYS and "elapsed" not in section.kinds:
        if not 0 < days <= _LAST_DAY:
            return "#####"
        return str(_DAY_ZERO + timedelta(seconds=round(days * 86400))).removesuffix(" 00:00:00")
    minutes, microseconds = divmod(round(Decimal(abs(days)) * 86_400 * 10**6), 60 * 10**6)
    seconds = f"{microseconds / 10**6:09.6f}".rstrip("0").rstrip(".")
    return f"{'-' if days < 0 else ''}{minutes // 60}:{minutes % 60:02}:{seconds}"
