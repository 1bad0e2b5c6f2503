"""The ways of writing a figure, and of reading it back. `elision` leaves out what repeats.

To add a notation: give `Notation` a field and its choices, and write it in `write`. Teach
`figures.parse_figure` its signs, and `inference.shown_notation` to recognise it. If it changes an
entry's digits, so must `Cell.digits`. If it moves a sign or a bracket, see also, in `collate`:
printed/subcolumns.py and roughness.py, scan/guided/signs.py and expected.py (`_in_form`), and
report/answers.py (`split_figure`) with templates/report-answers.js; in `regeneration`: spelling.py
and measure/marks.py; and reading/delimited.py. Then add it to docs/defining-a-book.md, to
benchmarks/notations.py, which tests it with every other option, and to
benchmarks/scan_notations.py.
"""

import re
from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import chain, repeat
from typing import Literal, NamedTuple

from tablegen.arithmetic import decimal_text
from tablegen.errors import TablegenError
from tablegen.language import _
from tablegen.tabulation.figures import (
    BAR,
    DEGREE_MARKS,
    VULGAR_FRACTIONS,
    WORD,
    Figure,
    in_places,
    parse_figure,
)

__all__ = ["BAR", "MARKS", "SUPERSCRIPTS", "Notation", "Value", "group_digits", "marked"]

MARKS = (DEGREE_MARKS, "ʰᵐˢ", "hms")
"""Of sexagesimal places. The third of each is the second."""
SUPERSCRIPTS = str.maketrans("0123456789-−+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁺")

_CHOICES = {
    "whole_units": (False, True),
    "grouped": (False, True, 3),
    "point": (".", ",", "·"),
    "separator": (" ", ",", "."),
    "sign": ("minus", "always", "change", "head"),
    "parentheses": (False, True),
    "power": (None, "before", "after", "times", "e", "E"),
    "padded": (False, True),
    "ten_added": (False, True, "negative"),
    "along_row": (False, True, "star", "bar"),
    "barred": (False, True),
    "marked": (False, True),
    "fractions": (False, True),
}
_LEAST = {"kept_digits": 1, "kept_decimals": 1, "figures": 1, "min_digits": 0}
_MOST_DIGITS = 200
_EXCLUDES = {
    "sexagesimal": ("whole_units", "grouped", "groups", "figures", "kept_decimals", "ten_added"),
    "figures": ("whole_units", "kept_digits", "kept_decimals", "ten_added"),
    "kept_decimals": ("whole_units", "kept_digits"),
    "power": ("grouped",),
    "barred": ("sexagesimal", "whole_units", "figures", "ten_added", "kept_digits", "along_row"),
    "fractions": (
        *("sexagesimal", "whole_units", "figures", "barred"),
        *("grouped", "groups", "kept_digits", "kept_decimals"),
    ),
}
_FRACTION_SIGNS = {decimals: sign for sign, decimals in VULGAR_FRACTIONS.items()}


class Value(NamedTuple):
    """What `Notation.read` makes of a text. It has a value only if it has no doubt."""

    units: int = 0
    """The figure as a count of its last place."""
    decimals: int = 0
    doubt: str = ""
    """Why the notation cannot read it."""


