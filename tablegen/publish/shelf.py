"""The output folder as a site: each book's manifest, and the index of them all."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from tablegen.errors import TablegenError
from tablegen.language import in_language
from tablegen.publish.staging import Staging, files_in
from tablegen.typeset.fonts import font_faces
from tablegen.typeset.templating import render
from tablegen.typeset.web import with_downloads

__all__ = ["PREVIEW", "read_manifest", "shelve", "write_manifest"]

PREVIEW = "preview.png"
_MANIFEST = "book.json"


def read_manifest(folder: Path) -> dict[str, Any] | None:
    """None unless the folder holds a book. A format is dropped if any of its files has gone."""
    try:
        manifest: dict[str, Any] = json.loads((folder / _MANIFEST).read_bytes())
        listed = manifest["formats"].items()
        manifest["formats"] = {
            name: entry
            for name, entry in listed
            if all((folder / f).exists() for f in entry["files"])
        }
        for part in (manifest, *manifest["formats"].values()):
            part.setdefault("language", "en")
            part.setdefault("description", part["edition"])
        whole = manifest.keys() >= {"title", "english", "subtitles"}
        return (
            manifest
            if whole and (manifest["format"], manifest["name"]) == (1, folder.name)
            else None
        )
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return None


def write_manifest(folder: Path, manifest: Mapping[str, Any]) -> None:
    text = json.dumps({**manifest, "format": 1}, ensure_ascii=False, sort_keys=True)
    (folder / _MANIFEST).write_bytes(text.encode())


def shelve(staging: Staging, names: Sequence[str]) -> list[dict[str, Any]]:
    """Move the staged books in, and list every book of the folder in its index.

    Returns the manifests of what was staged.
    """
    staged = [manifest for name in names if (manifest := read_manifest(staging.new / name))]
    with staging.turn():
        found = filter(None, map(read_manifest, staging.out.iterdir()))
        earlier = {book["name"]: book for book in found}
        books, outdated = dict(earlier), []
        for manifest in staged:
            name = manifest["name"]
            before = earlier.get(name, {"formats": {}})
            books[name] = {**manifest, "formats": before["formats"] | manifest["formats"]}
            _complete(books[name], staging.new / name, staging.out / name)
            dropped = _listed(before) - _listed(books[name])
            there = files_in(staging.out / name)
            outdated += [name / path for path in there if path.as_posix() in dropped]
        (staging.new / "index.html").write_bytes(_index(books).encode())
        staging.move_in(outdated)
    return staged


def _listed(manifest: Mapping[str, Any]) -> set[str]:
    return {path for entry in manifest["formats"].values() for path in entry["files"]}


def _complete(manifest: Mapping[str, Any], staged: Path, earlier: Path) -> None:
    """Write what depends on the formats that were kept too: the manifest and the links."""
    if earlier.exists() and not earlier.is_dir():
        raise TablegenError(f"cannot make the folder {earlier}: a file has that name; move it")
    write_manifest(staged, manifest)
    formats = manifest["formats"]
    if html := formats.get("html"):
        others = filter(None, map(formats.get, ("pdf", "csv")))
        same = (entry for entry in others if entry["edition"] == html["edition"])
        downloads = [path for entry in same for path in entry["files"] if path != PREVIEW]
        index = staged / "index.html"
        page = (index if index.exists() else earlier / index.name).read_bytes()
        with in_language(html["language"]):
            index.write_bytes(with_downloads(page, downloads))


def _index(books: Mapping[str, Any]) -> str:
    names = sorted(books, key=lambda name: (not name.startswith("gk"), name))
    listed = [books[name] for name in names]
    bare = render("web/site.html", books=listed, css="")
    return render("web/site.html", books=listed, css=font_faces(bare) + render("web/style.css"))
