"""Writing files so that a failure leaves what was there whole, and users' text stays text."""

import contextlib
import errno
import functools
import io
import os
import re
import shutil
import stat
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, Self, TextIO

from tablegen.errors import TablegenError

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

__all__ = [
    "CONTROL_CHARACTERS",
    "Outputs",
    "cache_folder",
    "cannot_write",
    "harmless",
    "is_out_of_room",
    "making",
    "scratch_folder",
    "spreadsheet_text",
    "watching_standard_output",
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
# A part file, and what belongs to it: a scratch folder, or a link to the file that it replaces.
_WORKING_NAME = re.compile(r"\.tablegen-[0-9a-f]{12}\.(?:part|scratch|earlier)")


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


def is_out_of_room(error: Exception) -> bool:
    """Whether a disk or a quota is full, or a file has reached the largest size allowed."""
    if not isinstance(error, OSError):
        return False
    # Python's tempfile tries a write in each folder that it knows, and hides why they failed.
    is_refused = "No usable temporary directory" in str(error)
    return is_refused or error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def cannot_write(path: Path | str, error: OSError) -> TablegenError:
    """The error that names the file, and the likely remedy."""
    if is_out_of_room(error):
        remedy = "make room, or choose another place"
    elif isinstance(error, PermissionError) and os.path.isfile(path):  # noqa: PTH113
        # Windows refuses to replace a file that a viewer or a spreadsheet has open.
        remedy = "close it if another program has it open"
    else:
        remedy = "choose another place"
    return TablegenError(f"cannot write {path}: {error.strerror or error}; {remedy}")


class _WatchedFile(io.FileIO):
    """A file that remembers a failed write, which a library might swallow or rename."""

    failure: OSError | None = None

    def write(self, data: "ReadableBuffer", /) -> int:
        try:
            return super().write(data)
        except OSError as error:
            self.failure = self.failure or error
            raise


class _Part:
    """A hidden file beside `path`, locked while its run lives, which may take the path's place."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._target = Path(os.path.realpath(path))
        self._target.parent.mkdir(parents=True, exist_ok=True)
        _clear_killed_runs(self._target.parent)
        while True:
            self.hidden = self._target.parent / f".tablegen-{os.urandom(6).hex()}.part"
            self.file = io.FileIO(self.hidden, "x")
            _lock(self.file, wait=True)
            if self.hidden.exists():  # Another run may have cleared it before it was locked.
                break
            self.file.close()
        self._earlier = self.hidden.with_suffix(".earlier")

    def keep_earlier(self) -> None:
        """Keep what is at the path under a second name, for `undo`."""
        try:
            self._earlier.hardlink_to(self._target)
        except FileNotFoundError:
            pass
        except OSError:  # Not every file system has links.
            if self._target.exists():
                shutil.copy2(self._target, self._earlier)

    def put_in_place(self) -> None:
        if sys.platform == "win32":  # It renames no open file.
            self.file.close()
        with contextlib.suppress(OSError):
            shutil.copymode(self._target, self.hidden)
        self.hidden.replace(self._target)

    def undo(self) -> None:
        with contextlib.suppress(OSError):
            if self._earlier.exists():
                self._earlier.replace(self._target)
            else:
                self._target.unlink()

    def discard(self) -> None:
        for step in (self.file.close, self.hidden.unlink, self._earlier.unlink):
            with contextlib.suppress(OSError):
                step()


def _lock(file: io.FileIO, *, wait: bool) -> bool:
    """Lock a file until it is closed or its process dies. Returns whether that succeeded."""
    if sys.platform == "win32":  # To hold a file open is enough there: nobody can delete it.
        return True
    import fcntl

    try:
        fcntl.flock(file, fcntl.LOCK_EX if wait else fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        return False
    return True


@functools.cache  # Once is enough, and a folder may take thousands of files.
def _clear_killed_runs(folder: Path) -> None:
    """Remove the working files whose part file no living run holds."""
    for path in folder.glob(".tablegen-*"):
        if _WORKING_NAME.fullmatch(path.name):
            with contextlib.suppress(OSError):
                _clear_if_abandoned(path)


def _clear_if_abandoned(path: Path) -> None:
    part = path.with_suffix(".part")
    with contextlib.suppress(FileNotFoundError):
        with io.FileIO(part, "r+") as file:
            if not _lock(file, wait=False):
                return
            if sys.platform != "win32":
                part.unlink()
        part.unlink()
    if path.is_dir():
        shutil.rmtree(path)
    else:
        path.unlink()


class Outputs:
    """Files that take their places together when the block ends, and only if all are whole.

    with Outputs() as outputs:
        outputs.write(folder / "findings.csv", text)
        with outputs.writing(folder / "index.html") as file:
            file.writelines(pieces)
    """

    def __init__(self) -> None:
        self._parts: list[_Part] = []
        self._outdated: set[_Part] = set()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, *_: object) -> None:
        try:
            if kind is None:
                self._put_in_place()
        finally:
            for part in self._parts:
                part.discard()

    def write(self, path: Path, content: str | bytes) -> None:
        """Text is UTF-8, and its line ends are kept."""
        with self.writing(path) as file:
            file.write(content.encode() if isinstance(content, str) else content)

    @contextlib.contextmanager
    def writing(self, path: Path) -> Iterator[BinaryIO]:
        """A file to fill. An error that leaves the block must leave the outer one too."""
        with _blaming(path):
            # A pipe or a device can only be written to, and a folder is refused before any work.
            is_direct = path.exists() and not path.is_file()
            if is_direct:
                raw = _WatchedFile(path, "w")
            else:
                self._parts.append(_Part(path))
                descriptor = self._parts[-1].file.fileno()
                raw = _WatchedFile(descriptor, "w", closefd=False)
        with making(path), _watching(raw, path), io.BufferedWriter(raw) as file:
            yield file
        if not is_direct:
            with _blaming(path):
                _flush_to_disk(descriptor)

    def remove(self, path: Path) -> None:
        """Remove an outdated file, if it is there, as the others take their places."""
        if path.is_file():
            with _blaming(path):
                self._parts.append(_Part(path))
            self._outdated.add(self._parts[-1])

    def _put_in_place(self) -> None:
        placed: list[_Part] = []
        try:
            for part in self._parts:
                with _blaming(part.path):
                    if part is not self._parts[-1]:
                        part.keep_earlier()
                    if part in self._outdated:
                        part.path.unlink()
                    else:
                        part.put_in_place()
                placed.append(part)
        except BaseException:
            for part in reversed(placed):
                part.undo()
            raise


@contextlib.contextmanager
def making(output: Path | str) -> Iterator[None]:
    """Name the output if the work towards it runs out of room, as a library's own files may."""
    try:
        yield
    except OSError as error:
        if not is_out_of_room(error):
            raise
        raise TablegenError(
            f"cannot write {output}: {error.strerror}; make room there, "
            "and in the system's temporary folder"
        ) from error


@contextlib.contextmanager
def _blaming(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise cannot_write(path, error) from error


@contextlib.contextmanager
def _watching(file: _WatchedFile, name: Path | str) -> Iterator[None]:
    """If a write to the file failed, that is the block's error, whatever the block made of it."""
    try:
        yield
    except Exception:
        if not file.failure:
            raise
    if file.failure:
        raise cannot_write(name, file.failure) from file.failure


def _flush_to_disk(descriptor: int) -> None:
    """A network drive may tell only now that it is full."""
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP):
            raise


@contextlib.contextmanager
def writing(path: Path) -> Iterator[BinaryIO]:
    """A file beside `path`, which takes its place only if all of it was written."""
    with Outputs() as outputs, outputs.writing(path) as file:
        yield file


@contextlib.contextmanager
def writing_text(path: Path, encoding: str = "utf-8") -> Iterator[TextIO]:
    """As `writing`, for text, whose line ends are kept. CSV for Excel wants utf-8-sig."""
    with writing(path) as file, io.TextIOWrapper(file, encoding, newline="") as text:
        yield text


def write_file(path: Path, content: str | bytes) -> None:
    """Write beside the target, then rename. Text is UTF-8, and its line ends are kept."""
    with Outputs() as outputs:
        outputs.write(path, content)


@contextlib.contextmanager
def scratch_folder(output: Path) -> Iterator[Path]:
    """A hidden folder beside an output, for work too large for the system's temporary folder."""
    with contextlib.ExitStack() as stack:
        with _blaming(output):
            part = _Part(output)
            stack.callback(part.discard)
            folder = part.hidden.with_suffix(".scratch")
            folder.mkdir()
        stack.callback(shutil.rmtree, folder, ignore_errors=True)
        yield folder


@contextlib.contextmanager
def watching_standard_output() -> Iterator[None]:
    """Where standard output was sent to a file, a failed write is reported under that name."""
    if sys.stdout.isatty() or stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode):
        yield
        return
    raw = _WatchedFile(sys.stdout.fileno(), "w", closefd=False)
    with (
        _watching(raw, "standard output"),
        io.TextIOWrapper(io.BufferedWriter(raw), sys.stdout.encoding, sys.stdout.errors) as text,
        contextlib.redirect_stdout(text),
    ):
        yield
