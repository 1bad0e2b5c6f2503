"""The zip files that office programs save, read within the limits."""

import codecs
import io
import posixpath
import zipfile
import zlib
from collections.abc import Iterator
from urllib.parse import unquote

from tablegen.errors import TablegenError
from tablegen.reading.limits import UNPACKED_MB
from tablegen.reading.xml_files import Element, check_tree_size, parse_xml

__all__ = ["Archive"]

_BLOCK_BYTES = 1 << 16
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError)


class Archive:
    """A part's name has forward slashes, and its case does not matter."""

    def __init__(self, data: bytes) -> None:
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _ZIP_ERRORS as error:
            raise _damaged() from error
        self._members = {m.filename.replace("\\", "/").lower(): m for m in self._zip.infolist()}
        if sum(member.file_size for member in self._members.values()) > UNPACKED_MB * 10**6:
            raise TablegenError(f"it unpacks to more than the limit of {UNPACKED_MB} MB; split it")

    def __iter__(self) -> Iterator[str]:
        return iter(self._members)

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._members

    def blocks(self, name: str) -> Iterator[bytes]:
        """One part's bytes, a little at a time."""
        if not (member := self._members.get(name.lower())):
            raise _damaged()
        try:
            with self._zip.open(member) as file:
                while block := file.read(_BLOCK_BYTES):
                    yield block
        except _ZIP_ERRORS as error:
            raise _damaged() from error

    def count(self, name: str, *patterns: bytes) -> int:
        """How often they occur in a part, less the few that fall across two blocks."""
        return sum(block.count(pattern) for block in self.blocks(name) for pattern in patterns)

    def xml(self, name: str) -> Element:
        """One part as a whole tree."""
        check_tree_size(self.blocks(name))
        data = b"".join(self.blocks(name))
        is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        return parse_xml(data.decode("utf-16", "replace") if is_utf16 else data)

    def links(self, name: str) -> dict[str, tuple[str, str]]:
        """The parts that an Office part refers to, by id: the kind of each, and its name."""
        folder, file = posixpath.split(name)
        listing = posixpath.join(folder, "_rels", f"{file}.rels")
        return {
            link.get("Id", ""): (
                posixpath.basename(link.get("Type", "")),
                posixpath.normpath(
                    posixpath.join("/", folder, unquote(link.get("Target", "")).replace("\\", "/"))
                ).lstrip("/"),
            )
            for link in (self.xml(listing) if listing in self else ())
        }

    def linked(self, name: str, kind: str) -> str | None:
        """The part of that kind which goes with an Office part, such as its styles."""
        linked = [part for its_kind, part in self.links(name).values() if its_kind == kind]
        usual = posixpath.join(posixpath.dirname(name), f"{kind}.xml")
        return next((part for part in (*linked, usual) if part in self), None)


def _damaged() -> TablegenError:
    return TablegenError(
        "it is cut short, damaged or locked with a password; copy it or save it again"
    )
