"""What a cell should say, in the readers' terms: digits and a sign. Points and primes are faint."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

from tablegen.collate.judge.values import whole_text
from tablegen.collate.match.targets import expected
from tablegen.collate.scan.words import Word
from tablegen.tabulation.cells import Cell

__all__ = ["SHORTEST_TAIL", "Entry", "column_entries", "spelling"]

SHORTEST_TAIL = 3  # of a figure whose leading digits are left out
_UNPADDED_ANGLE = re.compile(r"-?(\d+)°(\d\d?)′(\d\d?)″")


def spelling(word: Word) -> str:
    """The word's digits, with 1°2′5″ as 10205."""
    if angle := _UNPADDED_ANGLE.fullmatch(word.text.replace(" ", "")):
        return f"{angle[1]}{angle[2]:0>2}{angle[3]:0>2}"
    return word.digits


@dataclass(frozen=True)
class Entry:
    cell: Cell
    digits: str
    lengths: frozenset[int]
    """How many digits it may be printed with, since leading ones may be left out."""

    @classmethod
    def of(cls, cell: Cell) -> "Entry":
        digits, *short = expected(cell).spellings
        bare = len(digits.lstrip("0") or "0")
        return cls(cell, digits, frozenset({*range(bare, len(digits) + 1), *map(len, short)}))

    def could_be(self, digits: str) -> bool:
        """Whether so many digits can stand here. 99 may for 100."""
        near = 0 < len(digits) < 50 and 0 < abs(int(digits) - int(self.digits)) <= 3
        return len(digits) in self.lengths or near

    def is_spelt(self, digits: str) -> bool:
        return len(digits) in self.lengths and self.digits.endswith(digits)

    def beneath(self, digits: str) -> str:
        """The entry's digit in the place of each of these."""
        return self.digits.zfill(len(digits))[-len(digits) :] if digits else ""

    def shared(self, digits: str) -> str:
        """The digits, with ? for each that is not the entry's."""
        pairs = zip(digits, self.beneath(digits), strict=True)
        return "".join(read if read == right else "?" for read, right in pairs)

    def resembles(self, digits: str) -> bool:
        is_tail = len(digits) >= SHORTEST_TAIL and self.digits.endswith(digits)
        alike = 2 * self.shared(digits).count("?") <= len(digits)
        return is_tail or (alike and self.could_be(digits))

    def written(self, digits: str, *, minus: bool) -> str:
        """The digits with the entry's point or marks, and no digit added."""
        cell, sign = self.cell, "-" * minus
        decimals = 0 if cell.notation.whole_units else cell.decimals
        if cell.notation.sexagesimal and len(digits) >= 4 + decimals:
            text = whole_text(cell, digits, False)
            return sign + (text if len(digits) > 4 + decimals else text.partition("°")[2])
        if cell.notation.sexagesimal or not decimals:
            return sign + digits
        if len(self.digits.lstrip("0")) <= len(digits) <= decimals:
            return sign + "." + digits.zfill(decimals)
        if len(digits) <= decimals:
            return sign + digits
        return f"{sign}{digits[:-decimals]}.{digits[-decimals:]}"


def column_entries(cells: Iterable[Cell | None], read: dict[int, str]) -> dict[int, Entry]:
    """By row. Where the digits `read` show that the column leaves out leading ones, any may."""
    entries = {row: Entry.of(cell) for row, cell in enumerate(cells) if cell}
    short = Counter(
        len(digits)
        for row, digits in read.items()
        if row in entries
        and 2 <= len(digits) < min(entries[row].lengths)
        and entries[row].digits.endswith(digits)
    )
    if short.total() < max(2, len(read) / 3):
        return entries
    habit = {length for length, count in short.items() if count > 1}
    return {row: replace(entry, lengths=entry.lengths | habit) for row, entry in entries.items()}
