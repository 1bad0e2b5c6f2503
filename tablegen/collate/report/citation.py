"""How to cite a collation: its work, copy and collator, in words and as a PDF's metadata."""

import os
from collections.abc import Iterable
from pathlib import Path

from tablegen.collate.matches import GRID
from tablegen.collate.provenance import Attachment
from tablegen.collate.report.decision_file import sha256_of
from tablegen.collate.report.exports import findings_csv
from tablegen.collate.report.folder import CSV
from tablegen.collate.results import Collation
from tablegen.files import harmless
from tablegen.language import _, pgettext
from tablegen.tabulation.markup import plain
from tablegen.typeset.leaflet import PdfMetadata
from tablegen.version import __version__

__all__ = ["attachments", "checksums", "cite_as", "facts", "pdf_metadata", "work_title"]


def work_title(result: Collation) -> str:
    """Return the title that --about gives, or else that of the book compared with, if any."""
    if title := result.provenance.about.title:
        return title
    books = dict.fromkeys(page.match.book for page in result.pages)
    titles = [" ".join([book.title, *book.subtitles[:1]]) for book in books if book.name != GRID]
    return harmless(plain("; ".join(filter(str.strip, titles))))


def facts(result: Collation) -> dict[str, str]:
    """Return what is known of the work, the copy and the collation, by its label."""
    about = result.provenance.about
    known = {
        pgettext("about", "Author"): about.author,
        pgettext("about", "Title"): work_title(result),
        pgettext("about", "Edition"): about.edition,
        pgettext("about", "Date"): about.date,
        pgettext("about", "Library"): about.library,
        pgettext("about", "Shelfmark"): about.shelfmark,
        pgettext("about", "Collated by"): about.collator,
        pgettext("about", "Collated on"): result.provenance.day.isoformat(),
        pgettext("about", "Software"): f"tablegen {__version__}",
        pgettext("about", "Licence"): about.licence,
    }
    return {label: text for label, text in known.items() if text}


def cite_as(result: Collation) -> str:
    """Return a line to cite the errata by: collator, work, copy, software and day."""
    about = result.provenance.about
    title = work_title(result)
    work = _listed([about.author, title and _("“{title}”").format(title=title)])
    work = _listed([work or _listed(list(checksums(result))[:1]), about.edition, about.date])
    copy = _listed([about.library, about.shelfmark])
    parts = [
        about.collator,
        _("Errata to {work}").format(work=work),
        copy and _("Copy: {copy}").format(copy=copy),
        _("Collated with tablegen {version} on {day}").format(
            version=__version__, day=result.provenance.day.isoformat()
        ),
    ]
    stop = pgettext("citation", ". ")
    return "".join(part.rstrip(".。") + stop for part in parts if part).strip()


def _listed(parts: Iterable[str]) -> str:
    return pgettext("citation", ", ").join(filter(None, parts))


def checksums(result: Collation) -> dict[str, str]:
    """Return the SHA-256 of each scan and transcription, by its name within their common folder."""
    texts = (_file_of(page.source) for page in result.pages if not page.match.scan)
    given = [*(scan.path for scan in result.scans), *filter(None, texts)]
    paths = list(dict.fromkeys(path.absolute() for path in given))
    try:
        folder = Path(os.path.commonpath([path.parent for path in paths]))
    except ValueError:  # There are none, or they are on several drives.
        return {harmless(str(path)): sha256_of(path) for path in paths}
    return {harmless(path.relative_to(folder).as_posix()): sha256_of(path) for path in paths}


def _file_of(source: str) -> Path | None:
    """Return the file of a source such as "tables.xlsx, sheet 2"; None for standard input."""
    while source and not os.path.isfile(source):  # noqa: PTH113 (it takes any text)
        source = source.rpartition(", ")[0]
    return Path(source) if source else None


def attachments(result: Collation) -> list[Attachment]:
    """Return the files with which a reader can repeat the collation and reuse its findings."""
    sums = "".join(f"{digest}  {name}\n" for name, digest in checksums(result).items())
    files = [
        Attachment(CSV, findings_csv(result.pages).encode(), _("Every finding, explained or not")),
        Attachment("SHA256SUMS.txt", sums.encode(), _("The checksums of the files compared")),
    ]
    if values := result.provenance.values_file:
        is_taken = values.name in (*(file.name for file in files), "figures.csv")
        name = f"expected-{values.name}" if is_taken else values.name
        files.append(Attachment(name, values.content, _("The source of the expected values")))
    return [file for file in files if file.content]


def pdf_metadata(result: Collation, title: str) -> PdfMetadata:
    """Return the metadata of a PDF about this collation. Its author is the collator."""
    about = result.provenance.about
    copy = _listed([about.library, about.shelfmark])
    return PdfMetadata(
        title=title,
        author=about.collator,
        description=cite_as(result),
        source=_listed([about.author, work_title(result), about.edition, about.date, copy]),
        rights=about.licence,
        day=result.provenance.day,
    )
