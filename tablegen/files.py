"""Writing files so that a failure leaves what was there whole, and users' text stays text."""

import contextlib
import io
import os
import re
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO, TextIO

from tablegen.errors import TablegenError

__all__ = [
    "CONTROL_CHARACTERS",
    "cache_folder",
    "cannot_write",
    "harmless",
    "spreadsheet_text",
    "write_file",
    "writing",
    "writing_text",
]

CONTROL_CHARACTERS = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f"  # all but tab and line feed
    "\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069"  # what reorders or breaks a line
    "\ud800-\udfff\ufffe\uffff]"  # what UTF-8 or XML cannot hold
)
# Excel in China and Japan takes the full-width signs too.
_FORMULA_SIGNS = tuple("=+-@＝＋－＠")
_SIGNED_FIGURE = re.compile(r"""[-+＋－][\d.,: °′″'"]*|[-+][\d.]+[eE][-+]?\d+""")


def harmless(text: str) -> str:
    r"""The text with its control characters written out, as \x1b, for a terminal or a report."""
    if text.isprintable():
        return text
    return CONTROL_CHARACTERS.sub(lambda found: ascii(found[0])[1:-1], text.replace("\r\n", "\n"))


def spreadsheet_text(text: str) -> str:
    """A harmless CSV field that a spreadsheet will not run. Signed numbers pass as they are."""
    text = harmless(text)
    if text.lstrip().startswith(_FORMULA_SIGNS) and not _SIGNED_FIGURE.fullmatch(text):
        return "'" + text
    return text


def cache_folder() -> Path:
    """The platform's own place for tablegen's caches, or under XDG_CACHE_HOME where that is set."""
    if chosen := os.environ.get("XDG_CACHE_HOME", "").strip():
        return Path(chosen, "tablegen")
    import platformdirs

    return platformdirs.user_cache_path("tablegen", appauthor=False)


def cannot_write(path: Path, error: OSError) -> TablegenError:
    """The error that names the file, and the likely remedy."""
    # Windows refuses to replace a file that a viewer or a spreadsheet has open.
    in_use = isinstance(error, PermissionError) and os.path.isfile(path)  # noqa: PTH113
    remedy = "close it if another program has it open" if in_use else "choose another place"
    return TablegenError(f"cannot write {path}: {error.strerror or error}; {remedy}")


@contextlib.contextmanager
def writing(path: Path) -> Iterator[BinaryIO]:
    """A file beside `path`, which takes its place only if the block ends without an error."""
    target = Path(os.path.realpath(path))
    beside = target.parent / f".tablegen-{os.urandom(6).hex()}.part"
    in_block = False
    try:
        # A pipe or a device can only be written to, and a folder is refused before any work.
        direct = path.exists() and not path.is_file()
        if not direct:
            target.parent.mkdir(parents=True, exist_ok=True)
        with path.open("wb") if direct else beside.open("xb") as file:
            in_block = True
            yield file
            in_block = False
        if not direct:
            with contextlib.suppress(OSError):
                shutil.copymode(target, beside)
            beside.replace(target)
    except OSError as error:
        if in_block and error.filename:  # It concerns some other file that the caller opened.
            raise
        raise cannot_write(path, error) from error
    finally:
        with contextlib.suppress(OSError):
            beside.unlink()


@contextlib.contextmanager
def writing_text(path: Path, encoding: str = "utf-8") -> Iterator[TextIO]:
    """As `writing`, for text, whose line ends are kept. CSV for Excel wants utf-8-sig."""
    with writing(path) as file, io.TextIOWrapper(file, encoding, newline="") as text:
        yield text


def write_file(path: Path, content: str | bytes) -> None:
    """Write beside the target, then rename. Text is UTF-8, and its line ends are kept."""
    with writing(path) as file:
        file.write(content.encode() if isinstance(content, str) else content)
