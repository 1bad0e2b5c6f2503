"""Telling a program's array, or a table in hexadecimal, from a table that was printed in a book."""

import re
from collections.abc import Iterable
from itertools import islice

__all__ = ["is_hexadecimal", "is_source_code"]

_SAMPLE, _SAMPLE_CELLS, _LONGEST_FIGURE = 200_000, 5000, 50
_ARRAY = re.compile(
    r"""(?mx) (?: [\w\]] [ \t]* (?:=|:=|<-) \s* (?:new\s[\w\[\] ]+|[\w.&!]+)? [\[{(]
                | ^[ \t]*(?i:data) [ \t]+ \w [^/\n]* / )  # Fortran's
    (?P<values> (?: [-+\d\s.,{}\[\]()/&_;] | (?<=[\d.])[a-zA-Z]\w* | /\*[^*]*\*/
                  | (?:(?<=/)/|\#|!)[^\n]* | (?<=/)\*[^*]*\* )++ )"""
)
_LEAST_VALUES = 8
_MARKED_HEX = re.compile(r"[-+]?0[xX][\dA-Fa-f]+(?:\.[\dA-Fa-f]*)?(?:[pP][-+]?\d+)?\w?")
_BARE_HEX = re.compile(r"[\dA-F]*\.?[\dA-F]{2,}|[\da-f]*\.?[\da-f]{2,}")


def is_source_code(text: str) -> bool:
    """Whether most of its digits are the values of arrays."""
    sample = text[:_SAMPLE]
    arrays = [found["values"] for found in _ARRAY.finditer(sample)]
    values = "".join(array for array in arrays if array.count(",") >= _LEAST_VALUES - 1)
    return 2 * _count_digits(values) > _count_digits(sample)


def is_hexadecimal(cells: Iterable[str]) -> bool:
    """Whether many of a table's figures begin with 0x, or have letters among their digits."""
    sample = " ".join(cell[:_LONGEST_FIGURE] for cell in islice(cells, _SAMPLE_CELLS))
    words = [word for word in re.split(r"[\s,;{}]+", sample) if re.search(r"\d", word)]
    if len(words) < _LEAST_VALUES:
        return False
    if 3 * sum(bool(_MARKED_HEX.fullmatch(word)) for word in words) > len(words):
        return True
    bare = [word.upper() for word in words if _BARE_HEX.fullmatch(word)]
    lettered = [word for word in bare if re.search("[A-F]", word)]
    # Names such as A1, and powers such as 1E5, end in no letter.
    last_letters = {word[-1] for word in lettered} & set("ABCDEF")
    return len(bare) > 0.9 * len(words) and 4 * len(lettered) > len(words) and len(last_letters) > 3


def _count_digits(text: str) -> int:
    return sum(map(text.count, "0123456789"))
