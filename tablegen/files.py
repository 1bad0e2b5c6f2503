"""Writing files so that a failure leaves what was there whole."""

import os
from pathlib import Path

from tablegen.errors import TablegenError

__all__ = ["spreadsheet_text", "write_file"]


def write_file(path: Path, content: str | bytes) -> None:
    """Write beside the target, then rename. Text is UTF-8, and its line ends are kept."""
    beside = path.parent / f".{path.name}.{os.getpid()}.part"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            beside.write_bytes(content.encode() if isinstance(content, str) else content)
            beside.replace(path)
        finally:
            beside.unlink(missing_ok=True)
    except OSError as error:
        raise TablegenError(
            f"cannot write {path}: {error.strerror}; choose another place"
        ) from error


def spreadsheet_text(text: str) -> str:
    """A CSV field that a spreadsheet will not run as a formula. Signed numbers pass as they are."""
    if text.lstrip().startswith(("=", "+", "-", "@")) and not _is_signed_figure(text):
        return "'" + text
    return text


def _is_signed_figure(text: str) -> bool:
    return text[:1] in "+-" and all(c in "0123456789.,: °′″'\"" for c in text[1:])
