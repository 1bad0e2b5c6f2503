"""Telling a program's array, or a table in hexadecimal, from a table that was printed in a book."""

import re

__all__ = ["is_hexadecimal", "is_source_code"]

_SAMPLE = 200_000
_ARRAY = re.compile(
    r"""(?mx) (?: [\w\]] [ \t]* (?:=|:=|<-) \s* (?:new\s[\w\[\] ]+|[\w.&!]+)? [\[{(]
                | ^[ \t]*(?i:data) [ \t]+ \w [^/\n]* / )  # Fortran's
    (?P<values> (?: [-+\d\s.,{}\[\]()/&_;] | (?<=[\d.])[a-zA-Z]\w* | /\*[^*]*\*/
                  | (?:(?<=/)/|\#|!)[^\n]* | (?<=/)\*[^*]*\* )++ )"""
)
_LEAST_VALUES = 8
_MARKED_HEX = re.compile(r"[-+]?0[xX][\dA-Fa-f]+(?:\.[\dA-Fa-f]*)?(?:[pP][-+]?\d+)?\w?")
_BARE_HEX = re.compile(r"[\dA-F]*\.?[\dA-F]{2,}|[\da-f]*\.?[\da-f]{2,}")
_HEX_LETTER = re.compile(r"\d.*[A-DFa-df]|[A-Fa-f].*\d.*[A-Fa-f]|^[A-Fa-f]\d$")


def is_source_code(text: str) -> bool:
    """Whether most of its digits are the values of arrays."""
    sample = text[:_SAMPLE]
    arrays = [found["values"] for found in _ARRAY.finditer(sample)]
    values = "".join(array for array in arrays if array.count(",") >= _LEAST_VALUES - 1)
    return 2 * _count_digits(values) > _count_digits(sample)


def is_hexadecimal(text: str) -> bool:
    """Whether many of its figures begin with 0x, or have the letters A to F among their digits."""
    words = [word for word in re.split(r"[\s,;|{}]+", text[:_SAMPLE]) if re.search(r"\d", word)]
    if len(words) < _LEAST_VALUES:
        return False
    if 3 * sum(bool(_MARKED_HEX.fullmatch(word)) for word in words) > len(words):
        return True
    bare = [word for word in words if len(word) < 50 and _BARE_HEX.fullmatch(word)]
    lettered = [word for word in bare if _HEX_LETTER.search(word)]
    # Of random groups of two digits, two in five have a letter; of longer groups, more.
    letters = set("".join(lettered).upper()) & set("ABCDEF")
    return len(bare) > 0.9 * len(words) and 4 * len(lettered) > len(words) and len(letters) >= 5


def _count_digits(text: str) -> int:
    return sum(map(text.count, "0123456789"))
