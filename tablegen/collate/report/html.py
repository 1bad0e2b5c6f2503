"""The report: one HTML file that needs nothing else, the findings as CSV, and the errata slip."""

import base64
from pathlib import Path

from tablegen.collate.judge.kinds import KINDS
from tablegen.collate.report.errata import errata_pdf, findings_csv, in_print, transcription
from tablegen.collate.report.folder import CSV, HTML, READ, SLIP
from tablegen.collate.report.marking import differing
from tablegen.collate.report.residuals import histogram, residuals
from tablegen.collate.results import Collation
from tablegen.files import write_file
from tablegen.typeset.fonts import font_faces
from tablegen.typeset.templating import render

__all__ = ["report_html", "write_report"]

_MARKS = {
    "last-digit": "±",
    "digit": "●",
    "transposition": "⇄",
    "sign": "⊖",
    "row-shift": "▬",
    "column-shift": "▮",
    "other": "×",
    "review": "?",
    "missing": "∅",
}
_MOST_CLEAN_PAGES_SHOWN = 8
_FONTS = "/*fonts*/"


def write_report(result: Collation, folder: Path) -> list[Path]:
    """Nothing is written until all is made. Returns the files, the HTML first."""
    files: dict[str, str | bytes] = {
        HTML: report_html(result),
        CSV: findings_csv(result),
        SLIP: errata_pdf(result),
    }
    if scanned := [page for page in result.pages if page.match.picture]:
        files[READ] = "".join(map(transcription, scanned))
    for name, content in files.items():
        write_file(
            folder / name, content.encode(errors="replace") if isinstance(content, str) else content
        )
    return [folder / name for name in files]


def _data_url(data: bytes) -> str:
    kind = "png" if data.startswith(b"\x89PNG") else "jpeg"
    return f"data:image/{kind};base64,{base64.b64encode(data).decode()}"


def report_html(result: Collation) -> str:
    few = len(result.pages) <= _MOST_CLEAN_PAGES_SHOWN
    sheets = [
        {
            "page": page,
            "shown": few or not page.is_clean or page.warnings or page.missing,
            "residuals": residuals(page),
            "remarks": {
                remark.place: (kind or remark.kind, remark)
                for kind, remarks in (
                    ("", page.findings),
                    ("review", page.review),
                    ("missing", page.missing),
                )
                for remark in remarks
            },
        }
        for page in result.pages
    ]
    html = render(
        "report.html",
        result=result,
        sheets=sheets,
        word="smooth" if result.by_differences else "computed",
        kinds=KINDS | {"review": "could not be read with confidence", "missing": "not in the file"},
        marks=_MARKS,
        histogram=histogram,
        differing=differing,
        in_print=in_print,
        data_url=_data_url,
    )
    return html.replace(_FONTS, font_faces(html), 1)
