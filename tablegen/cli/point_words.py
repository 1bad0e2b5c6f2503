"""Coordinates from the words of a command line, typed or pasted."""

import re
from collections.abc import Sequence

from tablegen.cli.point_options import FORM_SUFFIXES
from tablegen.errors import TablegenError

__all__ = ["angle_pair", "length_pair", "lengths"]

# A bare comma may mark decimals or thousands, but one beside a space divides.
_DIVIDER = re.compile(r"\s*[;，；]\s*|\s*,\s+|\s+,")


def _divided(words: Sequence[str], count: int) -> list[str]:
    """So many coordinates if punctuation marks them off, and otherwise the words."""
    if words and words[-1].lower().endswith(FORM_SUFFIXES):
        raise TablegenError(f"'{words[-1]}' is no coordinate; name the file with --out or --file")
    at_dividers = _DIVIDER.split(" ".join(words).strip())
    at_commas = [part for word in words for part in word.split(",")]
    for parts in (at_dividers, at_commas):
        if len(parts) == count:
            return parts
    return words[0].split() if len(words) == 1 else list(words)


def _refusal(words: Sequence[str], wanted: str) -> TablegenError:
    return TablegenError(f"give {wanted}" + f"; got '{' '.join(words)[:60]}'" * bool(words))


def angle_pair(words: Sequence[str]) -> tuple[str, str]:
    """Two angles from their words: 21 59 42.0172 N 113 25 31.488 E needs no quotes."""
    parts = _divided(words, 2)
    letters = [i for i, word in enumerate(parts) if word.upper() in ("N", "S", "E", "W")]
    if len(letters) == 2:
        cut = letters[0] + 1 if letters[0] else letters[1]
    elif len(parts) in (2, 4, 6):
        cut = len(parts) // 2
    else:
        raise _refusal(words, "a latitude and a longitude, in quotes if they differ in their parts")
    return " ".join(parts[:cut]), " ".join(parts[cut:])


def lengths(words: Sequence[str], count: int, wanted: str) -> list[str]:
    if len(parts := _divided(words, count)) != count:
        raise _refusal(words, wanted)
    return parts


def length_pair(words: Sequence[str]) -> tuple[str, str]:
    x, y = lengths(words, 2, "x and y, each in quotes if it has spaces, or a list with --file")
    return x, y
