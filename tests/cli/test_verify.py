import json
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

import tablegen
from tablegen.books.evidence import Claim, Discrepancy, PrintedFigure
from tablegen.books.gk1959 import evidence


def test_nothing_is_unexplained(run):
    found = run("verify", "--json")
    report = json.loads(found.out)
    assert (found.status, report["unexplained"]) == (0, 0)
    books = {book["book"]: book for book in report["books"]}
    assert {"gk1959", "gk1975"} <= set(books)
    items = [item for book in books.values() for item in book["figures"] + book["claims"]]
    assert len(items) == report["agrees"] + report["discrepancy"]
    assert all(bool(item["explanation"]) == (item["status"] == "discrepancy") for item in items)
    assert all(bool(item["cause"]) == bool(item["explanation"]) for item in items)
    assert report["causes"] == Counter(item["cause"] for item in items if item["cause"])
    assert "1965" in books["gk1959"]["printing"]
    claims = {(claim["place"], claim["name"]): claim for claim in books["gk1959"]["claims"]}
    # The first term that (1) leaves out of y on the equator: 61 N l⁷ / 5040, and its η² part.
    assert 0.24 < claims["§3, formula error", "y"]["worst"] < 0.3


@pytest.mark.parametrize(
    ("module", "right", "wrong", "place"),
    [
        ("geodesy/series.py", "(5 - t2 + 9 * eta2", "(5 - t2 + 8 * eta2", "example 1"),
        ("geodesy/series.py", "14 * eta2 - 58", "4 * eta2 - 58", "§3, formula error"),
        ("books/gk1959/reduction_tables.py", "mp.cbrt(3 *", "mp.cbrt(4 *", "example 3, form 1"),
    ],
)
def test_a_broken_formula_fails(tmp_path, module, right, wrong, place):
    copy = shutil.copytree(Path(tablegen.__file__).parent, tmp_path / "tablegen")
    source = (copy / module).read_text("utf-8")
    assert source.count(right) == 1
    (copy / module).write_text(source.replace(right, wrong), "utf-8")
    command = [sys.executable, "-m", "tablegen", "verify", "gk1959", "--json"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
    assert done.returncode == 1
    (book,) = json.loads(done.stdout)["books"]
    assert place in {
        i["place"] for i in book["figures"] + book["claims"] if i["status"] == "unexplained"
    }


def test_the_report_names_each_kind(run, monkeypatch):
    figures = [
        PrintedFigure("p. 1", "$a_1$", "1.5", "1.5"),
        PrintedFigure("p. 1", "$a_2$", "12", "21", Discrepancy("21", "Exchanged.")),
    ]
    monkeypatch.setattr(evidence, "printed_figures", lambda: figures)
    monkeypatch.setattr(evidence, "claims", lambda: [Claim("§3", "$x$", 0.5, 0.7, "mm", "at 0°")])
    found = run("verify", "gk1959")
    said = " ".join(found.out.split())
    assert found.status == 1
    assert "a1 printed 1.5 computed 1.5 agrees a2 printed 12 computed 21 discrepancy [1]" in said
    assert "by cause: 0 original, 0 consequence, 1 uncertain," in said
    assert "x ≤ 0.5 mm worst 0.7 UNEXPLAINED at 0°" in said
    assert "[1] Exchanged." in said
    assert "a1" not in run("verify", "gk1959", "--brief").out


def test_a_recomputation_that_stops_is_unexplained(run, monkeypatch):
    monkeypatch.setattr(evidence, "claims", lambda: 1 / 0)
    found = run("verify", "gk1959", "--brief")
    assert found.status == 1
    assert "UNEXPLAINED: claims stopped at ZeroDivisionError" in found.out


def test_a_book_with_no_original_is_an_error(run):
    found = run("verify", "interpolation")
    assert found.status == 2
    assert "gk1959" in found.err
