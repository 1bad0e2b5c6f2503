"""What a cell should say, in the readers' terms: a run of digits. Points and primes are faint."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Literal, NamedTuple

from tablegen.collate.matches import Place
from tablegen.ocr.words import digits_of
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.notation import Notation

__all__ = ["SHORT", "Expected", "expected_column", "has_neighbours_leading_digits"]

SHORT = 3  # A figure of so few digits may be like its entry by chance.
FEWEST_KEPT = 2  # of a figure whose leading digits are left out
CLOSE, FEWEST_CLOSE = 1 / 300, 5  # So many digits are seldom within this share of it by chance.
NEAR_UNITS = 3  # A figure so near may have another number of digits: 99 for 100.

Power = Literal["before", "after"] | None


@dataclass(frozen=True)
class Expected:
    """The figure that should stand in a cell, and the runs of digits that may stand for it."""

    text: str
    """In full, with a typed minus, and any power of ten in parentheses where the page has it."""
    short_lengths: frozenset[int] = frozenset()
    """How many digits its column prints when it leaves out the leading ones."""
    zeros: str = ""
    """The end of an exact value, which a page with ragged decimals leaves off its text."""

    @cached_property
    def digits(self) -> str:
        return digits_of(self.text)

    @cached_property
    def has_power(self) -> bool:
        return "(" in self.text

    @cached_property
    def fewest_digits(self) -> int:
        """How many digits it has without the zeros before its point."""
        return len(self.digits if self.has_power else digits_of(self.text.lstrip("-+0°′"))) or 1

    @cached_property
    def decimals(self) -> int | None:
        """How many digits follow its point, a power's among them."""
        return len(digits_of(self.text.partition(".")[2])) if "." in self.text else None

    def in_places_of(self, digits: str) -> str:
        """The entry's digit in the place of each of these."""
        return self.digits.zfill(len(digits))[-len(digits) :] if digits else ""

    def padded(self, digits: str) -> str:
        """Its digits as the page has them: with further zeros in another unit, or with fewer."""
        if self.agrees(digits) and self.digits.lstrip("0") == digits.lstrip("0"):
            return digits
        return self.digits.zfill(len(digits)) if self._holds(digits) else self.digits

    def resembles(self, digits: str) -> bool:
        """Whether half of them are the entry's, reckoned from the right, or they are close."""
        same = sum(map(str.__eq__, digits, self.in_places_of(digits)))
        is_alike = 2 * same >= len(digits) >= min(self.fewest_digits, FEWEST_KEPT)
        return (is_alike or self._is_close(digits)) and self._holds(digits)

    def _is_close(self, digits: str) -> bool:
        """Whether they are close in value to its last digits, as other constants leave them."""
        if len(digits) < FEWEST_CLOSE:
            return False
        modulus = 10 ** len(digits)
        difference = (int(digits) - int(self.in_places_of(digits))) % modulus
        return bool(min(difference, modulus - difference) < CLOSE * modulus)

    def _holds(self, digits: str) -> bool:
        excess = digits[: -len(self.digits)]
        return not (excess if self.has_power else excess.strip("0"))

    def could_be(self, digits: str) -> bool:
        """Whether so many digits can stand here."""
        is_short = len(digits) < self.fewest_digits
        if is_short and re.search("[;°′″].*[0-9]", self.text) and not self._ends_with(digits):
            return False  # Its places may have lost their zeros: 1 2 7 is not the end of 1;02,27.
        if len(digits) in self.short_lengths or (
            len(digits) >= self.fewest_digits and self._holds(digits)
        ):
            return True
        return self.is_near(digits)

    def _ends_with(self, digits: str) -> bool:
        """Whether they are its last sexagesimal places, whole, with at most the last one wrong."""
        places = re.findall("[0-9.]+", self.text)
        ends = [digits_of("".join(places[n:])) for n in range(1, len(places))]
        return any(len(end) == len(digits) and end[:-2] == digits[:-2] for end in ends)

    def is_near(self, digits: str) -> bool:
        """Whether they are a few units off, as 99 is from 100."""
        if not digits or self.has_power or len(digits) > 2 * len(self.digits):
            return False
        difference = abs(int(digits) - int(self.digits))
        return 0 < difference <= NEAR_UNITS or int(digits) == difference == 0

    def agrees(self, digits: str) -> bool:
        """Whether they are its digits, once any that the page leaves out are put back."""
        return self.could_be(digits) and self.completed(digits) == self.digits

    def completed(self, digits: str) -> str:
        """With the digits that the page leaves out."""
        if self.has_power:
            return digits
        value, right = int(digits), int(self.digits)
        if len(digits) in self.short_lengths and len(digits) < len(self.digits):
            modulus = 10 ** len(digits)
            value += right - right % modulus
            near = (value + carry for carry in (-modulus, modulus))
            reach = CLOSE * modulus if len(digits) >= FEWEST_CLOSE else NEAR_UNITS
            value = next((v for v in near if v >= 0 and abs(v - right) <= reach), value)
        return str(value).zfill(len(self.digits))

    def written_with(self, digits: str) -> str:
        """The entry's text with these digits in place of its own."""
        whole = self.completed(digits)
        extra = len(whole) - len(self.digits)
        each = iter([whole[: extra + 1], *whole[extra + 1 :]])
        return re.sub("[0-9]", lambda _: next(each), self.text) + self.zeros

    def as_printed(self, text: str, digits: str, seen: str) -> str:
        """The engine's text with these digits, or else the end of the whole `text`."""
        each = iter(digits)
        if len(digits_of(seen)) == len(digits):
            printed = re.sub("[0-9]", lambda _: next(each), seen)
            if text.startswith("("):  # The opening of a power is often a word of its own.
                return re.sub("^[^0-9]*", "(-" if text.startswith("(-") else "(", printed)
            return printed
        starts = [digit.start() for digit in re.finditer("[0-9]", text)]
        return text[starts[-len(digits)] :] if len(digits) < self.fewest_digits else text


