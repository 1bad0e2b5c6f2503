"""Finds which row a printed label names, and which column a printed head.

A label may be spelt in many ways: 16°30′ as 16.5, as 16 30, or just as 30. So each of ours is filed
under a set of keys, one for each way, and a printed text is looked up by its own keys in turn.
"""

import functools
import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence

from tablegen.tabulation.arguments import Argument
from tablegen.tabulation.figures import Figure, normalise, parse_figure
from tablegen.tabulation.markup import plain
from tablegen.tabulation.tables import Column

__all__ = ["Names", "bare", "head_names", "names_of", "row_names"]

Key = Hashable
"""The letters of a word, the digits of a figure, or a kind and a number: ("angle", 60)."""

_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "01234567890123456789-", " _^{}\\")


class Names:
    """The rows, or the columns, that go by each spelling. `named(text)` returns their indices."""

    def __init__(self, keys_of_each: Iterable[Iterable[Key]]) -> None:
        self._named: dict[Key, list[int]] = defaultdict(list)
        for index, keys in enumerate(keys_of_each):
            for key in set(keys):
                self._named[key].append(index)
        words = (key for key in self._named if isinstance(key, str))
        self._words = sorted(words, key=len, reverse=True)
        self.named = functools.lru_cache(maxsize=1024)(self._look_up)

    def _look_up(self, text: str) -> Sequence[int]:
        figure = parse_figure(text)
        if self._words and not _is_sound(figure):
            # A word may go on with its unit.
            for word in self._words:
                if bare(text).startswith(word) and _ends_word(text, word):
                    return self._named[word]
        if not (figure and figure.digits):
            return ()
        if figure.flaw and len(figure.digits) < sum(map(str.isalnum, text)):
            return ()  # Some of its letters look like no digit.
        # A figure with no minus may have lost it.
        for is_negative in (True,) if figure.negative and figure.number else (False, True):
            for key in _keys_to_look_up(figure):
                if found := self._named.get((is_negative, key)):
                    return found
        return ()


def row_names(rows: Sequence[Argument]) -> Names:
    return _row_names(tuple((row.label, row.printed) for row in rows))


@functools.lru_cache(maxsize=64)
def _row_names(rows: tuple[tuple[str, str], ...]) -> Names:
    # Cached, since many panels have the same rows.
    return Names(_keys_of_texts(map(plain, texts), may_be_short=True) for texts in rows)


@functools.lru_cache(maxsize=256)
def names_of(label: str) -> Names:
    """File a single label."""
    return Names([_keys_to_file(plain(label), may_be_short=True)])


def head_names(columns: Sequence[Column]) -> Names:
    """File each column under its head, the head's first line, and its name in a finding."""
    texts = (
        {plain(c.head).replace("\n", " "), plain(c.head).split("\n")[0], c.label} for c in columns
    )
    return Names(_keys_of_texts(own, may_be_short=False) for own in texts)


@functools.lru_cache(maxsize=4096)
def bare(text: str) -> str:
    """Return a head's characters without spaces, markup, subscripts and superscripts."""
    return normalise(text).translate(_LOWERED)


def _is_sound(figure: Figure | None) -> bool:
    return bool(figure and not figure.flaw and figure.marks != "?")


def _ends_word(text: str, word: str) -> bool:
    """Whether the text's first word ends where this one does: a begins "a (cm)", and not "a1"."""
    rest = bare(text)[len(word) :]
    return not rest[:1].isalnum() or any(
        bare(text[: space.start()]) == word for space in re.finditer(" ", text)
    )


def _keys_to_look_up(figure: Figure) -> list[Key]:
    """List a printed figure's keys, the surest first. A scan may have lost the point or primes."""
    seconds = _seconds(figure)
    if seconds is None:
        return [_value_key(figure)] if figure.decimals else [_value_key(figure), figure.number]
    if figure.marks.startswith("°′"):
        # It has its degrees, so it is no label that leaves them out.
        return [("angle", seconds), ("whole", _digits_key(figure))]
    return [("angle" if figure.marks[0] == "°" else "minutes", seconds), _digits_key(figure)]


def _keys_of_texts(texts: Iterable[str], may_be_short: bool) -> list[Key]:
    return [key for text in texts for key in _keys_to_file(text, may_be_short)]


@functools.lru_cache(maxsize=4096)
def _keys_to_file(text: str, may_be_short: bool) -> tuple[Key, ...]:
    """List the keys of every spelling of one of our labels. A short one leaves out its degrees."""
    figure = parse_figure(text)
    if not (figure and _is_sound(figure)):
        return (bare(text),) if bare(text) else ()
    keys = {*_keys_to_look_up(figure), figure.number, _digits_key(figure), ("whole", figure.number)}
    if (seconds := _seconds(figure)) is not None:
        keys |= {("value", seconds / 3600), _value_key(figure)}
        keys |= {("angle", seconds), ("minutes", seconds)}
        if may_be_short:
            keys.add(("minutes", round(seconds % 3600, 6)))
        if not figure.decimals:
            for number in _without_marks(figure.places, may_be_short):
                keys |= {number, ("value", number)}
    return tuple((figure.negative and figure.number > 0, key) for key in keys)


def _without_marks(places: list[int], may_be_short: bool) -> Iterator[int]:
    """Yield the numbers that an angle's digits make, with and without what may be left out."""
    forms = [places, places[1:], places[-1:]] if may_be_short else [places]
    # Zero seconds, and then zero minutes, may be left off the end.
    forms += [form[:end] for form in forms for end in (1, 2) if not any(form[end:])]
    for form in filter(None, forms):
        yield int("".join(str(place) for place in form))
        yield int("".join(f"{place:02}" for place in form))


def _value_key(figure: Figure) -> Key:
    return "value", figure.number / 10 ** (figure.decimals or 0)


def _digits_key(figure: Figure) -> int:
    """Return the digits less the trailing zeros that a spreadsheet would drop."""
    whole = len(figure.digits) - (figure.decimals or 0)
    return int(figure.digits[:whole] + figure.digits[whole:].rstrip("0") or 0)


def _seconds(figure: Figure) -> float | None:
    """Return the size of an angle in seconds; None if the figure has no marks of one."""
    return None if figure.marks in ("", "?", ";") else round(float(abs(figure.value)), 6)
