import gc
import json
import os
import re
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

import pypdf
import pytest

import tablegen
from tablegen.publish.staging import Staging

FAILING = """\
from tablegen import *
column = Column("f", lambda n: 1 // (n - 70))
book = Book("interpolation", "x", [tabulate(Table("t", "n"), "t", number_steps(1, 99), [column])])
"""


def contents(folder):
    return {p.relative_to(folder): p.is_file() and p.read_bytes() for p in folder.rglob("*")}


@pytest.fixture
def earlier(tmp_path):
    out = tmp_path / "out"
    tablegen.build("interpolation", out=out, formats="csv,html", pages="2-3")
    return out


def test_two_builds_are_the_same_bytes(tmp_path):
    for seed in "12":
        command = [sys.executable, "-m", "tablegen", "build", "gk1975", "--pages", "I,1-3,216"]
        environment = {**os.environ, "PYTHONHASHSEED": seed, "TZ": f"UTC+{seed}"}
        subprocess.run([*command, "--out", tmp_path / seed], env=environment, check=True)
    assert contents(tmp_path / "1") == contents(tmp_path / "2")
    labels = pypdf.PdfReader(tmp_path / "1/gk1975/gk1975.pdf").page_labels
    assert labels == ["I", "1", "2", "3", "216"]


def test_a_failed_build_changes_nothing(run, earlier, tmp_path):
    before = contents(earlier)
    (tmp_path / "bad.py").write_text(FAILING)
    outcome = run("build", "gk1975", tmp_path / "bad.py", "--pages", "2", "--out", earlier)
    assert outcome.status == 2
    assert "line 2: ZeroDivisionError" in outcome.err
    assert contents(earlier) == before


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_build_changes_nothing(earlier, stop):
    before = contents(earlier)
    command = [sys.executable, "-m", "tablegen", "build", "--out", earlier]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # noqa: PLW1509
    ) as process:
        while process.poll() is None and not any(earlier.glob(".build-*/*")):
            time.sleep(0.05)
        process.send_signal(stop)
        assert process.stderr.read() == "tablegen: interrupted\n"
    assert contents(earlier) == before


def test_a_rebuild_drops_stale_files_and_keeps_all_others(earlier):
    book = earlier / "interpolation"
    (book / "csv/notes.txt").write_text("mine")
    tablegen.build("interpolation", out=earlier, formats="csv", pages="12")
    tablegen.build("gk1975", out=earlier, formats="csv", pages="2")
    assert sorted(path.name for path in (book / "csv").iterdir()) == ["notes.txt", "stirling.csv"]
    assert (book / "page-2.html").exists()
    index = (earlier / "index.html").read_text("utf-8")
    assert "an earlier build: method formula, Krasovsky, pages 2-3" in index
    assert "gk1975/csv/x.csv" in index


def test_kept_html_links_only_to_files_of_its_own_edition(earlier):
    index = earlier / "interpolation/index.html"
    first = index.read_text("utf-8")
    assert 'href="csv/bessel.csv"' in first
    tablegen.build("interpolation", out=earlier, formats="csv", pages="12")
    assert ".csv" not in index.read_text("utf-8")
    tablegen.build("interpolation", out=earlier, formats="csv", pages="2-3")
    assert index.read_text("utf-8") == first


def test_an_output_folder_that_is_a_file_is_refused(run, tmp_path):
    (tmp_path / "out").write_text("mine")
    assert "it is a file" in run("build", "--out", tmp_path / "out").err
    assert (tmp_path / "out").read_text() == "mine"


def test_a_build_past_the_limit_is_refused_at_once(run, tmp_path):
    long = FAILING.replace("99), [column]", "5001), [column], rows_per_panel=1")
    (tmp_path / "long.py").write_text(long)
    assert "limit of 5000" in run("build", tmp_path / "long.py", "--out", tmp_path / "out").err


