import csv
import json
import math
from pathlib import Path

import openpyxl
import pytest

import tablegen
from tablegen.collate.report.decision_file import identity


def logarithms(numbers, head="n\tlog\n"):
    return head + "".join(f"{n}\t{round(math.log10(n) % 1 * 10**7):07}\n" for n in numbers)


@pytest.fixture(autouse=True)
def table(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = logarithms(range(1001, 1021)).replace("0043214", "0043714").replace("0064660", "00646?0")
    Path("logs.tsv").write_text(text, "utf-8")
    return text


def test_standard_output_has_the_table_as_printed_and_nothing_else(run, table):
    status, out, err = run("read", "logs.tsv")
    assert (status, out) == (1, table.replace("00646?0", "00646?0?"))
    assert "20 entries: 18 smooth, 1 suspect, 1 review" in err


def test_json(run):
    (page,) = json.loads(run("read", "logs.tsv", "--json").out)["pages"]
    assert (page["source"], page["folio"], len(page["entries"])) == ("logs.tsv", None, 20)
    assert page["entries"][9] == {
        "table": 1,
        "row": "1010",
        "column": "log",
        "printed": "0043714",
        "value": "43714",
        "status": "suspect",
        "proposed": "43214",
        "line": 11,
    }


def test_csv_has_an_entry_to_a_row(run):
    run("read", "logs.tsv", "--out", "logs.csv")
    rows = list(csv.DictReader(Path("logs.csv").read_text("utf-8-sig").splitlines()))
    assert [(row["row"], row["status"]) for row in rows if row["status"] != "smooth"] == [
        ("1010", "suspect"),
        ("1015", "review"),
    ]
    assert (len(rows), rows[0]["printed"]) == (20, "0004341")


def test_the_workbook_keeps_zeros_shows_statuses_and_has_no_formula(table):
    Path("logs.tsv").write_text(table.replace("log", "=cmd|'/c calc'!A"), "utf-8")
    tablegen.read("logs.tsv", out="logs.xlsx")
    (sheet,) = openpyxl.load_workbook("logs.xlsx")
    assert [sheet[name].value for name in ("B1", "B2")] == ["=cmd|'/c calc'!A", "0004341"]
    assert {cell.data_type for row in sheet for cell in row if cell.value} == {"s"}
    legend = {cell.value: cell.fill.fgColor.rgb for cell in sheet["A"][21:]}
    shown = [sheet[name].fill.fgColor.rgb for name in ("B2", "B11", "B16")]
    assert shown == [legend[status] for status in ("smooth", "suspect", "review")]
    assert len(set(shown)) == 3
    assert "0043214" in sheet["B11"].comment.text


def test_a_table_that_runs_over_pages_is_one_table():
    for name, first in (("a", 1001), ("b", 1006), ("c", 1011), ("other", 3001)):
        Path(f"{name}.tsv").write_text(logarithms(range(first, first + 5)), "utf-8")
    result = tablegen.read("a.tsv", "b.tsv", "c.tsv", "other.tsv", out="all.xlsx")
    found = [{(e["table"], e["status"]) for e in p["entries"]} for p in result.data()["pages"]]
    assert found == [{(1, "smooth")}] * 3 + [{(2, "read")}]
    first, _second = openpyxl.load_workbook("all.xlsx")
    assert [cell.value for cell in first["A"][:16]] == ["n", *map(str, range(1001, 1016))]
    assert result.status == 0


@pytest.mark.parametrize(("out", "said"), [("logs.tsv", "replace its input"), ("a.pdf", ".xlsx")])
def test_a_wrong_name_for_the_spreadsheet_is_refused(run, table, out, said):
    status, _out, err = run("read", "logs.tsv", "--out", out)
    assert (status, said in err, Path("logs.tsv").read_text("utf-8")) == (2, True, table)


def test_one_bad_file_does_not_lose_the_others(run):
    Path("prose.txt").write_text("No figures stand here.\n", "utf-8")
    status, _out, err = run("read", "prose.txt", "logs.tsv", "--out", "logs.csv")
    assert (status, "prose.txt: no table was found" in err) == (2, True)
    assert "0004341" in Path("logs.csv").read_text("utf-8")


@pytest.mark.parametrize("command", ["read", "check", "diff"])
def test_a_cell_of_5000_digits_is_refused(run, table, command):
    Path("logs.tsv").write_text(table.replace("0043714", "7" * 5000), "utf-8")
    status, _out, err = run(command, "logs.tsv")
    assert (status, "line 11" in err, "5000 digits" in err) == (2, True, True)


def test_the_simulated_scan_and_a_decision_on_its_misprint(run):
    pytest.importorskip("rapidocr")
    run("sample", "--scan")
    result = tablegen.read("simulated-scan.png")
    entries = result.data()["pages"][0]["entries"]
    (suspect,) = (entry for entry in entries if entry["status"] != "smooth")
    assert (suspect["printed"], suspect["proposed"]) == ("2.32684", f"{math.log10(212):.5f}")
    left, top, right, bottom = suspect["box"]
    assert 0.6 < left < right < 0.8
    assert 0.5 < top < bottom < 0.6

    (page,) = tablegen.check("simulated-scan.png").pages
    typed = identity(page.match, page.findings[0].place)
    typed |= {"answer": "typed", "text": "2.32634", "time": "2026-01-01T00:00:00Z"}
    saved = {"tablegen": "decisions", "format": 1, "decisions": [typed]}
    Path("decided.json").write_text(json.dumps(saved), "utf-8")
    decided = tablegen.read("simulated-scan.png", decisions="decided.json")
    assert (decided.status, decided.counts) == (0, {"smooth": 100})
