"""Gives each command an input past one limit, under a cap on memory, and times the refusal.

    python -m benchmarks.limits [WORD]

With WORD, only the inputs that have it in their names. Exits with 1 if any is not refused within
the time, or if its message does not name the limit.
"""

import io
import os
import re
import resource
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

MEMORY_BYTES = 10**9
SECONDS = 5
MB = 10**6


def zipped(members):
    """Each member is a list of pieces: a text, or a text and how many times it is repeated."""
    with zipfile.ZipFile(
        out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as archive:
        for name, pieces in members.items():
            with archive.open(name, "w") as member:
                for piece in pieces:
                    text, times = (piece, 1) if isinstance(piece, str) else piece
                    at_once = max(1, MB // len(text))
                    for done in range(0, times, at_once):
                        member.write(text.encode() * min(at_once, times - done))
    return out.getvalue()


def xlsx(*rows, strings=()):
    sheet = '<sheet name="A" xmlns:r="urn:r" r:id="a"/>'
    link = '<Relationship Id="a" Type="worksheet" Target="sheet.xml"/>'
    return zipped(
        {
            "xl/workbook.xml": [f"<workbook><sheets>{sheet}</sheets></workbook>"],
            "xl/_rels/workbook.xml.rels": [f"<Relationships>{link}</Relationships>"],
            "xl/sharedStrings.xml": ["<sst>", *strings, "</sst>"],
            "xl/sheet.xml": ["<worksheet><sheetData>", *rows, "</sheetData></worksheet>"],
        }
    )


def ods(rows, columns, *text):
    names = " ".join(f'xmlns:{name}="urn:{name}"' for name in ("office", "table", "text"))
    content = [
        f"<office:document-content {names}><office:spreadsheet><table:table>",
        f'<table:table-row table:number-rows-repeated="{rows}">',
        f'<table:table-cell table:number-columns-repeated="{columns}"><text:p>',
        *text,
        "</text:p></table:table-cell></table:table-row>",
        "</table:table></office:spreadsheet></office:document-content>",
    ]
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": [kind], "content.xml": content})


def docx(*paragraph):
    opening, closing = '<w:document xmlns:w="urn:w"><w:p>', "</w:p></w:document>"
    return zipped({"word/document.xml": [opening, *paragraph, closing]})


def picture(side):
    from PIL import Image

    Image.new("1", (side, side)).save(out := io.BytesIO(), "PNG")
    return out.getvalue()


def pdf(pages):
    import pypdfium2

    document = pypdfium2.PdfDocument.new()
    for _ in range(pages):
        document.new_page(100, 100)
    document.save(out := io.BytesIO())
    return out.getvalue()


def hocr(words):
    return f"<html><div class='ocr_page'><span class='ocr_line'>{words}</span></div></html>"


NUMBER, SHARED = "<c><v>1</v></c>", '<c t="s"><v>0</v></c>'
TSV_HEAD = "level page_num block_num par_num line_num word_num left top width height conf text\n"
PAGE, LIST = ("diff",), ("forward --file",)
# The commands to try, the limit that they must name, and what makes the input.
INPUTS = {
    "text of 51 MB": (PAGE, "50 MB", lambda: "1.5\t2.5\n" * (51 * MB // 8)),
    "text of many lines": (PAGE, "400,000 lines", lambda: "1\n" * 20 * MB),
    "text of many words": (PAGE, "3,000,000 words", lambda: ("1 " * 100 + "\n") * 200_000),
    "text of many columns": (PAGE, "200 columns", lambda: ("1\t" * 201 + "\n") * 14_000),
    "text of one long word": (PAGE + LIST, "1,000,000 characters", lambda: "7" * 40 * MB),
    "text of one long Chinese word": (PAGE + LIST, "1,000,000 characters", lambda: "表" * 15 * MB),
    "HTML, one long word": (
        PAGE + LIST,
        "1,000,000 characters",
        lambda: f"<table><td>{'7' * 40 * MB}</table>",
    ),
    "HTML, nested tables": (PAGE + LIST, "256 tags", lambda: "<table><tr><td>" * 300_000),
    "HTML, nested spans": (PAGE + LIST, "256 tags", lambda: "<html>" + "<span>1" * MB),
    "HTML, many tags": (LIST, "4,000,000 tags", lambda: "<html>" + "<br>" * 10 * MB),
    "wikitext, nested templates": (
        PAGE,
        "40 templates",
        lambda: "{|\n|-\n|" + "{{b|" * 100_000 + "}}" * 100_000 + "\n|}",
    ),
    "LaTeX, nested tables": (PAGE, "10 tables", lambda: r"\begin{tabular}{r}" * 50_000),
    "hOCR, nested tags": (PAGE, "256 tags", lambda: hocr("<b>" * MB)),
    "hOCR, many words": (PAGE, "3,000,000 words", lambda: hocr("1 " * 4 * MB)),
    "ALTO, nested tags": (PAGE, "256 tags", lambda: "<alto>" + "<a>" * MB),
    "ALTO, many tags": (PAGE, "4,000,000 tags", lambda: "<alto>" + "<SP/>" * 9 * MB + "</alto>"),
    "Tesseract, many lines": (
        PAGE,
        "400,000 lines",
        lambda: (TSV_HEAD + "".join(f"5 1 1 1 {n} 1 0 0 9 9 90 1\n" for n in range(MB))).replace(
            " ", "\t"
        ),
    ),
    "xlsx, one long text in every cell": (
        PAGE + LIST,
        "50,000,000 characters",
        lambda: xlsx(
            (f"<row>{SHARED * 10}</row>", 30_000), strings=["<si><t>", ("7", 32_000), "</t></si>"]
        ),
    ),
    "xlsx, many rows": (PAGE, "400,000 lines", lambda: xlsx((f"<row>{NUMBER * 2}</row>", MB))),
    "xlsx, many figures": (
        PAGE,
        "3,000,000 words",
        lambda: xlsx((f"<row>{NUMBER * 100}</row>", 100_000)),
    ),
    "xlsx, many empty cells": (
        PAGE + LIST,
        "20,000,000 cells",
        lambda: xlsx((f"<row>{'<c/>' * 1000}</row>", 50_000)),
    ),
    "xlsx, far cells": (
        PAGE + LIST,
        "20,000,000 cells",
        lambda: xlsx(('<row><c r="XFD1"><v>1</v></c></row>', 100_000)),
    ),
    "xlsx of 260 MB": (PAGE + LIST, "250 MB", lambda: xlsx((" ", 260 * MB))),
    "ods, repeated rows": (PAGE, "400,000 lines", lambda: ods(10**9, 3, "1")),
    "ods, repeated rows of a list": (LIST, "2,097,152 lines", lambda: ods(10**9, 3, "1")),
    "ods, repeated columns": (PAGE + LIST, "16,384 columns", lambda: ods(1, 10**9, "1")),
    "ods, repeated text": (PAGE, "50,000,000 characters", lambda: ods(9000, 99, ("7", 30_000))),
    "docx, empty runs": (PAGE + LIST, "4,000,000 tags", lambda: docx(("<w:r/>", 40 * MB))),
    "docx of 260 MB": (PAGE + LIST, "250 MB", lambda: docx((" ", 260 * MB))),
    "docx, much text": (
        PAGE + LIST,
        "50,000,000 characters",
        lambda: docx((f"<w:r><w:t>{'1 ' * 5000}</w:t><w:br/></w:r>", 24_000)),
    ),
    "docx, many words": (
        PAGE,
        "3,000,000 words",
        lambda: docx((f"<w:r><w:t>{'1 ' * 100}</w:t><w:br/></w:r>", 200_000)),
    ),
    "picture": (PAGE, "150 megapixels", lambda: picture(12_500)),
    "PDF": (PAGE, "limit of 2000", lambda: pdf(2001)),
}


def refusal(command, path):
    """The exit status, the message, the CPU seconds, and the megabytes used."""

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
        resource.setrlimit(resource.RLIMIT_CPU, (3 * SECONDS, 3 * SECONDS))

    with subprocess.Popen(
        [sys.executable, "-m", "tablegen", *command.split(), path],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=cap,  # noqa: PLW1509 (there is one thread)
    ) as process:
        message = process.stderr.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    return process.returncode, message, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1e3


def main(word=""):
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "input")
        for name, (commands, limit, make) in INPUTS.items():
            if word not in name:
                continue
            content = make()
            path.write_bytes(content.encode() if isinstance(content, str) else content)
            del content  # A child would count it as its own.
            for command in commands:
                status, message, seconds, megabytes = refusal(command, path)
                is_met = status == 2 and re.search(limit, message) and seconds <= SECONDS
                failures += not is_met
                verdict = limit if is_met else f"FAILED, status {status}: {message.strip()[-150:]}"
                print(f"{name:34} {command:15} {seconds:4.1f} s {megabytes:4.0f} MB  {verdict}")
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