@pytest.mark.parametrize("books", [["gk1975"], ["gk1975", "interpolation"]])
def test_without_pango_all_but_the_pdfs_is_written(run, tmp_path, monkeypatch, books):
    (tmp_path / "weasyprint.py").write_text("print('advice'); raise OSError('cannot load')")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "weasyprint", raising=False)
    out = tmp_path / "out"
    build = ["build", *books, "--pages", "2", "--out", out]
    assert "PDF needs the Pango library" in run(*build, "--format", "pdf").err
    assert not out.exists()
    outcome = run(*build)
    assert (outcome.status, outcome.out) == (2, "")
    assert re.search("all but the PDFs.*install.*pango", outcome.err)
    for book in books:
        assert {path.suffix for path in (out / book).rglob("*.*")} >= {".html", ".csv"}
    assert not list(out.rglob("*.pdf"))
    assert ".pdf" not in (out / "index.html").read_text("utf-8")
    assert run(*build, "--format", "html,csv").status == 0


@pytest.fixture
def hold_open(monkeypatch):
    """As on Windows: a file that a program has open can be neither moved nor replaced."""
    held, replace = set(), Path.replace

    def refuse(source, target):
        if held & {source, target}:
            raise PermissionError(13, "The file is being used by another process")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", refuse)
    return held.add


@pytest.mark.parametrize("file", ["interpolation/csv/bessel.csv", "interpolation/page-2.html"])
def test_a_file_that_is_open_elsewhere_is_named_and_nothing_changes(run, earlier, hold_open, file):
    before = contents(earlier)
    hold_open(earlier / file)
    outcome = run("build", "interpolation", "--pages=3-4", "--format=csv,html", "--out", earlier)
    assert outcome.status == 2
    assert re.search(f"{re.escape(str(earlier / file))}: .*; close it", outcome.err)
    assert contents(earlier) == before


def test_an_open_file_that_need_not_change_stops_nothing(earlier, hold_open):
    hold_open(earlier / "interpolation/csv/bessel.csv")
    tablegen.build("interpolation", out=earlier, formats="csv,html", pages="2-3,12")
    assert (earlier / "interpolation/csv/stirling.csv").exists()


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions")
def test_nothing_is_private_even_while_it_is_staged(tmp_path):
    modes = set()

    def look(*_):
        modes.update(p.stat().st_mode & 0o777 for p in tmp_path.rglob("*") if p.suffix != ".lock")

    usual = os.umask(0o002)
    try:
        tablegen.build("gk1975", out=tmp_path / "out", formats="csv", pages="2", progress=look)
    finally:
        os.umask(usual)
    look()
    assert modes == {0o775, 0o664}


KILLED = """\
import os, pathlib, sys, tablegen
moves, replace = [], pathlib.Path.replace
def replace_then_die(*paths):
    moves.append(replace(*paths))
    if len(moves) == 3:
        os._exit(9)
pathlib.Path.replace = replace_then_die
tablegen.build("interpolation", out=sys.argv[1], formats="csv,html", pages="3-4")
"""


def test_the_next_build_undoes_a_killed_one_and_removes_its_folder(earlier):
    before = contents(earlier / "interpolation")
    assert subprocess.run([sys.executable, "-c", KILLED, earlier], check=False).returncode == 9
    assert contents(earlier / "interpolation") != before
    (earlier / ".build-k3x_9q2a/gk1959").mkdir(parents=True)
    tablegen.build("gk1975", out=earlier, formats="csv", pages="2")
    assert sorted(path.name for path in earlier.iterdir()) == [
        "gk1975", "index.html", "interpolation",
    ]  # fmt: skip
    assert contents(earlier / "interpolation") == before


def test_builds_at_once_keep_each_other_s_entries(tmp_path):
    orders = [("gk1975", "pdf"), ("gk1975", "csv"), ("gk1975", "html"), ("interpolation", "pdf")]
    all_begun, thresholds = threading.Barrier(len(orders), timeout=60), gc.get_threshold()

    def build(order, out, progress=lambda done, total: None):
        tablegen.build(order[0], out=out, formats=order[1], pages="2", progress=progress)

    def in_step(order):
        build(order, tmp_path / "at once", lambda done, _: done == 1 and all_begun.wait())

    with ThreadPoolExecutor(len(orders)) as pool:
        list(pool.map(in_step, orders))
    assert gc.get_threshold() == thresholds
    for order in orders:
        build(order, tmp_path / "in turn")
    manifest = json.loads((tmp_path / "at once/gk1975/book.json").read_bytes())
    assert set(manifest["formats"]) == {"pdf", "csv", "html"}
    assert contents(tmp_path / "at once") == contents(tmp_path / "in turn")


