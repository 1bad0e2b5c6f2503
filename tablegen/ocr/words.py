"""What is read off a page, in terms that need no image library."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

__all__ = ["SURE", "TYPE_PX", "Box", "DigitScore", "Line", "Word", "digits_of", "join_words"]

TYPE_PX = 24  # Every page is scaled until its digits are this high.
SURE = 0.9  # Above this confidence, the engine is seldom wrong.

Box = tuple[int, int, int, int]
"""Left, top, right and bottom."""
DigitScore = tuple[float, int, float]
"""The engine's confidence in a digit, its second choice, and the probability of that."""

_NOT_A_DIGIT = re.compile("[^0-9]")


def digits_of(text: str) -> str:
    return _NOT_A_DIGIT.sub("", text)


@dataclass(frozen=True)
class Word:
    """A stretch of print and the engine's reading of it. Lengths are in pixels."""

    text: str
    left: int
    right: int
    middle: float
    height: float
    digit_xs: tuple[float, ...] = ()
    digit_scores: tuple[DigitScore, ...] = ()
    after_rule: bool = False
    mark_xs: tuple[tuple[str, float], ...] = ()
    """Each character that is not a digit, and where it stands."""

    @cached_property
    def digits(self) -> str:
        return digits_of(self.text)

    @property
    def confidence(self) -> float:
        """In its least certain digit."""
        return min((score[0] for score in self.digit_scores), default=1)

    @property
    def is_figure(self) -> bool:
        """Whether it is mainly digits, as against a word or a formula."""
        return len(self.digits) >= max(1, 2 * sum(map(str.isalpha, self.text)))

    @property
    def box(self) -> Box:
        half = self.height / 2
        return self.left, round(self.middle - half), self.right, round(self.middle + half)

    def overlap(self, other: "Word") -> int:
        """How far one stands over the other; negative if there is a gap between them."""
        return min(self.right, other.right) - max(self.left, other.left)


Line = list[Word]


def join_words(words: Sequence[Word], gap: str = " ") -> Word:
    """Make one word of several. Old-style figures rise and fall, so its level is their mean."""
    words = sorted(words, key=lambda word: word.left)
    weights = [(word.right - word.left + 1) * (len(word.digits) + 0.01) for word in words]
    weighted = sum(weight * word.middle for weight, word in zip(weights, words, strict=True))
    return replace(
        words[0],
        text=gap.join(word.text for word in words if word.text),
        right=max(word.right for word in words),
        middle=weighted / sum(weights),
        height=max(words, key=lambda word: word.right - word.left).height,
        digit_xs=tuple(x for word in words for x in word.digit_xs),
        digit_scores=tuple(score for word in words for score in word.digit_scores),
        mark_xs=tuple(mark for word in words for mark in word.mark_xs),
    )
