"""The scans, one after another, as a PDF. Only one picture is in memory at a time."""

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

import pikepdf

from tablegen.collate.matches import Scan
from tablegen.errors import TablegenError
from tablegen.facsimile.optional_content import keep_layers_hidden
from tablegen.facsimile.pictures import picture_page
from tablegen.files import is_out_of_room
from tablegen.reading.pictures import SIGNATURE_BYTES, is_pdf

__all__ = ["bind"]


def bind(scans: Sequence[Scan], folder: Path) -> tuple[pikepdf.Pdf, list[Scan]]:
    """The PDF, and the scans that it could not hold exactly.

    Its pictures wait in `folder`, which must last until the PDF is saved.
    """
    parts, inexact = [], []
    for file, group in groupby(scans, lambda scan: scan.path):
        try:
            with file.open("rb") as stream:
                start = stream.read(SIGNATURE_BYTES)
            if is_pdf(start):
                pages = ",".join(str(scan.index_in_file + 1) for scan in group)
                parts.append({"file": str(file.resolve()), "range": pages})
                continue
            for scan in group:
                part = folder / f"{len(parts)}.pdf"
                page, is_exact = picture_page(scan)
                if not is_exact:
                    inexact.append(scan)
                part.write_bytes(page)
                parts.append({"file": str(part)})
        except (OSError, ValueError) as error:
            if is_out_of_room(error):
                raise
            raise TablegenError(f"{file}: it cannot be put into the facsimile: {error}") from error
    # Pages that pikepdf itself copies stay in memory; qpdf's job reads each as it writes it.
    # The job only makes the PDF: when it writes one too, it passes over a write that fails.
    job = {"empty": "", "outputFile": str(folder / "unused.pdf"), "pages": parts}
    quiet = {"keepFilesOpen": "n", "noWarn": "", "warningExit0": ""}
    pdf = pikepdf.Job(job | quiet).create_pdf()
    keep_layers_hidden(pdf, scans)
    return pdf, inexact
