"""A simulated scan is read in earnest, reviewed by keyboard, and published."""

import json
import math

import cv2
from pypdf import PdfReader

from benchmarks.scan_simulator import Misprint, Style, Wear, print_page, scan
from tablegen.collate.read.grid import read_grid

ROOTS = {str(n): f"{math.sqrt(n):.5f}" for n in range(23, 41)}
MISPRINTS = {"26": "5.09802", "33": "5.74458"}
BLOTTED = ("33", "37")


def blotted_scan(grid):
    page = read_grid(grid).pages[0]

    def ink(instead):
        rows = list(ROOTS)
        planted = {
            (page.panels[0], rows.index(n), 0): Misprint("", "", "", text)
            for n, text in instead.items()
        }
        return print_page(page, Style(), planted).copy()

    printed = ink(MISPRINTS)
    for n in BLOTTED:
        text = MISPRINTS.get(n, ROOTS[n])
        ys, xs = (ink({n: text}) != ink({n: text[:4] + "0" + text[5:]})).nonzero()
        cv2.circle(printed, (int(xs.mean()), int(ys.mean())), 17, 255, -1)
    ys, xs = printed.nonzero()
    return scan(printed[: ys.max() + 100, xs.min() - 100 : xs.max() + 100].copy(), Wear(dpi=200))


def test_from_a_scan_to_its_errata(run, desk, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = [f"{n},{root},{math.log(int(n)):.5f}\n" for n, root in ROOTS.items()]
    (tmp_path / "grid.csv").write_text("".join(["n,root,logarithm\n", *lines]))
    blotted_scan("grid.csv").save("scan.png")
    command = "diff", "scan.png", "--against", "grid.csv", "--report", "report", "--json"
    (page,) = json.loads(run(*command).out)["pages"]
    assert [cell["row"] for cell in page["review"]] == list(BLOTTED)
    assert [cell["row"] for cell in page["findings"]] == ["26"]

    reader = desk(tmp_path / "report")
    reader.answer(MISPRINTS["33"])
    reader.page.reload()
    reader.answer(ROOTS["37"], "")
    reader.save(file := tmp_path / "report/decisions.json")
    saved = file.read_bytes()

    outcome = run(*command, "--decisions", file, "--facsimile", "scan.pdf")
    (page,) = json.loads(outcome.out)["pages"]
    assert (outcome.status, page["agree"], page["review"]) == (1, 34, [])
    assert {f["row"]: f["printed"] for f in page["findings"] if f["confirmed"]} == MISPRINTS
    assert file.read_bytes() == saved
    facsimile = PdfReader("scan.pdf").pages
    for slip in (PdfReader("report/errata.pdf").pages[0], facsimile[-1]):
        assert "33root5.744585.74456+2✓" in "".join(slip.extract_text().split())
    assert "5.74458" in facsimile[0].extract_text()
    assert len(facsimile[0]["/Annots"]) == 2
