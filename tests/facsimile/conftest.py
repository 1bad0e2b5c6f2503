import re
import shutil
import subprocess
from contextlib import closing

import lxml.html
import pypdfium2 as pdfium
import pytest

from tablegen.collate.report.pictures import upright


def poppler_words(path, index):
    """Each with its box, as fractions of the page as it is shown."""
    command = ["pdftotext", "-bbox", "-cropbox", "-f", f"{index + 1}", "-l", f"{index + 1}"]
    html = subprocess.run([*command, path, "-"], capture_output=True, check=True).stdout
    with closing(pdfium.PdfDocument(path)) as document:
        size = document[index].get_size() * 2
    sides = ("xmin", "ymin", "xmax", "ymax")
    return [
        (
            word.text,
            [float(word.get(side)) / whole for side, whole in zip(sides, size, strict=True)],
        )
        for word in lxml.html.fromstring(html.decode()).iter("word")
    ]


def pdfium_words(path, index):
    with closing(pdfium.PdfDocument(path)) as document:
        page = document[index]
        text, fine = page.get_textpage(), 100_000
        shown = pdfium.PdfPosConv(page, (0, 0, fine, fine, 0))
        words = []
        for word in re.finditer(r"\S+", text.get_text_range()):
            boxes = [text.get_charbox(character) for character in range(*word.span())]
            points = [shown.to_bitmap(*point) for box in boxes for point in (box[:2], box[2:])]
            xs, ys = zip(*points, strict=True)
            words.append((word[0], [side / fine for side in (min(xs), min(ys), max(xs), max(ys))]))
        return words


@pytest.fixture(params=[poppler_words, pdfium_words], ids=["Poppler", "PDFium"])
def text_over(request):
    """For a page of a facsimile: what a viewer finds wholly within the box of a reading."""
    if request.param is poppler_words and not shutil.which("pdftotext"):
        pytest.skip("Poppler's pdftotext is not on PATH")

    def of_page(path, index, scan):
        words = request.param(path, index)

        def within(reading):
            xs, ys = zip(*(upright(scan, corner) for corner in reading.corners), strict=True)
            inside = [
                (left, text)
                for text, (left, top, right, bottom) in words
                if min(xs) <= left < right <= max(xs) and min(ys) <= top < bottom <= max(ys)
            ]
            return " ".join(text for _, text in sorted(inside))

        return within

    return of_page
