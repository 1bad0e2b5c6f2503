"""Reading what a person typed for one cell, and saying whether it agrees.

The review page must give the verdict that the next run gives, and it cannot run the grammar of
`tabulation`. So all that depends on the cell and its column is worked out beforehand, as a form
(answer_forms.py), and what is left is the short rule here. templates/report-answers.js is the
same rule, function for function, and a test holds the two together.
"""

import re
import unicodedata
from collections.abc import Sequence
from typing import Literal, NamedTuple

from tablegen.tabulation.notation import BAR

__all__ = [
    "POWER",
    "SHARED_WITH_THE_PAGE",
    "Answer",
    "FigureForm",
    "Form",
    "LabelForm",
    "digits_of",
    "label_key",
    "normalised",
    "read_answer",
    "split_figure",
]

# What keyboards offer for a minus, a point and the marks of an angle.
_SAME = (
    dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("·•。", ".")
    | dict.fromkeys("º˚度", "°")
    | dict.fromkeys("′’‘´分", "'")
    | dict.fromkeys('"“”秒', "''")
    | {BAR: ""}
    | {fraction: str(unicodedata.numeric(fraction))[1:] for fraction in "¼½¾⅛⅜⅝⅞⅕⅖⅗⅘"}
)
POWER = re.compile(
    r"\( ?([-+]? ?[0-9]{1,3}) ?\)(?=.*[0-9])"
    r"|(?<=[0-9]) ?(?:\( ?([-+]? ?[0-9]{1,3}) ?\)|(?:[eE]|[×x*] ?10\^?)([-+]?[0-9]{1,3}))$"
    r"|^([-+][0-9]{1,2}) (?=-?[0-9]\.[0-9]{2})"
)
"""A power of ten: (-2)1.234, 1.234(-2), 1.234e-2, 1.234×10^-2, or -2 1.234."""
_DECIMAL = re.compile(r"^[0-9 .,']+$")
_SEXAGESIMAL = re.compile(r"^[0-9 .,;:°'hms]+$")
_THOUSANDS = re.compile(r"^[0-9]{1,3}(?:,[0-9]{3})+(?: [0-9]+)?$")
_LABEL_WORD = re.compile(r"^-|[0-9]*\.[0-9]+|[0-9]+|[^-0-9 .,;:°'()]+")
_NEAR_UNITS = 3
"""999.9 for 2 000.0 is so near that its left-out digit is a 1, not a 2."""
_NEAR_SHARE = 300
"""A longer figure is as near within so small a part of its range: 999 950.0 for 2 000 012.3."""

SHARED_WITH_THE_PAGE = {
    "same": _SAME,
    "power": POWER.pattern,
    "decimal": _DECIMAL.pattern,
    "sexagesimal": _SEXAGESIMAL.pattern,
    "thousands": _THOUSANDS.pattern,
    "label_word": _LABEL_WORD.pattern,
    "near_units": _NEAR_UNITS,
    "near_share": _NEAR_SHARE,
}


class FigureForm(NamedTuple):
    """An expected entry, and the ways in which its column may print it."""

    digits: str
    """All but those of a power of ten. Each sexagesimal place after the first has two."""
    is_negative: bool
    is_barred: bool
    """Only its whole part is negative, as a logarithm's may be."""
    in_full: str
    templates: tuple[str, str]
    """A positive and a negative entry in full, with # for each digit."""
    decimals: Sequence[int]
    """How many digits may follow the point: first as we print it, then in other units."""
    exponent: int
    """The power of ten of the last digit."""
    places: int
    """How many sexagesimal places follow the first."""
    marks: Sequence[str]
    """Of the sexagesimal places, as they are typed."""
    is_sign_implied: bool
    short_lengths: Sequence[int]
    """How many digits the column prints when it leaves out the leading ones."""
    length_seen: int
    """How many digits the machine saw in this cell."""
    zeros: int
    """How many of its last digits only fill the places before the point: 2 for 12 300."""
    tolerance: int


class LabelForm(NamedTuple):
    """An expected row label or column head."""

    text: str
    keys: Sequence[str]
    """The `label_key` of each way of printing it."""


Form = FigureForm | LabelForm | None
"""None where no value is expected."""


