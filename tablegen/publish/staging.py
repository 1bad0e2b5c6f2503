"""A build's own folder inside the output folder, from which its files move in, all or none."""

import contextlib
import filecmp
import os
import random
import shutil
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Self

import filelock

from tablegen.errors import TablegenError
from tablegen.files import cannot_write

__all__ = ["Staging", "files_in"]

_PREFIX = ".build-"
_NEW, _EARLIER, _DISCARDED, _TURN = "new", "earlier", "discarded", "turn"
_TRIES = 600  # About a minute.


def files_in(folder: Path) -> list[Path]:
    """At any depth, relative to the folder."""
    return sorted(path.relative_to(folder) for path in folder.rglob("*") if not path.is_dir())


def _lock(folder: Path) -> filelock.BaseFileLock:
    """Held while the folder's build lives. The system frees it if the build is killed."""
    return filelock.FileLock(f"{folder}.lock", timeout=0)


def _remove(folder: Path, lock: filelock.BaseFileLock) -> None:
    # Earlier files that could not be put back are the only copies, and wait for the next build.
    if not files_in(folder / _EARLIER):
        shutil.rmtree(folder, ignore_errors=True)
    lock.release()
    with contextlib.suppress(OSError):
        Path(lock.lock_file).unlink()


class Staging:
    def __init__(self, out: Path) -> None:
        self.out = out
        # Not tempfile's folder, whose private permissions its files would keep on Windows.
        self._folder = out / f"{_PREFIX}{os.urandom(6).hex()}"
        self._lock = _lock(self._folder)
        self.new = self._folder / _NEW
        """Where the build writes, as it would in `out`."""

    def __enter__(self) -> Self:
        self._made_out = not self.out.exists()
        try:
            self.out.mkdir(parents=True, exist_ok=True)
            self._lock.acquire()
            self.new.mkdir(parents=True)
        except OSError as error:
            _remove(self._folder, self._lock)
            reason = "it is a file" if self.out.is_file() else error.strerror
            raise TablegenError(f"cannot write to {self.out}: {reason}; change --out") from error
        return self

    def __exit__(self, *_: object) -> None:
        _remove(self._folder, self._lock)
        if self._made_out:
            with contextlib.suppress(OSError):  # It goes only if it is empty.
                self.out.rmdir()

    @contextlib.contextmanager
    def turn(self) -> Iterator[None]:
        """Wait until no other build is changing the output folder, and clear up killed ones.

        A flag in each build's own folder does the work of a lock file, which would stay behind.
        """
        flag = self._folder / _TURN
        try:
            for _ in range(_TRIES):
                flag.touch()
                dead, living = self._others()
                if not any((folder / _TURN).exists() for folder in living):
                    break
                flag.unlink()
                time.sleep(random.Random().uniform(0.02, 0.2))
            else:
                raise TablegenError(
                    f"another build keeps {self.out} busy; stop it, or change --out"
                )
            for folder in dead:
                self._put_back(folder)
                _remove(folder, _lock(folder))
            yield
        finally:
            flag.unlink(missing_ok=True)

    def _others(self) -> tuple[list[Path], list[Path]]:
        """The folders of killed builds, and of running ones."""
        dead, living = [], []
        for folder in self.out.glob(f"{_PREFIX}*"):
            if folder == self._folder or not folder.is_dir() or folder.is_symlink():
                continue
            try:
                with _lock(folder):
                    dead.append(folder)
            except OSError:
                living.append(folder)
        return dead, living

    def move_in(self, outdated: Iterable[Path]) -> None:
        """Put the new files in place and remove the outdated ones, or else change nothing.

        Files move one by one, and equal ones stay, since Windows moves no file that a program
        has open, and no folder that holds one.
        """
        changed = [path for path in files_in(self.new) if not self._is_in_place(path)]
        placed: list[Path] = []
        earlier = self._folder / _EARLIER
        earlier.mkdir()
        try:
            for path in [*changed, *outdated]:
                if (target := self.out / path).is_dir():
                    raise TablegenError(f"cannot write {target}: a folder has that name; move it")
                if os.path.lexists(target):
                    _move(target, earlier / path, target)
            for path in changed:
                placed.append(self.out / path)
                _move(self.new / path, self.out / path, self.out / path)
            earlier.rename(self._folder / _DISCARDED)
        finally:
            if earlier.exists():
                for target in placed:
                    with contextlib.suppress(OSError):
                        target.unlink()
                self._put_back(self._folder)

    def _is_in_place(self, path: Path) -> bool:
        try:
            return filecmp.cmp(self.new / path, self.out / path, shallow=False)
        except OSError:
            return False

    def _put_back(self, folder: Path) -> None:
        for path in files_in(folder / _EARLIER):
            _move(folder / _EARLIER / path, self.out / path, self.out / path)


def _move(source: Path, target: Path, named: Path) -> None:
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        source.replace(target)
    except OSError as error:
        raise cannot_write(named, error) from error
