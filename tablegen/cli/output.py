"""What every command does with the terminal."""

import json
import os
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TextIO

from tablegen.files import CONTROL_CHARACTERS, harmless

__all__ = ["complain", "csv_output", "harmless", "print_json", "progress_bar"]


def complain(message: str) -> None:
    """An error or a warning, on standard error."""
    print(f"tablegen: {harmless(message)}", file=sys.stderr)


def print_json(data: Any) -> None:
    text = json.dumps(data, ensure_ascii=False, indent=2)
    print(CONTROL_CHARACTERS.sub(lambda found: f"\\u{ord(found[0]):04x}", text))


@contextmanager
def csv_output() -> Iterator[TextIO]:
    """Standard output, for CSV whose line ends are kept as they are written.

    Excel takes a file for UTF-8 only if it starts with a byte-order mark, so on Windows a new file
    gets one. A pipe gets none, since the next program would take it for part of the first heading.
    """
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(newline="")
    if sys.platform == "win32" and _is_empty_file(sys.stdout):
        sys.stdout.write("\ufeff")
    yield sys.stdout
    sys.stdout.flush()


def _is_empty_file(stream: TextIO) -> bool:
    try:
        status = os.fstat(stream.fileno())
    except OSError:
        return False
    return stat.S_ISREG(status.st_mode) and not status.st_size


@contextmanager
def progress_bar(description: str) -> Iterator[Callable[[int, int], None]]:
    """Yields report(done, total). The bar is drawn only if standard error is a terminal."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as progress:
        task = progress.add_task(description, total=None)
        yield lambda done, total: progress.update(task, completed=done, total=total)