class Answer(NamedTuple):
    verdict: Literal["agrees", "tolerated", "differs", "recorded"]
    figure: str
    """What is recorded: the entry in full, or the answer as typed if it has not the form of one."""
    units: int | None = None
    """Typed less expected. None if the answer has not the form of an entry."""


class TypedFigure(NamedTuple):
    sign: str
    body: str
    power: int | None


def read_answer(text: str, form: Form) -> Answer:
    if form is None:
        return Answer("recorded", text)
    if isinstance(form, LabelForm):
        is_right = label_key(text) in form.keys
        return Answer("agrees", form.text) if is_right else Answer("differs", text)
    if normalised(text) == normalised(form.in_full):
        return Answer("agrees", form.in_full, 0)
    is_sexagesimal = bool(form.marks or form.places)
    typed = split_figure(text, is_sexagesimal=is_sexagesimal)
    digits = (
        _sexagesimal_digits(typed.body, form) if is_sexagesimal else _decimal_digits(typed, form)
    )
    if not digits:
        return Answer("differs", text)
    whole = _with_leading_digits(digits, form)
    # A sign is left out together with the leading digits.
    is_sign_left_out = not typed.sign and (form.is_sign_implied or int(whole) != int(digits))
    is_negative = form.is_negative if is_sign_left_out else typed.sign == "-"
    return _compared(whole, is_negative, form)


def normalised(text: str) -> str:
    """Return the text with one form for each kind of digit, space, minus, point and mark."""

    def replaced(text: str) -> str:
        return "".join(_SAME.get(character, character) for character in text)

    # Before and after, since the standard's own mapping turns º into o, and ″ into two primes.
    plain = replaced(unicodedata.normalize("NFKC", replaced(text)))
    return re.sub(" +", " ", plain).strip(" ")


def digits_of(text: str) -> str:
    return re.sub("[^0-9]", "", text)


def label_key(text: str) -> str:
    """Return a label's words and numbers, without its marks and needless zeros."""
    words = _LABEL_WORD.findall(normalised(text).lower())
    return " ".join(re.sub(r"^0+(?=[0-9.])|\.0*$|(?<=\.[0-9])0+$", "", w) or "0" for w in words)


def split_figure(text: str, *, is_sexagesimal: bool = False) -> TypedFigure:
    """Take off a figure's power of ten, parentheses, sign and star."""
    text, power = normalised(text), None
    if text.startswith("(") and text.endswith(")"):
        text = text[1:-1].strip(" ")
    if not is_sexagesimal and (found := POWER.search(text)):
        power = int(next(filter(None, found.groups())).replace(" ", ""))
        text = (text[: found.start()] + text[found.end() :]).strip(" ")
    sign = text[:1] if text.startswith(("-", "+")) else ""
    return TypedFigure(sign, text[len(sign) :].lstrip(" *"), power)


def _decimal_digits(typed: TypedFigure, form: FigureForm) -> str:
    """Return the entry's digits if that number was typed, else those typed; "" if they misfit."""
    digits = digits_of(typed.body)
    if not (digits and _DECIMAL.match(typed.body)):
        return ""
    allowed = form.decimals if typed.power is None else [typed.power - form.exponent]
    decimals = _decimals_typed(typed.body, allowed)
    if any(_is_same_number(digits, decimals or 0, form.digits, count) for count in allowed):
        return form.digits
    is_short = len(digits) in form.short_lengths
    # A point is faint, and may go untyped if the digits show where it belongs.
    has_usual_length = is_short or len(digits) == len(form.digits)
    is_point_evident = decimals is None and (has_usual_length or _resembles(digits, form.digits))
    is_all_decimals = is_short and len(digits) <= form.decimals[0]  # A mark only parts its groups.
    return digits if (decimals or 0) in allowed or is_point_evident or is_all_decimals else ""


def _decimals_typed(body: str, allowed: Sequence[int]) -> int | None:
    """Count the digits after the point or the decimal comma. None if there is neither."""
    counts = [len(digits_of(body.split(mark)[1])) for mark in ".," if body.count(mark) == 1]
    if fitting := [count for count in counts if count in allowed]:
        return fitting[0]
    has_only_groups = _THOUSANDS.match(body) or (0 in allowed and "." not in body)
    return counts[0] if counts and not has_only_groups else None


