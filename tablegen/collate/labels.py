"""Which row a printed label names, and which column a printed head."""

import functools
import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence

from tablegen.tabulation.arguments import Argument
from tablegen.tabulation.figures import Figure, normalise, parse_figure
from tablegen.tabulation.markup import plain
from tablegen.tabulation.tables import Column

__all__ = ["Names", "bare", "head_names", "names_of", "row_names"]

_SECONDS = {"°": 3600, "′": 60, "″": 1}
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "01234567890123456789-", " _^{}\\")


class Names:
    """The rows, or the columns, that go by each spelling."""

    def __init__(self, spellings: Iterable[Iterable[Hashable]]) -> None:
        self._named: dict[Hashable, list[int]] = defaultdict(list)
        for index, names in enumerate(spellings):
            for name in set(names):
                self._named[name].append(index)
        words = (name for name in self._named if isinstance(name, str))
        self._words = sorted(words, key=len, reverse=True)
        self.named = functools.lru_cache(maxsize=1024)(self._look_up)

    def _look_up(self, text: str) -> Sequence[int]:
        """Words may go on with a unit. A figure that has lost its minus names the nearest."""
        figure = parse_figure(text)
        if self._words and (not figure or figure.flaw or figure.marks == "?"):
            letters = bare(text)
            for word in self._words:
                if letters.startswith(word) and _ends_word(text, word):
                    return self._named[word]
        if not figure or len(figure.digits) < max(
            sum(map(str.isalnum, text)) * bool(figure.flaw), 1
        ):
            return ()
        for sign in (True,) if figure.negative and figure.number else (False, True):
            for name in _figure_names(figure):
                if found := self._named.get((sign, name)):
                    return found
        return ()


@functools.lru_cache(maxsize=4096)
def bare(text: str) -> str:
    return normalise(text).translate(_LOWERED)


def _ends_word(text: str, word: str) -> bool:
    """a is the beginning of 'a (cm)', and not of 'a1'."""
    rest = bare(text)[len(word) :]
    return not rest[:1].isalnum() or any(
        bare(text[: space.start()]) == word for space in re.finditer(" ", text)
    )


def _digits_name(figure: Figure) -> int:
    """The digits less the zeros that a spreadsheet would drop."""
    decimals = figure.decimals or 0
    whole = len(figure.digits) - decimals
    return int(figure.digits[:whole] + figure.digits[whole:].rstrip("0") or 0)


def _seconds(figure: Figure) -> float | None:
    if not figure.marks or not set(figure.marks) <= _SECONDS.keys():
        return None
    whole, fraction = divmod(figure.number, 10 ** (figure.decimals or 0))
    seconds = fraction / 10 ** (figure.decimals or 0) * _SECONDS[figure.marks[-1]]
    for mark in figure.marks[:0:-1]:
        whole, place = divmod(whole, 100)
        seconds += place * _SECONDS[mark]
    return float(round(seconds + whole * _SECONDS[figure.marks[0]], 6))


def _figure_names(figure: Figure) -> list[Hashable]:
    """From the surest to the least sure. A scan may have lost the point or the primes."""
    seconds = _seconds(figure)
    exact = ("value", figure.number / 10 ** (figure.decimals or 0))
    if seconds is not None and figure.marks.startswith("°′"):
        # It has its degrees, so it is no label that leaves them out.
        return [("angle", seconds), ("whole", _digits_name(figure))]
    if seconds is not None:
        return [("angle" if figure.marks[0] == "°" else "minutes", seconds), _digits_name(figure)]
    return [exact] if figure.decimals else [exact, figure.number]


@functools.lru_cache(maxsize=4096)
def _spellings(text: str, short: bool) -> tuple[Hashable, ...]:
    figure = parse_figure(text)
    if not figure or figure.flaw or figure.marks == "?":
        return (bare(text),) if bare(text) else ()
    names = {*_figure_names(figure), figure.number, _digits_name(figure), ("whole", figure.number)}
    if (seconds := _seconds(figure)) is not None:
        parts = [int(part) for part in re.findall(r"\d+", text)]
        names |= {
            ("value", seconds / 3600),
            ("value", figure.number / 10 ** (figure.decimals or 0)),
        }
        if not figure.decimals:
            # Zero seconds and minutes may be left out, and degrees where they do not change.
            forms = [parts, *([parts[1:], parts[-1:]] if short else [])]
            forms += [form[:end] for form in forms for end in (1, 2) if not any(form[end:])]
            numbers = [
                int("".join(f"{p:{width}}" for p in form))
                for form in forms
                if form
                for width in ("", "02")
            ]
            names |= {name for number in numbers for name in (number, ("value", number))}
        names |= {("angle", seconds), ("minutes", seconds)}
        if short:
            names.add(("minutes", round(seconds % 3600, 6)))
    return tuple((figure.negative and figure.number > 0, name) for name in names)


@functools.lru_cache(maxsize=256)
def names_of(label: str) -> Names:
    """The spellings of a single label."""
    return Names([_spellings(plain(label), True)])


def row_names(rows: Sequence[Argument]) -> Names:
    return _row_names(tuple((row.label, row.printed) for row in rows))


@functools.lru_cache(maxsize=64)
def _row_names(rows: tuple[tuple[str, str], ...]) -> Names:
    """Many panels have the same rows."""
    return Names((name for text in row for name in _spellings(plain(text), True)) for row in rows)


def head_names(columns: Sequence[Column]) -> Names:
    """By the head, its first line, or the name that a finding gives the column."""
    texts = (
        {plain(c.head).replace("\n", " "), plain(c.head).split("\n")[0], c.label} for c in columns
    )
    return Names((name for text in own for name in _spellings(text, False)) for own in texts)