def expected_column(
    cells: Mapping[Place, Cell], read: Mapping[Place, str]
) -> dict[Place, Expected]:
    """A column's entries, in the form in which the digits `read` show that it is printed."""
    forms = [
        {place: _entry(cell, read.get(place, ""), form) for place, cell in cells.items()}
        for form in _forms({cell.notation for cell in cells.values()})
    ]
    entries = max(forms, key=lambda form: sum(e.agrees(read.get(p, "")) for p, e in form.items()))
    if any(cell.notation.sexagesimal for cell in cells.values()):
        # A page may print 5°08′ at the head of a block, and 5 8 below it.
        for form in forms:
            entries |= {p: e for p, e in form.items() if e.digits == read.get(p)}
    return _with_short_lengths(entries | _ragged(entries, read), read)


def _with_short_lengths(
    entries: dict[Place, Expected], read: Mapping[Place, str]
) -> dict[Place, Expected]:
    """If a third of a column leaves out leading digits or zeros, allow that to all of it."""
    short = {
        p: d for p, d in read.items() if p in entries and 0 < len(d) < entries[p].fewest_digits
    }
    lengths = Counter(
        len(digits)
        for place, digits in short.items()
        if len(digits) >= FEWEST_KEPT and entries[place].resembles(digits)
    )
    without_zeros = sum(
        int(digits) == int(entries[place].digits) for place, digits in short.items()
    )
    if max(lengths.total(), without_zeros) < max(2, len(read) / 3):
        return entries
    usual = {length for length, count in lengths.items() if count > 1}
    return entries | {
        place: replace(entry, short_lengths=frozenset({*usual, len(entry.digits.lstrip("0")) or 1}))
        for place, entry in entries.items()
        if not entry.has_power  # A power is never taken on trust.
    }


def _ragged(entries: Mapping[Place, Expected], read: Mapping[Place, str]) -> dict[Place, Expected]:
    """The entries that are printed without their last zeros. A single 0 may be a lost digit."""
    ragged = {}
    for place, entry in entries.items():
        found = re.fullmatch(r"(-?[0-9]+(?=\.0+$)|.*\..*[1-9])(\.?0+)", entry.text)
        digits = read.get(place, "")
        if found and not entry.could_be(digits) and Expected(found[1]).could_be(digits):
            ragged[place] = Expected(found[1], zeros=found[2])
    right = [entry for place, entry in ragged.items() if entry.agrees(read[place])]
    is_habit = sum(entry.zeros.count("0") for entry in right) > 1 and 2 * len(right) > len(ragged)
    return ragged if is_habit else {}


class _Form(NamedTuple):
    """What changes the run of digits."""

    power: Power = None
    padded: bool = True
    """Two digits in each sexagesimal place."""
    power_digits: int = 1


def _forms(notations: set[Notation]) -> Iterator[_Form]:
    powers = {notation.power for notation in notations} - {None}
    likeliest: Power = "before" if "before" in powers else "after"
    yield from map(_Form, dict.fromkeys([likeliest, "before", "after", None] if powers else [None]))
    if powers:
        yield _Form("after", power_digits=2)
    if any(notation.sexagesimal for notation in notations):
        yield _Form(padded=False)


@cache
def _in_form(notation: Notation, form: _Form) -> Notation:
    power, padded = notation.power and form.power, form.padded or not notation.sexagesimal
    return replace(notation.in_full, parentheses=False, point=".", power=power, padded=padded)


def _entry(cell: Cell, read: str, form: _Form) -> Expected:
    text = _in_form(cell.notation, form).write(cell.units, cell.decimals).replace("−", "-")
    text = re.sub(r"\d+(?=\))", lambda power: power[0].zfill(form.power_digits), text)
    bare = Expected(text.replace("(0)", ""))
    return bare if len(read) <= len(bare.digits) else Expected(text)


def has_neighbours_leading_digits(
    place: Place, length: int, entries: Mapping[Place, Expected]
) -> bool:
    """Whether a reader would supply the digits left out here from the cell above or before."""
    value, modulus = int(entries[place].digits), 10**length
    panel, row, column = place
    before = [Place(panel, row - 1, column), *([Place(panel, row, column - 1)] if column else [])]
    lenders = [int(entries[other].digits) for other in before if other in entries]
    return (
        value < modulus
        or not lenders
        or any(v // modulus == value // modulus or 2 * abs(v - value) < modulus for v in lenders)
    )
