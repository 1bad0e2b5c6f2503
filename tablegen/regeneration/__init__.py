"""regenerate: scanned pages set anew in type, each in the layout that is measured on its scan."""

from collections.abc import Sequence
from pathlib import Path
from typing import cast, get_args

from tablegen import proofreading
from tablegen.collate.pipeline import Progress
from tablegen.collate.results import Collation
from tablegen.collate.sources import find_sources
from tablegen.errors import TablegenError, unknown
from tablegen.files import making
from tablegen.language import _, in_language
from tablegen.memory import rare_collections
from tablegen.regeneration.results import Regeneration, Text
from tablegen.typeset.pango import load_weasyprint

__all__ = ["regenerate"]

File = str | Path
_SUFFIXES = (".pdf", ".html", ".htm")


@rare_collections()
def regenerate(
    *files: File,
    out: File,
    text: str = "corrected",
    facing: bool = False,
    book: File | None = None,
    page: int | str | None = None,
    against: File | None = None,
    decisions: File | None = None,
    language: str = "en",
    method: str = "formula",
    ellipsoid: str = "Krasovsky",
    latitudes: str | tuple[int, int] | None = None,
    trace: File | None = None,
    about: File | None = None,
    progress: Progress = lambda done, total: None,
) -> Regeneration:
    """Set scanned pages anew, as the command does.

    A picture that cannot be read is listed in the result's `errors`, and the others are set.
    """
    if text not in get_args(Text):
        raise unknown("text", text, get_args(Text))
    out, result = Path(out), Regeneration(cast(Text, text))
    inputs = [Path(name) for name in (book, against, decisions, about) if name]
    scans = _scans(list(map(str, files)), out, [*inputs, *map(Path, filter(None, [trace]))], result)
    _check_output(out, [*map(Path, scans), *inputs])
    compared = proofreading.diff(
        *scans,
        book=book,
        page=page,
        against=against,
        decisions=decisions,
        language=language,
        method=method,
        ellipsoid=ellipsoid,
        latitudes=latitudes,
        trace=trace,
        about=about,
        progress=lambda done, total: progress(done, 2 * total),
    )
    if not compared.scans:
        result.errors += compared.errors
        return result
    with in_language(language), making(out):
        _set_pages(scans, compared, result, out, facing, decisions, trace, progress)
        if book or page or against:
            result.notes += _not_as_asked(result)
    return result


def _scans(files: Sequence[str], out: Path, besides: list[Path], result: Regeneration) -> list[str]:
    """Return the scans among the files. Any other file is an error of the result."""
    if not files:
        raise TablegenError("give a scan to set anew: a picture or a PDF")
    sources = find_sources(files, [out, *besides])
    result.errors += sources.errors
    for name in sources.texts:
        why = "it is no picture or PDF, and a layout can only be measured on a scan"
        result.errors.append(f"{name}: {why if Path(name).exists() else 'there is no such file'}")
    if not sources.scans:
        raise TablegenError(result.errors[0])
    return sources.scans


def _check_output(out: Path, inputs: Sequence[Path]) -> None:
    """Refuse before the long work what could not be written after it."""
    if out.suffix.lower() not in _SUFFIXES:
        raise TablegenError(f"cannot tell what to write to {out}; end it in .pdf or .html")
    if out.is_dir():
        raise TablegenError(f"{out} is a folder; give --out the name of a file")
    if out.exists() and any(path.exists() and out.samefile(path) for path in inputs):
        raise TablegenError(f"the new pages would replace their input {out}; give another name")
    if out.suffix.lower() == ".pdf":
        load_weasyprint()


def _set_pages(
    scans: Sequence[str],
    compared: Collation,
    result: Regeneration,
    out: Path,
    facing: bool,
    decisions: File | None,
    trace: File | None,
    progress: Progress,
) -> None:
    # These need the libraries of the extra [scan], which diff has found by now.
    from tablegen.collate.scan.batch import for_each_picture
    from tablegen.regeneration.sources import Sources
    from tablegen.regeneration.volume import Volume
    from tablegen.typeset.placed import PlacedPages

    sources = Sources(compared, Path(decisions) if decisions else None)
    with PlacedPages() as pages:
        volume = Volume(result, sources, pages, facing=facing)
        result.errors += for_each_picture(
            scans,
            volume.add,
            lambda done, total: progress(total + done, 2 * total),
            Path(trace, "regenerate") if trace else None,
        )
        result.notes += sources.notes
        if compared.pages:  # Otherwise diff can only complain that it found no page of a book.
            result.notes += compared.notes
            result.errors += [error for error in compared.errors if error not in result.errors]
        else:
            result.notes += sources.notes_on_other_scans(compared.scans)
        if result.pages:
            volume.write(out, compared)
            result.written.append(out)


def _not_as_asked(result: Regeneration) -> list[str]:
    said = _("{source}: it is no page of the book or grid that was given")
    others = (page for page in result.pages if page.values in ("identified", "read"))
    return [said.format(source=page.source) for page in others]