@dataclass(frozen=True)
class Notation:
    """How the figures of a column are printed."""

    whole_units: bool = False
    """As a count of the last place: 2144 for 2.144."""
    grouped: bool = False
    """The digits before the point in threes."""
    kept_digits: int | None = None
    """Digits before the point that every entry prints. Those in front of them are printed only
    at the head of a block, and where they change."""
    sexagesimal: bool | str = False
    """True prints seconds as 1°27′16″, and a run of `MARKS` prints those places: "′″", "°′".
    With ";" the value is a plain number, and its decimals are sexagesimal places: 0;31,25."""
    _: KW_ONLY
    groups: int | tuple[int, ...] = ()
    """The decimals in groups of these sizes: 5, or (4, 3). With no decimals, the whole number."""
    min_digits: int = 1
    """Before the point, filled with zeros: 4 gives 0043, and 0 gives .5."""
    point: str = "."
    separator: str = " "
    """Between groups."""
    sign: Literal["minus", "always", "change", "head"] = "minus"
    """Where a sign is printed: on negative entries, on all, where it changes, or in the head."""
    parentheses: bool = False
    figures: int | None = None
    """Significant figures, in place of a fixed number of decimals."""
    power: Literal["before", "after", "times", "e", "E"] | None = None
    """Of ten: (−3)1.2345, 1.2345(−3), 1.2345×10⁻³, 1.2345e-3 or 1.2345E-03."""
    padded: bool = True
    """Two digits in each sexagesimal place after the first."""
    ten_added: bool | Literal["negative"] = False
    """To every entry, or to the negative ones, as in tables of logarithmic sines."""
    kept_decimals: int | None = None
    """Like `kept_digits`, where the point and the whole part are left out too."""
    along_row: bool | Literal["star", "bar"] = False
    """The first column lends its leading digits to the row. Where they change in mid-row the
    figure is printed in full, or else bears the mark."""
    barred: bool = False
    """A negative logarithm has a positive mantissa, and a bar over its characteristic."""
    marked: bool = True
    """False parts the sexagesimal places by spaces, in place of their marks: 1 27 16."""
    fractions: bool = False
    """Halves, quarters and eighths as 1½, and whole numbers with no decimals."""

    def __post_init__(self) -> None:
        groups = self.groups if isinstance(self.groups, tuple | list) else (self.groups,)
        object.__setattr__(self, "groups", tuple(groups))
        if fault := next(chain(self._wrong_values(), self._conflicts(), self._unmet_needs()), None):
            raise TablegenError(f"in a Notation, {fault}")

    def _wrong_values(self) -> Iterator[str]:
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) not in choices:
                offered = " or ".join(repr(choice) for choice in choices if choice != 3)
                hint = f"; for decimals in groups, write groups={value}"
                yield f"{name} is {offered}, not {value!r}{hint if name == 'grouped' else ''}"
        counts = [(name, getattr(self, name), least) for name, least in _LEAST.items()]
        for name, value, least in (*counts, *(("groups", size, 1) for size in self._sizes)):
            unset = value is None and name not in ("min_digits", "groups")
            if not (unset or (type(value) is int and least <= value <= _MOST_DIGITS)):
                yield f"{name} is a count of digits from {least} to {_MOST_DIGITS}, not {value!r}"
        if self.sexagesimal not in (False, True, ";") and not self.marks:
            yield (
                "sexagesimal is True, a run of marks such as '′″' or 'ʰᵐˢ', or ';' for 0;31,25 "
                f"with the column's decimals as its places; not {self.sexagesimal!r}"
            )

    def _conflicts(self) -> Iterator[str]:
        for name, others in _EXCLUDES.items():
            for other in others:
                if getattr(self, name) and getattr(self, other):
                    yield f"{other} cannot apply together with {name}"
        if self.power and self.min_digits != 1:
            yield "min_digits cannot apply together with power"
        if self.barred and (self.sign != "minus" or not self.min_digits):
            yield "barred cannot apply together with sign or min_digits=0"
        if self.along_row and self.sign == "change":
            yield "sign='change' reads down a column, and cannot apply together with along_row"
        if self.separator == self.point:
            yield "point and separator must differ"
        if self.point != "." and (self.whole_units or self.sexagesimal == ";"):
            yield "point cannot apply where no decimal point is printed"

    def _unmet_needs(self) -> Iterator[str]:
        if self.power and not self.figures:
            yield "power needs figures=, the number of significant figures"
        if self.along_row and not (self.kept_digits or self.kept_decimals):
            yield "along_row needs kept_digits= or kept_decimals="
        if not (self.padded and self.marked) and not self.sexagesimal:
            yield f"{'marked' if self.padded else 'padded'} applies only to sexagesimal places"
        if self.separator != " " and not (self.grouped or self.groups):
            yield "separator needs grouped=True or groups="
        if self.sexagesimal and self.kept_digits:
            places, odd = divmod(self.kept_digits, 2)
            if odd or places >= len(self.marks) or not self.padded:
                yield "kept_digits counts two digits for each marked place, and not the first"

    @property
    def _sizes(self) -> tuple[int, ...]:
        assert isinstance(self.groups, tuple)
        return self.groups

    @cached_property
    def marks(self) -> str:
        """Of its sexagesimal places: "°′″". Empty if it has no marked places."""
        if not isinstance(self.sexagesimal, str):
            return "°′″" if self.sexagesimal == 1 else ""
        typed = self.sexagesimal.replace("'", "′").replace('"', "″")
        return typed if any(typed in run for run in MARKS) else ""

    @cached_property
    def figure_marks(self) -> str:
        """Its marks as `Figure.marks` gives them: hours count as degrees."""
        if self.sexagesimal == ";":
            return ";"
        return self.marks.translate(str.maketrans("ʰᵐˢhms", "°′″°′″"))

    @cached_property
    def is_basic(self) -> bool:
        """Whether it sets nothing but whole_units, grouped, kept_digits and sexagesimal=True."""
        basic = Notation(self.whole_units, self.grouped, self.kept_digits, self.sexagesimal == 1)
        return self == basic

    @cached_property
    def in_full(self) -> "Notation":
        """The same with no groups, and with no digit or sign left out."""
        return replace(
            self,
            grouped=False,
            groups=(),
            separator=" ",
            kept_digits=None,
            kept_decimals=None,
            along_row=False,
            sign="always" if self.sign == "always" else "minus",
        )

    def last_place(self, decimals: int) -> Fraction:
        """What one unit of an entry is worth. Marked places are reckoned in seconds."""
        if self.sexagesimal == ";":
            return Fraction(60) ** -decimals
        place = Fraction(10) ** -decimals
        if self.marks:
            place *= Fraction(60) ** (2 - DEGREE_MARKS.index(self.figure_marks[-1]))
        return place

    def kept(self, decimals: int) -> int | None:
        """How many digits a short figure has; None if this notation leaves none out."""
        if self.kept_digits:
            return self.kept_digits + (0 if self.whole_units else decimals)
        return self.kept_decimals

    def leading(self, units: int, decimals: int) -> int | None:
        """What a short figure leaves out, with its sign; None if this notation leaves none out."""
        modulus = self.modulus(decimals)
        if modulus and self.barred:
            return units // modulus
        return modulus and abs(units) // modulus * (-1 if units < 0 else 1)

    def modulus(self, decimals: int) -> int | None:
        """How many units make one of the last digit that a short figure leaves out."""
        if self.marks and self.kept_digits:
            return int(60 ** (self.kept_digits // 2) * 10**decimals)
        kept = self.kept(decimals)
        return kept and int(10**kept)

    def write(self, units: int, decimals: int, *, short: bool = False, signed: bool = True) -> str:
        """The printed figure. `short` leaves out its leading digits, and `signed` its sign."""
        text, exponent = self._unsigned(units, decimals)
        if short and (kept := self.kept(decimals)):
            starts = [digit.start() for digit in re.finditer("[0-9]", text)]
            if len(starts) > kept or self.kept_decimals:
                text = text[starts[-min(kept, len(starts))] :]
        if units and signed and self.sign != "head" and not self.barred:
            text = ("−" if units < 0 else "" if self.sign == "minus" else "+") + text
        if exponent is not None:
            text = self._with_power(text, exponent)
        return f"({text})" if self.parentheses else text

    def parse(self, text: str, decimals: int | None = None) -> Figure | None:
        """`parse_figure`, with what this notation settles: which is the point, and the places.

        A figure that has just the column's `decimals` as it stands may have any kind of point.
        """
        figure = parse_figure(text.replace("s", "″") if self.marks == "s" else text)
        if not figure:
            return None
        if self.sexagesimal:
            is_parted = not self.marked or re.search("[0-9][^0-9.,]+[0-9]", figure.body)
            is_unmarked = figure.marks in ("", "?")
            return in_places(figure, self.figure_marks) if is_unmarked and is_parted else figure
        if decimals and figure.decimals == decimals and not figure.flaw:
            return figure
        if self.separator == ",":
            return parse_figure(text, ".")
        if self.separator == "." or (self.point == "," and "." not in text):
            return parse_figure(text, self.point)
        return figure

    def read(self, text: str, decimals: int | None = None) -> Value:
        """The inverse of `write`, for a figure with no digit or sign left out.

        The value has the column's `decimals`, or if those are not given, the figure's own.
        """
        return self.value_of(self.parse(text) or WORD, decimals)

    def value_of(self, figure: Figure, decimals: int | None = None) -> Value:
        """Like `read`, for a figure that is parsed already."""
        if doubt := figure.fault or self._wrong_marks(figure):
            return Value(doubt=doubt)
        own = self._decimals_of(figure)
        if self.whole_units and not figure.decimals:
            return Value(figure.units, decimals or 0)
        if decimals is None or self.figures:
            decimals = own
        if not self.sexagesimal and decimals == (figure.decimals or 0) - (figure.power or 0):
            return Value(figure.units, decimals)
        units = figure.value / self.last_place(decimals)
        if units.denominator > 1:
            doubt = _("it has more decimals than the table’s {count}")
            return Value(doubt=doubt.format(count=decimals))
        return Value(int(units), decimals)

    def _wrong_marks(self, figure: Figure) -> str:
        if not self.sexagesimal:
            return _("it has a stray mark") if figure.has_stray_mark else ""
        if figure.power is not None:
            return _("its marks are not clear")
        is_whole_number = self.sexagesimal == ";" and not (figure.marks or figure.decimals)
        if not is_whole_number and (not figure.marks or figure.marks not in self.figure_marks):
            return _("its marks are not clear")
        if max(figure.places[1:], default=0) >= 60:
            return _("its minutes or seconds reach 60")
        return ""

    def _decimals_of(self, figure: Figure) -> int:
        if self.sexagesimal == ";":
            return figure.sixtieths
        decimals = (figure.decimals or 0) - (figure.power or 0)
        if self.figures and not (figure.decimals or self.power):
            # The zeros that fill 12300 out to its point are not among its three figures.
            significant = max(self.figures, len(figure.key))
            return decimals - max(len(str(figure.number)) - significant, 0)
        return decimals

    def _unsigned(self, units: int, decimals: int) -> tuple[str, int | None]:
        """The digits with their point and marks, and the power of ten if one is printed."""
        size = abs(units)
        if self.sexagesimal:
            return self._in_sixties(size, decimals), None
        if self.power and self.figures and size:
            places = max(len(str(size)), self.figures) - 1
            return self._in_tens(size, places), places - decimals
        if self.barred and units < 0:
            characteristic, mantissa = divmod(units, 10**decimals)
            text = self._in_tens(-characteristic * 10**decimals + mantissa, decimals)
            whole, point, fraction = text.partition(self.point)
            return re.sub("[0-9]", rf"\g<0>{BAR}", whole) + point + fraction, None
        text = self._in_tens(size, 0 if self.whole_units else decimals)
        return self._with_fraction(text) if self.fractions else text, None

    def _with_fraction(self, text: str) -> str:
        whole, _point, fraction = text.partition(self.point)
        if not fraction.strip("0"):
            return whole or "0"
        sign = _FRACTION_SIGNS.get(fraction.rstrip("0"))
        return whole.lstrip("0") + sign if sign else text

    def _in_tens(self, size: int, decimals: int) -> str:
        whole, _point, fraction = decimal_text(size, decimals).partition(".")
        if self.min_digits != 1:
            whole = whole.lstrip("0").zfill(self.min_digits if fraction else self.min_digits or 1)
        if self.grouped:
            whole = group_digits(whole, self.separator)
        elif self.groups and not fraction:
            whole = self.separator.join(_split(whole[::-1], self._sizes[::-1]))[::-1]
        if self.groups:
            fraction = self.separator.join(_split(fraction, self._sizes))
        return whole + self.point + fraction if fraction else whole

    def _in_sixties(self, size: int, decimals: int) -> str:
        fraction = ""
        if self.marks and decimals:
            size, rest = divmod(size, 10**decimals)
            fraction = f"{self.point}{rest:0{decimals}}"
        places: list[str] = []
        for _place in range(len(self.marks) - 1 if self.marks else decimals):
            size, place = divmod(size, 60)
            places.insert(0, f"{place:02}" if self.padded else str(place))
        first = str(size).zfill(self.min_digits)
        places.insert(0, first)
        places[-1] += fraction
        if not self.marked:
            return " ".join(places)
        if not self.marks:
            return ",".join(places).replace(",", ";", 1)
        return "".join(place + mark for place, mark in zip(places, self.marks, strict=True))

    def _with_power(self, text: str, exponent: int) -> str:
        if self.power == "e":
            return f"{text}e{exponent}"
        if self.power == "E":
            return f"{text}E{exponent:+03}"
        if self.power == "times":
            return f"{text}×10{str(exponent).translate(SUPERSCRIPTS)}"
        power = f"({exponent})".replace("-", "−")
        return power + text if self.power == "before" else text + power


def _split(digits: str, sizes: tuple[int, ...]) -> Iterator[str]:
    """From the left. The last size repeats."""
    for size in chain(sizes, repeat(sizes[-1])):
        if not digits:
            return
        yield digits[:size]
        digits = digits[size:]


def group_digits(digits: str, separator: str = " ") -> str:
    """'1769674' as '1 769 674'."""
    first = len(digits) % 3 or 3
    groups = [digits[start : start + 3] for start in range(first, len(digits), 3)]
    return separator.join([digits[:first], *groups])


def marked(text: str, mark: str) -> str:
    """A short figure with the "star" or "bar" that says that its leading digits have changed."""
    return re.sub("[0-9]", r"*\g<0>" if mark == "star" else rf"\g<0>{BAR}", text, count=1)
