"""All that a page prints, each thing in its place. Lengths are pt, from the top left."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from html import unescape
from typing import NamedTuple

from tablegen.typeset.faces import BOOK, Face

__all__ = ["BLOCK_GAP", "MM", "Area", "Ink", "Phrase", "Picture", "Rule", "TextBox", "Type"]

MM = 72 / 25.4
BLOCK_GAP = 0.45
"""Between the blocks of a text box, in lines."""
# Below the middle of a line, as CSS has it: half of the Latin font's ascent less its descent.
_BASELINE_EM = (0.762 - 0.238) / 2

Area = tuple[float, float, float, float]
"""Left, top, right and bottom."""


class Type(NamedTuple):
    size: float
    leading: float
    face: Face = BOOK

    def baseline(self, top: float) -> float:
        """Return the baseline of a line that begins at this depth."""
        return top + self.leading / 2 + _BASELINE_EM * self.size


class TextBox(NamedTuple):
    """Lines of text, evenly spaced."""

    left: float
    top: float
    type: Type
    blocks: Sequence[str]
    """HTML, with a gap between one block and the next."""


class Phrase(NamedTuple):
    """A few characters, each with a place of its own."""

    text: str
    left: float
    baseline: float
    size: float
    face: Face = BOOK
    stretch: float = 1
    """How many times their own width the characters are drawn."""
    gaps_em: Sequence[float] = ()
    """Room added after each character, and stretched with it."""
    is_editorial: bool = False
    """It is the editor's, not the book's, and is printed in a second colour."""


class Rule(NamedTuple):
    x1: float
    y1: float
    x2: float
    y2: float
    weight: float
    dashes: tuple[float, ...] = ()
    """For a leader: the length of a dash, and of a gap. Dashes of no length are round dots."""

    @property
    def is_dotted(self) -> bool:
        return bool(self.dashes) and not self.dashes[0]


class Picture(NamedTuple):
    area: Area
    file: bytes
    """A JPEG, or a PNG of greys."""

    @property
    def is_jpeg(self) -> bool:
        return self.file.startswith(b"\xff\xd8")


@dataclass
class Ink:
    boxes: list[TextBox] = field(default_factory=list)
    phrases: list[Phrase] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)
    """They are opaque, and lie under all else."""
    queries: list[Area] = field(default_factory=list)
    """Each is outlined in the second colour, as being in doubt."""

    def texts(self) -> Iterator[tuple[Face, str]]:
        """Yield every text with its face, so that fonts can be cut down to them."""
        for box in self.boxes:
            for block in box.blocks:
                yield box.type.face, unescape(block)
        for phrase in self.phrases:
            yield phrase.face, phrase.text
