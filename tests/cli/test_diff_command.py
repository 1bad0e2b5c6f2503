import io
import json
import math
from pathlib import Path

import openpyxl
import pytest

from tests.collate.copies import SAMPLE

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(name, text):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text, "utf-8")
    return name


def pages(outcome):
    return json.loads(outcome.out)["pages"]


def test_the_sample(run):
    assert run("sample") == (0, "page2.tsv\n", "")
    status, out, err = run("diff", "page2.tsv")
    assert (status, err) == (1, "")
    assert out.startswith("page2.tsv: gk1975, page 2: 245 cells, 233 agree, 12 findings\n")
    assert "18[25]740.3" in out
    assert "18[25]740.3" in run("check", "page2.tsv").out


def test_the_sample_overwrites_nothing(run):
    write("page2.tsv", "mine")
    assert run("sample").status == 2
    assert Path("page2.tsv").read_text() == "mine"


def test_json_from_standard_input(run, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(SAMPLE.encode("gb18030"))))
    (page,) = pages(run("diff", "-", "--json"))
    assert [page[key] for key in ("book", "page", "cells", "agree")] == ["gk1975", 2, 245, 233]
    assert page["findings"][1].items() >= {
        ("table", "x"),
        ("row", "16°45′"),
        ("column", "0°30′00″"),
        ("printed", "1825740.3"),
        ("computed", "1852740.3"),
        ("units", -270000),
        ("kind", "transposition"),
    }


def test_missing_cells_alone_do_not_change_the_status(run):
    write("part.tsv", "\n".join(run("show", "gk1975", 9, "--tsv").out.splitlines()[:16]))
    status, out, _ = run("diff", "part.tsv")
    assert status == 0
    assert "missing: rows 16°50′ to 20°00′" in out


def test_one_bad_file_does_not_lose_the_others(run):
    write("pages/p10.tsv", run("show", "gk1959", 60, "--tsv").out)
    write("pages/p2.tsv", SAMPLE)
    write("pages/p3.tsv", "")
    write("pages/notes.txt", "Nothing but \x1b[31m prose.")
    for _ in range(2):
        outcome = run("diff", "pages", "absent.tsv", "--json", "--report", "pages/report")
        assert (outcome.status, [page["page"] for page in pages(outcome)]) == (2, [2, 60])
        notes, empty, absent = outcome.err.splitlines()
    assert "notes.txt: no page was recognised in its 1 line" in notes
    assert "\x1b" not in notes
    assert "p3.tsv: it is empty" in empty
    assert "absent.tsv: No such file" in absent
    assert Path("pages/report/errata.pdf").exists()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--book", "interpolation"], "no page was recognised"),
        (["--book", "gk1975", "--page", 3], "no page was recognised"),
        (["--book", "gk1975", "--page", 1], "no table on page 1 of gk1975"),
        (["--book", "gk1976"], "unknown book"),
        (["--bok", "gk1975"], "unknown option --bok"),
        (["--against", "page2.tsv", "--book", "gk1975"], "leave out --book"),
    ],
)
def test_options_that_do_not_fit(run, options, message):
    status, out, err = run("diff", write("page2.tsv", SAMPLE), *options)
    assert (status, out) == (2, "")
    assert message in err


@pytest.mark.parametrize(("book", "page"), [("gk1975", 31), ("gk1959", 61)])
def test_a_page_on_another_ellipsoid_is_told_which(run, book, page):
    write("other.tsv", run("show", book, page, "--tsv", "--ellipsoid", "Hayford").out)
    status, out, err = run("diff", "other.tsv")
    assert status
    assert f"fits {book} page {page} with --ellipsoid Hayford" in out + err
    assert run("diff", "other.tsv", "--page", page, "--ellipsoid", "Hayford").status == 0


def test_a_companion_volume_is_told_its_option(run):
    write("south.tsv", run("show", "gk1975", 2, "--tsv", "--latitudes", "0-16").out)
    status, _, err = run("diff", "south.tsv")
    assert status == 2
    assert "--book gk1975 --latitudes 0-16" in err


@pytest.mark.parametrize("name", ["index.html", "findings.csv", "errata.pdf"])
def test_a_report_replaces_none_of_the_users_files(run, name):
    write(f"mine/{name}", SAMPLE)
    for source in (write("page2.tsv", SAMPLE), f"mine/{name}", "mine"):
        status, _, err = run("diff", source, "--report", "mine")
        assert (status, name in err) == (2, True)
    assert [path.read_text("utf-8") for path in Path("mine").iterdir()] == [SAMPLE]


def test_a_companion_volume(run):
    options = ["--latitudes", "0-1", "--method", "exact"]
    write("south.tsv", run("show", "gk1975", 5, "--tsv", *options).out)
    (page,) = pages(run("diff", "south.tsv", "--book", "gk1975", "--json", *options))
    assert (page["page"], page["agree"]) == (5, 65)


