"""What every OCR format is read into, and how a page of such lines is set upright."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from tablegen.collate.tokens import Box, Token
from tablegen.errors import TablegenError
from tablegen.language import _

__all__ = ["Line", "Page", "bounds", "doubt_of", "number", "upright_words", "word"]

LOW_CONFIDENCE = 0.3
"""Of 1. Engines rate many right figures at about a half, and each doubt costs a person a look."""
_LEAST_FIGURES = 12
"""For lines that run another way to be a table of their own, and not heads or a running title."""


class Line(NamedTuple):
    words: list[Token]
    """A token may lack a box, or hold several words."""
    box: Box | None = None
    angle: float | None = None
    """In degrees anticlockwise, if the file says how the line is turned."""
    in_cell: bool = False
    """It is in a table's cell, so a rule stands before it."""
    is_one_cell: bool = False
    """Its box is the cell's. Text need not fill that, so a word's share would tell nothing."""


Page = list[Line]


def number(text: str | None) -> float | None:
    if not text:
        return None
    try:
        if math.isfinite(value := float(text.replace(",", "."))):
            return value
    except ValueError:
        pass
    raise TablegenError(f"it is damaged: {text[:20]!r} stands for a place or a confidence")


def bounds(numbers: Iterable[str | None], *, sized: bool = False) -> Box | None:
    """Around points x, y, x, y...; or if `sized`, from a corner, a width and a height."""
    given = [value for value in map(number, numbers) if value is not None]
    if len(given) < 4:
        return None
    xs, ys = given[::2], given[1::2]
    if sized:
        xs[1], ys[1] = xs[0] + xs[1], ys[0] + ys[1]
    return min(xs), min(ys), max(xs), max(ys)


def doubt_of(confidence: float | None, scale: float = 1) -> str:
    """A negative confidence is none at all."""
    if confidence is None or not 0 <= confidence / scale < LOW_CONFIDENCE:
        return ""
    share = f"{confidence / scale:.0%}"
    return _("the OCR program's confidence in it is {share}").format(share=share)


def word(text: str, line: int, box: Box | None, doubt: str = "") -> list[Token]:
    """Its token, or none if it is blank."""
    return [Token(text.strip(), line, None, box, doubt)] if text.strip() else []


def upright_words(page: Page) -> list[list[Token]]:
    """The page's words, each with a box of its own, turned so that its tables read left to right.

    Tables that run different ways are set one under another.
    """
    lines = [line for line in page if line.words]
    directions = list(map(_quarter_turns, lines))
    figures: Counter[int] = Counter()
    for line, turns in zip(lines, directions, strict=True):
        if turns is not None:
            figures[turns] += sum(len(re.findall(r"\S*\d\S*", w.text)) for w in line.words)
    main, *others = [turns for turns, _count in figures.most_common()] or [0]
    parts: dict[int, list[Line]] = {main: []}
    parts |= {turns: [] for turns in others if figures[turns] >= _LEAST_FIGURES}
    for line, turns in zip(lines, directions, strict=True):
        parts[turns if turns is not None and turns in parts else main].append(line)
    upright: list[list[Token]] = []
    for turns, part in parts.items():
        words = [_boxed_words(_turned(line, turns)) for line in part]
        upright += _moved_below(words, upright) if turns or upright else words
    return upright


def _quarter_turns(line: Line) -> int | None:
    """Anticlockwise. Its words' order outranks its angle: some programs turn their boxes too."""
    boxes = [token.box for token in line.words if token.box]
    turns = None if line.angle is None else round(line.angle / 90) % 4
    if len(boxes) > 1:
        (left, top, right, bottom), last = boxes[0], boxes[-1]
        across, down = last[0] + last[2] - left - right, last[1] + last[3] - top - bottom
        if abs(down) > abs(across):
            turns = 3 if down > 0 else 1
        elif across > 0:  # Words that go leftward may be upright, in a script that is written so.
            turns = 0
    longest = max(line.words, key=lambda token: len(token.text))
    box = longest.box or line.box
    lies_flat = box and len(longest.text) > 3 and box[2] - box[0] > box[3] - box[1]
    return 0 if lies_flat and turns in (1, 3) else turns


def _turned(line: Line, turns: int) -> Line:
    def upright(box: Box | None) -> Box | None:
        for _turn in range(turns):
            box = box and (-box[3], box[0], -box[1], box[2])
        return box

    if not turns:
        return line
    words = [token._replace(box=upright(token.box)) for token in line.words]
    return line._replace(words=words, box=upright(line.box))


def _moved_below(lines: list[list[Token]], above: list[list[Token]]) -> list[list[Token]]:
    """Moved to the left edge, and clear of the lines above by a few lines' height."""
    if not (boxes := [token.box for line in lines for token in line if token.box]):
        return lines
    floor = max((token.box[3] for line in above for token in line if token.box), default=0)
    gap = 5 * (boxes[0][3] - boxes[0][1]) if above else 0
    right, down = -min(box[0] for box in boxes), floor + gap - min(box[1] for box in boxes)

    def moved(box: Box | None) -> Box | None:
        return box and (box[0] + right, box[1] + down, box[2] + right, box[3] + down)

    return [[token._replace(box=moved(token.box)) for token in line] for line in lines]


def _boxed_words(line: Line) -> list[Token]:
    words: Sequence[Token] = line.words
    if not line.is_one_cell:
        if all(token.box for token in words):
            words = [part for token in words for part in _shared(token)]
        else:
            doubts = {part: t.doubt for t in words for part in t.text.split() if t.doubt}
            whole = Token(" ".join(token.text for token in words), words[0].line, None, line.box)
            words = [part._replace(doubt=doubts.get(part.text, "")) for part in _shared(whole)]
    if line.in_cell:
        return [words[0]._replace(after_rule=True), *words[1:]]
    return list(words)


def _shared(token: Token) -> list[Token]:
    """Each of its words, with its characters' share of the box."""
    if not token.box or len(token.text.split()) == 1:
        return [token]
    left, top, right, bottom = token.box
    step = (right - left) / len(token.text)
    return [
        token._replace(text=w[0], box=(left + w.start() * step, top, left + w.end() * step, bottom))
        for w in re.finditer(r"\S+", token.text)
    ]
