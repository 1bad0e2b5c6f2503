"""`--trace`: what each stage saw of a page, written to a folder as text and pictures."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from tablegen.files import Outputs

__all__ = ["add_picture", "is_tracing", "note", "traced"]

LONGEST_NAME = 80


class _Trace:
    def __init__(self) -> None:
        self.notes: list[str] = []
        self.pictures: dict[str, bytes] = {}


_current: ContextVar[_Trace | None] = ContextVar("trace", default=None)


@contextmanager
def traced(folder: Path | None, source: str) -> Iterator[None]:
    """Collect the notes and pictures of one page, and write them even if the page fails."""
    if folder is None:
        yield
        return
    token = _current.set(trace := _Trace())
    try:
        yield
    finally:
        _current.reset(token)
        name = re.sub(r"\W+", "-", source)[-LONGEST_NAME:].strip("-") or "input"
        with Outputs() as outputs:
            outputs.write(folder / f"{name}.scores.txt", "\n".join([source, *trace.notes, ""]))
            for number, (stage, png) in enumerate(trace.pictures.items(), 1):
                outputs.write(folder / f"{name}.{number}-{stage}.png", png)


def is_tracing() -> bool:
    """For a caller whose note or picture is costly to make."""
    return _current.get() is not None


def note(line: str) -> None:
    """Record a choice that a stage made, with the scores behind it."""
    if trace := _current.get():
        trace.notes.append(line)


def add_picture(stage: str, png: bytes) -> None:
    if trace := _current.get():
        trace.pictures[stage] = png
