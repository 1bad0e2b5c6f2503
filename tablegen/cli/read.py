"""read."""

import sys
from collections.abc import Iterator
from pathlib import Path

from tablegen import proofreading
from tablegen.cli.options import (
    AboutOption,
    DecisionsOption,
    EncodingOption,
    FacsimileOption,
    Files,
    JsonOption,
    LanguageOption,
    ReportOption,
    TraceOption,
    refuse_options,
)
from tablegen.cli.output import complain, print_json, progress_bar
from tablegen.collate.differences.verdicts import STATUSES
from tablegen.files import harmless
from tablegen.proofreading.read_tables import ReadTables
from tablegen.proofreading.spreadsheets import tables_tsv

__all__ = ["read"]

_MOST_LISTED = 20


def read(
    *files: Files,
    out: Path | None = None,
    report: ReportOption = None,
    decisions: DecisionsOption = None,
    facsimile: FacsimileOption = None,
    about: AboutOption = None,
    trace: TraceOption = None,
    json: JsonOption = False,
    encoding: EncodingOption = None,
    language: LanguageOption = "en",
) -> int:
    """Read the tables on scans or in text, and say how far each entry can be trusted.

    Parameters
    ----------
    out
        FILE.xlsx for a sheet to each table, or FILE.csv for a row to each entry.
        Without it, the tables are printed as TSV.
    """
    refuse_options(files)
    with progress_bar("Reading") as progress:
        result = proofreading.read(
            *files,
            out=out,
            report=report,
            decisions=decisions,
            facsimile=facsimile,
            encoding=encoding,
            language=language,
            progress=progress,
            trace=trace,
            about=about,
        )
    if json:
        print_json(result.data())
    else:
        if not out:
            print(tables_tsv(result.proofread), end="", flush=True)
        # Where the tables are on standard output, nothing else may be.
        for line in _summary(result):
            print(harmless(line), file=sys.stdout if out else sys.stderr)
    for message in (*result.notes, *result.errors):
        complain(message)
    return result.status


def _summary(result: ReadTables) -> Iterator[str]:
    for page in result.data()["pages"]:
        entries = page["entries"]
        statuses = [entry["status"] for entry in entries]
        counts = [f"{statuses.count(status)} {status}" for status in STATUSES if status in statuses]
        yield f"{page['source']}: {len(entries)} entries: {', '.join(counts)}"
        suspects = [entry for entry in entries if entry["status"] == "suspect"]
        for entry in suspects[:_MOST_LISTED]:
            yield (
                f"  suspect: row {entry['row']}, column {entry['column']}: {entry['printed']}; "
                f"its neighbours lead to {entry['proposed']}"
            )
        if len(suspects) > _MOST_LISTED:
            yield f"  and {len(suspects) - _MOST_LISTED} more; 'tablegen check' lists them all"
        if unplaced := [figure["text"] for figure in page["unplaced"]]:
            some = ", ".join(unplaced[:_MOST_LISTED])
            yield f"  {len(unplaced)} left unread, in no column: {some}"
    for skipped in result.proofread.skipped:
        yield f"{skipped.source}: skipped: {skipped.reason}"
    yield from map(str, result.written)
