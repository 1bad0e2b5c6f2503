"""The output folder. Books are made beside it and then moved in, so a failure changes nothing."""

import json
import os
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Self

from tablegen.errors import TablegenError
from tablegen.files import write_file
from tablegen.typeset.fonts import font_faces
from tablegen.typeset.templating import render

__all__ = ["MANIFEST", "Shelf", "read_manifest"]

MANIFEST = "book.json"


def read_manifest(folder: Path) -> dict[str, Any] | None:
    """None unless the folder holds a book. A format is dropped if any of its files has gone."""
    try:
        manifest: dict[str, Any] = json.loads((folder / MANIFEST).read_bytes())
        listed = manifest["formats"].items()
        manifest["formats"] = {
            name: entry
            for name, entry in listed
            if all((folder / f).exists() for f in entry["files"])
        }
        whole = manifest.keys() >= {"title", "english", "subtitles", "edition"}
        return (
            manifest
            if whole and (manifest["format"], manifest["name"]) == (1, folder.name)
            else None
        )
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return None


def _own_files(folder: Path) -> set[str]:
    manifest = read_manifest(folder) or {"formats": {}}
    return {path for entry in manifest["formats"].values() for path in entry["files"]}


class Shelf:
    def __init__(self, out: Path) -> None:
        self.out = out

    def __enter__(self) -> Self:
        self._is_new = not self.out.exists()
        try:
            self.out.mkdir(parents=True, exist_ok=True)
            self.staging = Path(tempfile.mkdtemp(prefix=".build-", dir=self.out))
        except OSError as error:
            reason = "it is a file" if self.out.is_file() else error.strerror
            raise TablegenError(f"cannot write to {self.out}: {reason}; change --out") from error
        return self

    def __exit__(self, *_: object) -> None:
        shutil.rmtree(self.staging, ignore_errors=True)
        if self._is_new and not any(self.out.iterdir()):
            self.out.rmdir()

    def publish(self, names: Sequence[str]) -> None:
        """Move the staged books in, and list every book of the folder in its index."""
        for name in names:
            self._keep_the_rest(name)
        for name in names:
            self._swap(name)
        found = filter(None, map(read_manifest, sorted(self.out.iterdir())))
        books = sorted(found, key=lambda book: not book["name"].startswith("gk"))
        bare = render("web/site.html", books=books, css="")
        css = font_faces(bare) + render("web/style.css")
        write_file(self.out / "index.html", render("web/site.html", books=books, css=css))

    def _keep_the_rest(self, name: str) -> None:
        """The formats not rebuilt and the user's own files go into the staged folder too."""
        earlier, staged = self.out / name, self.staging / name
        if earlier.exists() and not earlier.is_dir():
            raise TablegenError(f"cannot make the folder {earlier}: a file has that name; move it")
        manifest = json.loads((staged / MANIFEST).read_bytes())
        listed = {path for entry in manifest["formats"].values() for path in entry["files"]}
        outdated = _own_files(earlier) - listed

        def left_behind(folder: str, names: list[str]) -> list[str]:
            paths = ((Path(folder) / name).relative_to(earlier) for name in names)
            return [p.name for p in paths if p.as_posix() in outdated or (staged / p).is_file()]

        if earlier.is_dir():
            shutil.copytree(earlier, staged, symlinks=True, ignore=left_behind, dirs_exist_ok=True)

    def _swap(self, name: str) -> None:
        target, aside = self.out / name, self.staging / f".{name}"
        try:
            if os.path.lexists(target):
                target.rename(aside)
            (self.staging / name).rename(target)
        finally:
            if os.path.lexists(aside) and not os.path.lexists(target):
                aside.rename(target)
