"""What is read off a page, in terms that need no image library."""

import re
from dataclasses import dataclass

__all__ = ["TYPE_PX", "Box", "Line", "Word", "digits_of"]

TYPE_PX = 24  # Every page is scaled until its digits are this high.

Box = tuple[int, int, int, int]  # left, top, right, bottom


def digits_of(text: str) -> str:
    return "".join(c for c in text if c in "0123456789")


@dataclass(frozen=True)
class Word:
    """A stretch of print and the first reader's reading of it. Lengths are in pixels."""

    text: str
    left: int
    right: int
    middle: float
    height: float
    digit_xs: tuple[float, ...]
    confidence: float  # in the least certain digit
    after_rule: bool = False
    mark_xs: tuple[tuple[str, float], ...] = ()  # what is not a digit, and where it stands

    @property
    def digits(self) -> str:
        return digits_of(self.text)

    @property
    def is_figure(self) -> bool:
        """Whether it is mainly digits, as against a word or a formula."""
        return len(self.digits) >= max(1, 2 * sum(map(str.isalpha, self.text)))

    @property
    def has_minus(self) -> bool:
        return re.match(r"[^\d]*-[ .]*\d", self.text) is not None

    @property
    def box(self) -> Box:
        half = self.height / 2
        return self.left, round(self.middle - half), self.right, round(self.middle + half)

    def joined(self, following: "Word", gap: str) -> "Word":
        longer = max(self, following, key=lambda word: word.right - word.left)
        return Word(
            f"{self.text}{gap}{following.text}".strip(),
            self.left,
            following.right,
            longer.middle,
            longer.height,
            self.digit_xs + following.digit_xs,
            min(self.confidence, following.confidence),
            self.after_rule,
            self.mark_xs + following.mark_xs,
        )


Line = list[Word]
