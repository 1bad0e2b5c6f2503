"""The scans, one after another, as a PDF on disk. Only one picture is in memory at a time."""

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

import pikepdf

from tablegen.collate.matches import Scan
from tablegen.errors import TablegenError
from tablegen.facsimile.pictures import write_picture_page
from tablegen.reading.pictures import SIGNATURE_BYTES, is_pdf

__all__ = ["bind"]


def bind(scans: Sequence[Scan], path: Path) -> list[Scan]:
    """Parts are left beside `path`. Returns the scans that PDF could not hold exactly."""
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
                part = path.with_name(f"{len(parts)}.pdf")
                if not write_picture_page(scan, part):
                    inexact.append(scan)
                parts.append({"file": str(part)})
        except (OSError, ValueError) as error:
            raise TablegenError(f"{file}: it cannot be put into the facsimile: {error}") from error
    # Pages that pikepdf itself copies stay in memory; qpdf's job reads each as it writes it.
    job = {"empty": "", "outputFile": str(path), "pages": parts}
    quiet = {"keepFilesOpen": "n", "noWarn": "", "warningExit0": ""}
    pikepdf.Job(job | quiet).run()
    return inexact