def test_a_build_waits_while_another_moves_its_files_in(tmp_path):
    with ThreadPoolExecutor() as pool, Staging(tmp_path) as other, other.turn():
        waiting = pool.submit(tablegen.build, "gk1975", out=tmp_path, formats="csv", pages="2")
        while not (waiting.done() or any(tmp_path.glob(".build-*/new/gk1975/book.json"))):
            time.sleep(0.02)
        assert not wait([waiting], timeout=0.5).done
    assert all(path.exists() for path in waiting.result())


def test_a_manifest_of_the_first_release_is_kept_whole(tmp_path):
    stored = (Path(__file__).parent / "stored/book.json").read_bytes()
    formats, book = json.loads(stored)["formats"], tmp_path / "interpolation"
    (book / "csv").mkdir(parents=True)
    (book / "book.json").write_bytes(stored)
    for file in formats["html"]["files"] + formats["csv"]["files"]:
        (book / file).touch()
    tablegen.build("interpolation", out=tmp_path, formats="csv", pages="12")
    kept = json.loads((book / "book.json").read_bytes())["formats"]["html"]
    assert kept.items() >= formats["html"].items()
    assert not (book / "csv/bessel.csv").exists()
    assert 'href="interpolation/index.html"' in (tmp_path / "index.html").read_text("utf-8")


def test_workers_leave_no_temporary_files(tmp_path, monkeypatch):
    (temporary := tmp_path / "temporary").mkdir()
    monkeypatch.setenv("TMPDIR", str(temporary))
    tablegen.build("gk1975", "interpolation", out=tmp_path / "out", formats="pdf", pages="2")
    assert not list(temporary.iterdir())


def test_progress_reaches_its_total(tmp_path):
    reports = []
    tablegen.build("gk1975", out=tmp_path, pages="2-4", progress=lambda *r: reports.append(r))
    assert reports == [(done, 6) for done in range(1, 7)]


def test_pages_apply_to_the_books_that_have_them(tmp_path):
    written = tablegen.build(out=tmp_path, formats="csv", pages="100-101,144")
    assert [path.parent.name for path in written[1:]] == ["gk1959", "gk1975"]
    assert {path.stem for path in tmp_path.glob("gk1975/csv/*")} == {"x", "y", "convergence"}


@pytest.mark.parametrize(
    "text", ["", "[]", '{"format": 1, "name": "interpolation", "formats": {}}']
)
def test_a_damaged_manifest_only_drops_its_book_from_the_index(earlier, text):
    (earlier / "interpolation/book.json").write_text(text)
    tablegen.build("gk1975", out=earlier, formats="csv", pages="2")
    assert "interpolation" not in (earlier / "index.html").read_text("utf-8")
    assert (earlier / "interpolation/csv/bessel.csv").exists()


def test_tables_whose_names_differ_only_in_case_get_files_that_differ_everywhere(tmp_path):
    (
        source := tmp_path / "book.py"
    ).write_text("""from tablegen import Book, Column, Table, number_steps, tabulate
sections = [
    tabulate(Table(name, "n"), name, number_steps(1, 3), [Column("f", lambda n, k=k: k * n, 0)])
    for k, name in enumerate(["x", "X", "x-2"], 1)
]
book = Book("cases", "Cases", sections)""")
    tablegen.build(source, out=tmp_path, formats="csv")
    last_values = {p.name: p.read_text()[-2] for p in (tmp_path / "cases/csv").iterdir()}
    assert last_values == {"x.csv": "3", "X-3.csv": "6", "x-2.csv": "9"}
