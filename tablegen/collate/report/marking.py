"""Which digits of two figures differ."""

from difflib import SequenceMatcher
from itertools import groupby

__all__ = ["Runs", "differing"]

Runs = list[tuple[str, bool]]


def differing(text: str, other: str) -> Runs:
    """The text in runs, each with whether it differs from the other."""
    if len(text) == len(other):
        flags = [a != b for a, b in zip(text, other, strict=True)]
    else:
        flags = [not character.isspace() for character in text]
        for start, _, size in SequenceMatcher(None, text, other).get_matching_blocks():
            flags[start : start + size] = [False] * size
    for index in range(1, len(text) - 1):
        if text[index] in ". ":
            flags[index] = flags[index] or (flags[index - 1] and flags[index + 1])
    runs = groupby(zip(text, flags, strict=True), lambda pair: pair[1])
    return [("".join(character for character, _ in run), flag) for flag, run in runs]
