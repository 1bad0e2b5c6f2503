"""Generated answers in every notation, given to the review page and then to --decisions.

python -m benchmarks.answers [--every N] [--seed N]

The page's verdict and figure must be the run's. An answer that spells the expected value must
agree, and one that spells another value must be recorded as that value.
tests/collate/report/test_answers.py runs a slice of this.
"""

import argparse
import random
import re
import shutil
import tempfile
from pathlib import Path
from typing import NamedTuple

from PIL import Image
from playwright.sync_api import sync_playwright

from benchmarks.notations import BLOCK, every_notation, random_panel
from benchmarks.read_scans import scan_of
from tablegen import Book, Notation, Page, Section
from tablegen.collate.diagnose import diagnose
from tablegen.collate.judge.compare import judge
from tablegen.collate.matches import Match, Place, Reading
from tablegen.collate.provenance import Provenance
from tablegen.collate.report.decision_file import read_decisions
from tablegen.collate.report.decisions import apply_decisions
from tablegen.collate.report.html import write_report
from tablegen.collate.results import Collation
from tablegen.tabulation.elision import elide

ASKED_PER_PANEL = 12
NOTATIONS_PER_REPORT = 40
KEYBOARD = str.maketrans({"−": "-", "′": "'", "″": '"', "·": ".", "ʰ": "h", "ᵐ": "m", "ˢ": "s"})
FULL_WIDTH = {code: code + 0xFEE0 for code in range(0x21, 0x7F)}

# Types each answer at the desk, and returns the verdict and the figure that it then shows.
TYPE_ALL = """texts => texts.map(text => {
  const [answer, said] = ["answer", "said"].map(id => document.getElementById(id));
  answer.value = text;
  answer.form.requestSubmit();
  return [said.className, said.querySelector("bdi")?.textContent];
})"""


class Typed(NamedTuple):
    text: str
    meant: str = ""
    """The figure in full that it spells. Empty for a garbled answer."""


def typed_answer(panel, row, column, chance):
    """Return the entry or a misprint of it: as the page prints it, in full, or garbled."""
    cells = [list(line) for line in panel.cells]
    error = 0 if cells[row][column].notation.fractions else chance.choice([0, 0, 1, -1, 2, -3])
    cell = cells[row][column] = cells[row][column]._replace(units=cells[row][column].units + error)
    text = chance.choice([elide(cells, BLOCK)[row][column], cell.printed, cell.in_full])
    text = text.translate(chance.choice([{}, KEYBOARD, KEYBOARD, FULL_WIDTH]))
    if chance.random() < 0.7:
        return Typed(text, cell.in_full)
    at, other = (
        chance.randrange(len(text)),
        chance.choice(["", "", " ", ".", ",", "-", "0", "9", "x"]),
    )
    garbled = (text[:at] + other + text[at + chance.randrange(2) :]).strip()
    return Typed(garbled if re.search("[0-9]", garbled) else "1")


def as_scanned(book, scan, asked, tolerance):
    """Return the result of a reader that is sure of all cells but the asked ones."""
    match = Match(book, book.pages[0], scan=scan)
    for number, panel in enumerate(match.page.panels):
        for row, texts in enumerate(panel.printed_cells):
            for column, text in enumerate(texts):
                place, x, y = Place(number, row, column), 4 * (3 * number + column), 4 * row
                corners = (x, y), (x + 3, y), (x + 3, y + 3), (x, y + 3)
                doubt = "faint" if place in asked else ""
                reading = Reading(
                    match.cell(place).in_full, doubt, corners=corners, as_printed=text
                )
                match.readings[place] = reading
    provenance = Provenance(tolerance=tolerance)
    return Collation([judge(match, scan.source)], scans=[scan], provenance=provenance)


def faults(notations, seed, page, folder):
    """Return the number of answers, and a line for each on which any two verdicts differ."""
    chance, tolerance = random.Random(seed), seed % 2
    panels = [random_panel(notation, chance) for notation in notations]
    book = Book("own", "Own", [Section("", [Page([panels])])])
    answers = {}
    for number, panel in enumerate(panels):
        spots = [(r, c) for r in range(len(panel.rows)) for c in range(len(panel.columns))]
        for spot in sorted(chance.sample(spots, ASKED_PER_PANEL)):
            answers[Place(number, *spot)] = typed_answer(panel, *spot, chance)
    Image.new("L", (12 * len(panels), 50), 200).save(folder / "scan.png")
    scan = scan_of(folder / "scan.png")
    write_report(as_scanned(book, scan, answers, tolerance), folder)

    page.goto((folder / "index.html").as_uri())
    shown = page.evaluate(TYPE_ALL, [typed.text for typed in answers.values()])
    with page.expect_download() as download:
        page.keyboard.press("Control+s")
    download.value.save_as(folder / "decisions.json")
    page.evaluate("localStorage.clear()")

    result = as_scanned(book, scan, answers, tolerance)
    apply_decisions(result, read_decisions(folder / "decisions.json"), "decisions.json")
    diagnose(result, tolerance=tolerance)
    return len(answers), list(_disagreements(result.pages[0], answers, shown))


def _disagreements(page, answers, shown):
    outcomes = {remark.place: ("differs", remark.printed) for remark in page.findings}
    outcomes |= {remark.place: ("tolerated", remark.printed) for remark in page.tolerated}
    outcomes |= {remark.place: ("unsettled", "") for remark in (*page.review, *page.missing)}
    for (place, typed), (verdict, figure) in zip(answers.items(), shown, strict=True):
        cell = page.match.cell(place)
        outcome, recorded = outcomes.get(place, ("agrees", cell.in_full))
        is_same = verdict == outcome and (verdict == "agrees" or figure == recorded)
        if not is_same or (typed.meant and _digits(typed.meant) != _digits(recorded)):
            yield (
                f"{typed.text} for {cell.printed}: the page says {verdict} {figure}, the run "
                f"{outcome} {recorded}, and {typed.meant or 'nothing'} was meant"
            )


def _digits(figure):
    """Return a figure without the zeros that pad its places."""
    after = "0-9" if ";" in figure else "0-9.,·"
    return re.sub(f"(?<![{after}])0+(?=[0-9.,·])", "", figure)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--every", type=int, default=50, help="take every Nth notation")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    notations = [Notation(**each) for each in every_notation()[options.seed :: options.every]]
    total, wrong = 0, []
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        for seed, start in enumerate(range(0, len(notations), NOTATIONS_PER_REPORT), options.seed):
            some = notations[start : start + NOTATIONS_PER_REPORT]
            count, lines = faults(some, seed, page, Path(folder))
            total, wrong = total + count, wrong + lines
    print(*wrong, f"{len(notations)} notations, {total} answers, {len(wrong)} faults", sep="\n")
    raise SystemExit(bool(wrong))


if __name__ == "__main__":
    main()
