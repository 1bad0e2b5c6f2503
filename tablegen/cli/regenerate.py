"""regenerate."""

from collections.abc import Iterator
from pathlib import Path

from tablegen import regeneration
from tablegen.cli.options import (
    AboutOption,
    DecisionsOption,
    EllipsoidOption,
    Files,
    JsonOption,
    LanguageOption,
    LatitudesOption,
    MethodOption,
    TraceOption,
    refuse_options,
)
from tablegen.cli.output import complain, print_json, progress_bar
from tablegen.files import harmless
from tablegen.regeneration.results import Regeneration

__all__ = ["regenerate"]


def regenerate(
    *files: Files,
    out: Path,
    text: str = "corrected",
    facing: bool = False,
    book: str | None = None,
    page: str | None = None,
    against: Path | None = None,
    decisions: DecisionsOption = None,
    about: AboutOption = None,
    trace: TraceOption = None,
    json: JsonOption = False,
    language: LanguageOption = "en",
    method: MethodOption = "formula",
    ellipsoid: EllipsoidOption = "Krasovsky",
    latitudes: LatitudesOption = None,
) -> int:
    """Set scanned pages anew, as they were printed.

    Parameters
    ----------
    out
        The file to write, ending in .pdf or .html.
    text
        printed keeps the misprints, corrected mends and marks them, computed recomputes all.
    facing
        Put each scan opposite its new page.
    book
        Take the values from this book: a name, or a Python file that defines one.
    page
        Search only the book's page with this number.
    against
        Take the values from this CSV file or workbook.
    """
    refuse_options(files)
    with progress_bar("Setting") as progress:
        result = regeneration.regenerate(
            *files,
            out=out,
            text=text,
            facing=facing,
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
            progress=progress,
        )
    if json:
        print_json(result.data())
    else:
        for line in _summary(result):
            print(harmless(line))
    for message in (*result.notes, *result.errors):
        complain(message)
    return result.status


def _summary(result: Regeneration) -> Iterator[str]:
    for page in result.pages:
        folio = f", folio {page.folio}" if page.folio else ""
        yield f"{page.source}{folio}: {page.values_in_words}"
        if page.statuses:
            counts = ", ".join(f"{count} {status}" for status, count in page.statuses.most_common())
            labels = sum(not entry.column for entry in page.in_doubt)
            in_doubt = f"; labels in doubt: {labels}" if labels else ""
            yield f"  {page.statuses.total()} entries: {counts}{in_doubt}"
    yield from map(str, result.written)
