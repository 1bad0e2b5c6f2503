"""Reads printed figures: the inverse of `Notation.write`. Nothing here mends a misreading."""

import functools
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from tablegen.errors import TablegenError
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.notation import BAR, MARKS, Notation, marked

__all__ = ["change_mark", "parse_cell", "parse_column", "read_cell", "typed"]

_LONGEST = 200
_TYPED = str.maketrans(
    dict.fromkeys("−–—‐‑‒－", "-")
    | dict.fromkeys("\t\u00a0\u2002\u2003\u2005\u2007\u2008\u2009\u200a\u202f\u3000", " ")
    | dict.fromkeys("'’‘´", "′")
    | dict.fromkeys('"”“', "″")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("∗⁎＊", "*")
    | dict(zip("０１２３４５６７８９．，；（）＋⋅\u0304", f"0123456789.,;()+·{BAR}", strict=True))
)
_LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+", " ")

_PLAIN = re.compile(r"(-?)(0|[1-9][0-9]*)(?:\.([0-9]+))?")
_EXPONENT = r"[-+]? *[0-9]{1,4}"
_POWERS = {
    "before": re.compile(rf"(?P<sign>[-+]?)\( *(?P<power>{_EXPONENT}) *\) *(?P<rest>.+)"),
    "after": re.compile(rf"(?P<rest>.+?) *\( *(?P<power>{_EXPONENT}) *\)"),
    "E": re.compile(r"(?P<rest>.+?)E(?P<power>[-+][0-9]{2,4})"),
    "e": re.compile(r"(?P<rest>.+?)[eE](?P<power>[-+]?[0-9]{1,4})"),
    "times": re.compile(
        rf"(?P<rest>.+?) *[×x·*] *10(?:\^\{{?)?(?P<power>[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]{{1,4}}|"
        rf"(?<=[\^{{]){_EXPONENT})\}}?"
    ),
}
_SEMICOLON = re.compile(r"([0-9]+); ?([0-9]{1,2}(?:, ?[0-9]{1,2})*)")
_ALL_MARKS = "".join(MARKS)
_PLACE = re.compile(rf"([0-9]+)(?:([.,·])([0-9]+))? ?([{_ALL_MARKS}]) *")
_MARK_OVER_POINT = re.compile(rf"([{_ALL_MARKS}])([.,·][0-9]+)$")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}([ ,.])[0-9]{3}(?:\1[0-9]{3})*")
_DIGIT_GROUPS = re.compile(r"[0-9]+(?:([ ,.])[0-9]+(?:\1[0-9]+)*)?")

Options = dict[str, Any]
Reading = tuple[int, int, Options]
"""Units, decimals, and what the figure shows of its notation."""


@dataclass(frozen=True)
class _Marked(Notation):
    """Of a short figure that was read alone, with its star or bar."""

    mark: str = "star"

    def write(self, units: int, decimals: int, *, short: bool = False, signed: bool = True) -> str:
        return marked(super().write(units, decimals, short=short, signed=signed), self.mark)


def change_mark(cell: Cell) -> str:
    """The "star" or "bar" that a parsed figure bears, if any."""
    return cell.notation.mark if isinstance(cell.notation, _Marked) else ""


@functools.lru_cache(1024)
def _notation(**options: Any) -> Notation:
    return (_Marked if "mark" in options else Notation)(**options)


def _cell(units: int, decimals: int, notation: Notation) -> Cell:
    return Cell(units, decimals, units * _last_place(notation, decimals), notation)


_last_place = functools.lru_cache(1024)(Notation.last_place)


def typed(text: str) -> str:
    """With one form for each kind of minus, space, prime and digit."""
    text = text.translate(_TYPED).strip().replace("′′′", "‴").replace("′′", "″")
    return re.sub("  +", " ", text)


@functools.lru_cache(1 << 16)
def parse_cell(text: str, point: str | None = None) -> Cell | None:
    """One figure in the notation that it shows; None if it is no figure.

    Unless the decimal `point` is given, 1,234 is a thousand and more, and 1.234 is not.
    """
    if len(text) > _LONGEST:
        return None
    if point != "," and (plain := _PLAIN.fullmatch(text)):
        sign, whole, fraction = plain.groups("")
        return _cell(int(sign + whole + fraction), len(fraction), _notation())
    if not (reading := _figure(typed(text), point)):
        return None
    units, decimals, options = reading
    try:
        return _cell(units, decimals, _notation(**options))
    except TablegenError:
        return None  # It mixes notations that no table does.


def _figure(text: str, point: str | None) -> Reading | None:
    options: Options = {}
    if text[:1] + text[-1:] == "()":
        text, options["parentheses"] = text[1:-1].strip(), True
    exponent = 0
    for style, pattern in _POWERS.items():
        if found := pattern.fullmatch(text):
            text = found.groupdict().get("sign", "") + found["rest"]
            exponent, options["power"] = int(found["power"].translate(_LOWERED)), style
            break
    sign = text[:1] if text[:1] in ("+", "-") else ""
    text = text[len(sign) :].lstrip()
    if sign == "+":
        options["sign"] = "always"
    if text.startswith("*"):
        text, options["mark"] = text[1:].lstrip(), "star"
    elif text[1:2] == BAR and (point or "." not in text):
        # Before a point, a bar is more likely the minus of a logarithm's characteristic.
        text, options["mark"] = text.replace(BAR, ""), "bar"

    if not (reading := _in_tens(text, point) or _in_sixties(text)):
        return None
    units, decimals, shown = reading
    if "power" in options:
        shown.pop("min_digits", None)
        shown["figures"] = decimals + 1
        exponent *= bool(units)
    return -units if sign == "-" else units, decimals - exponent, options | shown


