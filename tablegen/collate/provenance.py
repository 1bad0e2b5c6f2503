"""What a scholar needs in order to cite a collation: the work, the copy, and what was compared."""

import datetime
import hashlib
import tomllib
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import NamedTuple

from tablegen.errors import TablegenError, unknown
from tablegen.files import harmless
from tablegen.reading import read_bytes

__all__ = ["About", "Attachment", "Provenance", "read_about", "read_provenance"]

_LONGEST_TEXT = 2000
"""Characters. A title page transcribed in full takes a few hundred."""


@dataclass(frozen=True)
class About:
    """The keys of an --about file. One that is not given is empty."""

    author: str = ""
    title: str = ""
    edition: str = ""
    date: str = ""
    """Of the edition."""
    library: str = ""
    shelfmark: str = ""
    collator: str = ""
    licence: str = ""
    """Of the errata, not of the work."""


class Attachment(NamedTuple):
    """A file that travels inside a PDF or a report."""

    name: str
    content: bytes
    description: str = ""

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()


@dataclass(frozen=True)
class Provenance:
    """Who compared what with what, and when."""

    about: About = About()
    values_file: Attachment | None = None
    """The book file or grid that gave the expected values, as it was when the run began."""
    tolerance: int = 0
    day: datetime.date = field(default_factory=datetime.date.today)


def read_provenance(
    about: Path | None = None, values_file: Path | None = None, tolerance: int = 0
) -> Provenance:
    """Read the --about file, and keep a copy of the book file or grid.

    A `values_file` that is no regular file, such as a pipe, is not kept.
    """
    attachment = None
    if values_file and values_file.is_file():
        attachment = Attachment(harmless(values_file.name), read_bytes(values_file))
    return Provenance(read_about(about) if about else About(), attachment, tolerance)


def read_about(path: Path) -> About:
    """Read a TOML file of texts. A misspelt key is refused, so that no fact is dropped."""
    keys = [each.name for each in fields(About)]
    texts = {}
    for given, value in _read_toml(path).items():
        key = given.lower().replace("license", "licence")
        if key not in keys:
            raise TablegenError(f"{path}: {unknown('key', given, keys)}")
        if key in texts:
            raise TablegenError(f"{path}: the {key} is given twice; keep one")
        texts[key] = _as_text(value, f"{path}: the {key}")
    return About(**texts)


def _read_toml(path: Path) -> dict[str, object]:
    content = read_bytes(path)
    # Notepad may save UTF-16, or put a byte order mark before UTF-8.
    encoding = "utf-16" if content.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig"
    try:
        return tomllib.loads(content.decode(encoding))
    except UnicodeDecodeError as error:
        raise TablegenError(f"{path}: it is not UTF-8 text; save it as UTF-8") from error
    except (ValueError, RecursionError) as error:
        raise TablegenError(
            f'{path}: it is not TOML ({error}); write each line as title = "Its title"'
        ) from error


def _as_text(value: object, what: str) -> str:
    """Return the value as one line. A year or a date may lack its quotation marks."""
    if isinstance(value, bool) or not isinstance(value, str | int | datetime.date):
        raise TablegenError(f"{what} must be one text, in quotation marks")
    text = harmless(" ".join(str(value).split()))
    if len(text) > _LONGEST_TEXT:
        raise TablegenError(f"{what} is longer than {_LONGEST_TEXT} characters; shorten it")
    return text
