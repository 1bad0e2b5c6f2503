"""How faithful and how costly `regenerate` is.

    python -m benchmarks.regeneration faithful [COUNT [SEED]] simulated scans of the Chinese books
    python -m benchmarks.regeneration page SCAN [BOOK.py|GRID.csv]
    python -m benchmarks.regeneration cost [PAGES]

The new pages are judged by rendering them and reading them as scans.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pypdfium2

import tablegen
from benchmarks import scan_simulator as simulator
from benchmarks.timing import command

DISTINCT_SCANS = 4


class Fidelity(NamedTuple):
    in_place: float
    """The share of entries within 1% of the page from their places in the straightened scan."""
    on_the_scan: float
    """The same on the scan as it is, with its skew."""
    scan_findings: set
    printed_findings: set
    computed_findings: set
    computed_unread: int
    errata: str


def findings(result):
    remarks = ((page, remark) for page in result.pages for remark in page.findings)
    return {(page.match.page.number, r.table, r.row, r.column, r.printed) for page, r in remarks}


def upright_fractions(point, scan):
    x, y = point[0] / scan.width, point[1] / scan.height
    for _ in range(scan.quarter_turns):
        x, y = y, 1 - x
    return x, y


def middles(result):
    """Each entry's middle on the straightened page, and as fractions of its upright picture."""
    return {
        (page.match.page.number, place): (
            np.reshape(reading.box, (2, 2)).mean(axis=0),
            upright_fractions(np.mean(reading.corners, axis=0), page.match.scan),
        )
        for page in result.pages
        for place, reading in page.match.readings.items()
        if reading.corners
    }


def shares_in_place(original, new):
    """An entry that is not found on the new page is out of place."""
    before, after = middles(original), middles(new)
    found = [key for key in before if key in after]
    straight, on_scan = (np.array([before[key][way] for key in found]) for way in (0, 1))
    now = np.array([after[key][1] for key in found])
    # The straightened page has no edges of its own: lay it over the scan, axis by axis.
    scales = on_scan.std(axis=0) / straight.std(axis=0)
    unskewed = on_scan.mean(axis=0) + scales * (straight - straight.mean(axis=0))
    return [(abs(now - old).max(axis=1) <= 0.01).sum() / len(before) for old in (unskewed, on_scan)]


def regenerated(scan, text, folder, options):
    """Return what diff makes of the new page, and the text of the pages that follow it."""
    out, picture = folder / f"{text}.pdf", folder / f"{text}.png"
    tablegen.regenerate(scan, out=out, text=text, **options)
    first, *added = pypdfium2.PdfDocument(out)
    first.render(300 / 72).to_pil().save(picture)
    return tablegen.diff(picture, **options), "".join(
        p.get_textpage().get_text_range() for p in added
    )


def fidelity(scan, folder, **options):
    original = tablegen.diff(scan, **options)
    printed, errata = regenerated(scan, "printed", folder, options)
    computed, _ = regenerated(scan, "computed", folder, options)
    unread = len(middles(original)) - sum(p.agree + len(p.findings) for p in computed.pages)
    found = map(findings, (original, printed, computed))
    return Fidelity(*shares_in_place(original, computed), *found, unread, errata)


def report(name, found):
    print(
        f"{name}: {found.in_place:.1%} in place ({found.on_the_scan:.1%} on the skewed scan); "
        f"{len(found.scan_findings)} findings on the scan, "
        f"{len(found.scan_findings ^ found.printed_findings)} otherwise on the printed page; "
        f"{len(found.computed_findings)} findings and {found.computed_unread} unread when computed",
        flush=True,
    )


def one_page(folder, scan, values=""):
    options = {"against" if values.endswith(".csv") else "book": values} if values else {}
    report(Path(scan).name, fidelity(scan, folder, **options))


def faithful(folder, count=6, first=0):
    for seed in range(int(first), int(first) + int(count)):
        folio = 400 + seed
        kind = ("plain", "foreign")[seed % 2]
        trial = simulator.trial(seed, simulator.FONTS, dpi=300, kind=kind, folio=folio)
        trial.image.save(scan := folder / "scan.png")
        found = fidelity(scan, folder)
        cited = sum(line.startswith(f"{folio} ") for line in found.errata.splitlines())
        rules, block = trial.style.rules, trial.style.block
        report(f"{trial.book} {trial.pages} ({kind}, rules {rules}, blocks of {block})", found)
        print(f"  {cited} lines of the added pages cite folio {folio}")


def make_scans(folder, pages):
    """A few distinct scans are repeated, since reading each for the first time takes long."""
    book = tablegen.open_book("gk1975")
    for number in range(pages):
        scan = folder / f"scan-{number:03}.png"
        if number < DISTINCT_SCANS:
            ink = simulator.print_page(book.page(2 + number), simulator.Style())
            simulator.scan(ink, simulator.Wear(), number).save(scan)
        else:
            shutil.copy(folder / f"scan-{number % DISTINCT_SCANS:03}.png", scan)
    return sorted(folder.glob("scan-*"))


def cost(folder, pages=100):
    pages = int(pages)
    os.environ["XDG_CACHE_HOME"] = str(folder / "cache")  # with no measurements of an earlier run
    # This process must stay small, since a child's peak memory starts from its parent's.
    with ProcessPoolExecutor(1) as other:
        scans = other.submit(make_scans, folder, pages).result()
    command("diff", *scans, "--book", "gk1975", statuses=(0, 1))
    selection = "--format", "pdf", "--pages", f"2-{pages + 1}"
    _, built, _ = command("build", "gk1975", *selection, "--out", folder / "built")
    print(f"{pages} pages built: {built:.1f} s of CPU", flush=True)
    runs = (DISTINCT_SCANS, "read"), (pages // 5, "read and measured"), (pages, "read and measured")
    for count, state in runs:
        arguments = *scans[:count], "--book", "gk1975", "--out", folder / "new.pdf"
        _, cpu, megabytes = command("regenerate", *arguments, statuses=(0, 1))
        print(
            f"{count} pages, {state} before: {cpu:.1f} s of CPU, {megabytes:.0f} MB; "
            f"each takes {cpu / count / (built / pages):.0f} times as long as building one",
            flush=True,
        )
    if shutil.which("verapdf"):
        subprocess.run(["verapdf", "-f", "3b", "--format", "text", folder / "new.pdf"], check=False)


if __name__ == "__main__":
    task, *arguments = sys.argv[1:] or ["faithful"]
    with tempfile.TemporaryDirectory() as work:
        {"faithful": faithful, "page": one_page, "cost": cost}[task](Path(work), *arguments)