def _likely_point(text: str) -> str:
    if "·" in text:
        return "·"
    if "," in text and "." in text:
        # Of 1,234.5 and 0.30102,99957, the point is the one that stands alone, or else last.
        first, last = sorted(",.", key=text.index)
        alone = text.count(last) == 1 and _THOUSANDS.fullmatch(text.partition(last)[0])
        return last if alone else first
    if text.count(",") == 1 and not _THOUSANDS.fullmatch(text):
        return ","
    return "," if text.count(".") > 1 and _THOUSANDS.fullmatch(text) else "."


def _in_tens(text: str, point: str | None) -> Reading | None:
    point = point or _likely_point(text)
    whole, has_point, fraction = text.partition(point)
    parts = [_DIGIT_GROUPS.fullmatch(part) for part in (whole, fraction) if part]
    if not parts or not all(parts):
        return None
    separators = {part[1] for part in parts if part and part[1]}
    if len(separators) > 1:
        return None
    separator = separators.pop() if separators else " "
    before, after = whole.split(separator), fraction.split(separator)
    options: Options = {}
    if point != "." and (has_point or separator == "."):
        options["point"] = point
    if separator != " ":
        options["separator"] = separator
    if len(before) > 1:
        if len(before[0]) <= 3 and all(len(group) == 3 for group in before[1:]):
            options["grouped"] = True
        elif fraction:
            return None
        else:
            options["groups"] = _sizes(before[::-1])[::-1]
    if len(after) > 1:
        options["groups"] = _sizes(after)
    whole, fraction = "".join(before), "".join(after)
    if not whole or (whole[0] == "0" and len(whole) > 1):
        options["min_digits"] = len(whole)
    return int(whole + fraction), len(fraction), options


def _sizes(groups: Sequence[str]) -> tuple[int, ...]:
    """The shortest list of sizes that gives these groups, whose last may be cut short."""
    sizes = [len(group) for group in groups]
    if sizes[-1] < sizes[-2]:
        sizes.pop()
    while len(sizes) > 1 and sizes[-1] == sizes[-2]:
        sizes.pop()
    return tuple(sizes)


def _in_sixties(text: str) -> Reading | None:
    options: Options
    if found := _SEMICOLON.fullmatch(text):
        places, fraction = [found[1], *found[2].replace(" ", "").split(",")], ""
        decimals, options = len(places) - 1, {"sexagesimal": ";"}
    else:
        text = _MARK_OVER_POINT.sub(r"\2\1", text)
        parts = _PLACE.findall(text)
        if not parts or _PLACE.sub("", text) or any(part[1] for part in parts[:-1]):
            return None
        places, (_, point, fraction, _) = [part[0] for part in parts], parts[-1]
        marks = "".join(part[3] for part in parts)
        decimals = len(fraction)
        options = {"sexagesimal": True if marks == "°′″" else marks, "point": point or "."}
    units = int(places[0])
    for place in places[1:]:
        if len(place) > 2 or int(place) >= 60:
            return None
        units = units * 60 + int(place)
    if any(len(place) == 1 for place in places[1:]):
        options["padded"] = False
    if places[0][0] == "0" and len(places[0]) > 1:
        options["min_digits"] = len(places[0])
    return units * 10 ** len(fraction) + int(fraction or 0), decimals, options


def parse_column(texts: Sequence[str], point: str | None = None) -> list[Cell | None]:
    """A column's figures. What one of them leaves open, the others settle.

    The column may mix notations: a habit passes only to the figures that do not contradict it.
    """
    cells = [parse_cell(text, point) for text in texts]
    if point is None and _has_decimal_commas(cells):
        cells = [
            cell if cell and cell.decimals and "," not in text else parse_cell(text, ",") or cell
            for text, cell in zip(texts, cells, strict=True)
        ]
    notations = Counter(cell.notation for cell in cells if cell)
    if len(notations) == 1:
        return cells
    plain = Notation()
    for names in (("grouped", "separator"), ("groups", "separator"), ("min_digits",), ("padded",)):
        shown = (n for n, _ in notations.most_common())
        model = next((n for n in shown if getattr(n, names[0]) != getattr(plain, names[0])), None)
        if model:
            habit = {name: getattr(model, name) for name in names}
            cells = [cell and _with_habit(cell, habit) for cell in cells]
    return cells


def _has_decimal_commas(cells: Sequence[Cell | None]) -> bool:
    points = Counter(cell.notation.point for cell in cells if cell and cell.decimals)
    return points[","] > points["."]


def _with_habit(cell: Cell, habit: Options) -> Cell:
    notation = _changed(cell.notation, **habit)
    same = notation.write(cell.units, cell.decimals) == cell.printed
    return cell._replace(notation=notation) if same else cell


@functools.lru_cache(1024)
def _changed(notation: Notation, **changes: Any) -> Notation:
    try:
        return replace(notation, **changes)
    except TablegenError:
        return notation


def read_cell(text: str, notation: Notation, decimals: int = 0) -> Cell | None:
    """The entry that the notation writes as this text, in a column with so many decimals.

    None if the text is no figure, or has finer places than the column.
    """
    if not (seen := parse_cell(text, notation.point)):
        return None
    if notation.whole_units and not (seen.decimals or seen.notation.sexagesimal):
        return _cell(seen.units, decimals, notation)
    if notation.figures:
        # The zeros that fill 12300 out to its point are not among its three figures.
        spare = 0 if seen.decimals or notation.power else len(str(abs(seen.units)))
        decimals = seen.decimals - max(spare - notation.figures, 0)
    units = seen.value / _last_place(notation, decimals)
    return _cell(int(units), decimals, notation) if units.denominator == 1 else None
