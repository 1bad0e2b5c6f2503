import os
import signal
import subprocess
import sys
import time

import pypdf
import pytest

import tablegen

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


def test_without_pango_only_pdf_fails(run, tmp_path, monkeypatch):
    (tmp_path / "weasyprint.py").write_text("raise OSError('cannot load library')")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "weasyprint", raising=False)
    build = ["build", "interpolation", "--pages", "1-2", "--out", tmp_path / "out"]
    outcome = run(*build)
    assert outcome.status == 2
    assert "Pango" in outcome.err
    assert run(*build, "--format", "html,csv").status == 0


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