def _is_same_number(digits: str, decimals: int, other: str, other_decimals: int) -> bool:
    most = max(decimals, other_decimals)
    return int(digits + "0" * (most - decimals)) == int(other + "0" * (most - other_decimals))


def _resembles(digits: str, expected: str) -> bool:
    """Say whether more than half of the digits are the expected ones, reckoned from the right."""
    same = sum(a == b for a, b in zip(reversed(digits), reversed(expected), strict=False))
    return 2 * same > len(digits) > 1


def _sexagesimal_digits(body: str, form: FigureForm) -> str:
    """Return the places, two digits each, and the decimals; or nothing if they are not clear."""
    if not (digits_of(body) and _SEXAGESIMAL.match(body)):
        return ""
    decimals = form.decimals[0]
    places, fraction = _places_typed(body, form)
    is_overlong = fraction[decimals:].strip("0") or any(len(place) > 2 for place in places[1:])
    if is_overlong or len(places) > form.places + 1:
        return ""
    if len(places) == 1 and len(places[0]) > 2 and not fraction:
        return places[0]  # All its digits were typed in one run.
    is_whole = len(places) > form.places
    padded = [place if is_whole and not n else place.zfill(2) for n, place in enumerate(places)]
    return "".join(padded) + fraction[:decimals].ljust(decimals, "0")


def _places_typed(body: str, form: FigureForm) -> tuple[list[str], str]:
    """Return the digits of each sexagesimal place, and those after the point."""
    has_decimals = form.decimals[0] > 0
    whole, _point, rest = (body.replace(",", ".") if has_decimals else body).partition(".")
    places, fraction = re.findall("[0-9]+", whole), digits_of(rest)
    if has_decimals and not fraction and len(places) == form.places + 2:
        fraction = places.pop()  # A space was typed for a faint point.
    last_mark = re.split("[0-9]", whole)[-1].strip(" ")
    if last_mark in form.marks and not fraction:  # Zero seconds may be left out.
        places += ["00"] * (form.places - form.marks.index(last_mark))
    return places, fraction


def _with_leading_digits(digits: str, form: FigureForm) -> str:
    """Put back the leading digits that the page, or the typist, left out."""
    size = len(digits)
    # If the machine saw as few digits as were typed, it is the print that lacks the others.
    is_abbreviated = size != form.length_seen and _resembles(digits, form.digits)
    if size >= len(form.digits) or not (size in form.short_lengths or is_abbreviated):
        return digits
    leading, expected = int(form.digits[:-size]), _value(form.digits, False, form)
    reach = max(_NEAR_UNITS, 10**size // _NEAR_SHARE)
    for near in (leading - 1, leading + 1) if size > 1 else ():
        if near >= 0 and abs(_value(f"{near}{digits}", False, form) - expected) <= reach:
            return f"{near}{digits}"
    return f"{leading}{digits}"


def _compared(digits: str, is_negative: bool, form: FigureForm) -> Answer:
    figure = _written(digits, form.templates[1 if is_negative and int(digits) else 0])
    apart = _value(digits, is_negative, form) - _value(form.digits, form.is_negative, form)
    if not apart and int(digits) == int(form.digits):
        return Answer("agrees", form.in_full, 0)
    # 43′66″ for 44′06″ has the right value, and is a misprint all the same.
    units, remainder = divmod(apart, 10**form.zeros)
    if not apart or remainder:
        return Answer("differs", figure)
    return Answer("tolerated" if abs(units) <= form.tolerance else "differs", figure, units)


def _value(digits: str, is_negative: bool, form: FigureForm) -> int:
    """Return the figure as a count of its last digit."""
    worth: int = 10 ** form.decimals[0]
    rest, value = divmod(int(digits), worth)
    for _place in range(form.places):
        rest, place = divmod(rest, 100)
        value, worth = value + place * worth, worth * 60
    if is_negative and form.is_barred:
        return value - rest * worth
    value += rest * worth
    return -value if is_negative else value


def _written(digits: str, template: str) -> str:
    """Put the digits into the template. Its first # takes as many as are left over."""
    first, *others = template.split("#")
    rest = len(others) - 1
    padded = digits.lstrip("0").zfill(rest + 1)
    parts = [padded[: len(padded) - rest], *padded[len(padded) - rest :]]
    return first + "".join(part + after for part, after in zip(parts, others, strict=True))