@pytest.mark.parametrize("book", sorted(EXAMPLES.glob("*.py")), ids=lambda path: path.name)
def test_a_users_book(run, book):
    write("own.tsv", run("show", book, 1, "--tsv").out)
    (page,) = pages(run("diff", "own.tsv", "--book", book, "--json"))
    assert (page["page"], page["agree"]) == (1, page["cells"])


def sines(separator, error=0):
    rows = [["angle", "sin", "10⁷ cos"]] + [
        [
            f"{n}°",
            f"{math.sin(math.radians(n)):.5f}",
            f"{1e7 * math.cos(math.radians(n)) + error:.0f}",
        ]
        for n in range(1, 31)
    ]
    return "".join(separator.join(row) + "\n" for row in rows)


def test_against_a_grid(run):
    write("grid.csv", sines(",").replace("0.03490", "").replace("0.17365,9848078", ","))
    write("copy.txt", sines("  ").replace("0.50000", "0.50009").replace(" 0.", " ."))
    (page,) = pages(run("diff", "copy.txt", "--against", "grid.csv", "--json"))
    assert (page["cells"], page["agree"]) == (57, 56)
    assert [(f["row"], f["column"], f["units"]) for f in page["findings"]] == [("30°", "sin", 9)]
    assert page["unplaced"] == []


def test_against_a_workbook_that_dropped_its_zeros(run):
    book = openpyxl.Workbook()
    book.active.append(["A table of sines"])
    for number, line in enumerate(sines(",").splitlines()):
        label, *values = line.split(",")
        book.active.append([label, *map(float if number else str, values)])
    book.save("grid.xlsx")
    write("copy.txt", sines("\t", error=-23).replace("0.50000", "0.50009"))
    (page,) = pages(run("diff", "copy.txt", "--against", "grid.xlsx", "--json"))
    assert (page["agree"], len(page["findings"])) == (29, 31)


def test_a_grid_that_no_figure_equals_is_matched_by_its_labels(run):
    write("grid.csv", "n,f\n" + "".join(f"{n},{n**3 + 10**6}\n" for n in range(10, 40)))
    write("copy.csv", "".join(f"{n},{n**3 + 10**6 - 20}\n" for n in range(10, 40)))
    (page,) = pages(run("diff", "copy.csv", "--against", "grid.csv", "--json"))
    assert [finding["units"] for finding in page["findings"]] == [-20] * 30


@pytest.mark.parametrize(
    ("grid", "copy", "printed"),
    [
        ("n,f\n1,2.718\n", "1 2.781\n", "2.781"),
        ("at,f\nA,2154\nB,1560\nC,7556\n", "A,2154\nB,1560\nC,7565\n", "7565"),
        ("n,f\n1,1.37E-05\n2,2.74E-05\n", "1 0.0000137\n2 0.0000247\n", "0.0000247"),
        (sines(","), sines(" ").replace("0.34202", "0.34220").replace(" 0.", " "), "0.34220"),
    ],
    ids=["one cell", "words as labels", "exponents", "decimals alone"],
)
def test_grids_as_people_make_them(run, grid, copy, printed):
    (page,) = pages(run("diff", write("copy", copy), "--against", write("grid", grid), "--json"))
    assert [finding["printed"] for finding in page["findings"]] == [printed]
    assert page["agree"] == page["cells"] - 1


@pytest.mark.parametrize(
    ("example", "number", "right", "wrong"),
    [
        ("log_sines.py", 25, " 29 ", " 92 "),  # between the lines, which only places tell
        ("seven_figures.py", 2, "3821", "3826"),  # too few digits for the index
    ],
)
def test_a_misprint_in_a_users_book_set_as_text(run, example, number, right, wrong):
    book = EXAMPLES / example
    write("copy", run("show", book, number).out.replace(right, wrong, 1))
    (page,) = pages(run("diff", "copy", "--book", book, "--json"))
    assert (page["page"], page["agree"], len(page["findings"])) == (number, page["cells"] - 1, 1)


@pytest.mark.parametrize("command", ["diff", "check"])
def test_more_lines_than_any_book_has_are_refused(run, command):
    status, _, err = run(command, write("junk.txt", "1\n" * 400_001))
    assert (status, "limit of 400,000 lines" in err) == (2, True)


@pytest.mark.parametrize(
    ("grid", "message"), [("only prose", "no expected values"), ("n,f\n1,12O45\n", "line 2")]
)
def test_a_bad_grid(run, grid, message):
    status, _, err = run("diff", write("page2.tsv", SAMPLE), "--against", write("grid.csv", grid))
    assert status == 2
    assert message in err
