import subprocess
import sys

import pytest

import tablegen


def test_list_names_the_books_and_their_tables(run):
    names = [line.split()[0] for line in run("list").out.splitlines()]
    assert names == ["gk1959", "gk1975", "interpolation", "zone-change"]
    assert "77–100" in run("list", "gk1959").out


def test_show_prints_tables_prose_and_blanks(run):
    assert "1 769 674.8" in run("show", "gk1975", 2).out
    assert "— V —" in run("show", "gk1975", "v").out
    assert "(blank page)" in run("show", "gk1975", 142).out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("show gk1976 2", "gk1959, gk1975"),
        ("show gk1959 999", "I–VI and 1–"),
        ("show gk1959 2 --method guess", "formula, exact, historical"),
        ("show gk1959 2 --ellipsoid Mars", "Krasovsky"),
        ("show gk1959 2 --latitudes 60-85", "84°"),
        ("show gk1959 2 --latitudes 30-20", "lower first"),
        ("show missing.py 1", "missing.py"),
        ("build --format docx", "pdf, html, csv"),
        ("build --paper a3", "book, a4, letter"),
        ("build gk1975 --pages 9-2", "backward"),
        ("build gk1975 --pages 2,,3", "2-15,144"),
        ("build gk1975 --pages 400", "no page 400"),
        ("build --colour", "--colour"),
        ("bild", "build"),
    ],
)
def test_a_wrong_argument_gets_the_valid_ones(run, tmp_path, monkeypatch, arguments, words):
    monkeypatch.chdir(tmp_path)
    outcome = run(*arguments.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert words in outcome.err
    assert not any(tmp_path.iterdir())


def test_the_module_runs_and_show_loads_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "tablegen", "show", "gk1975", "2"]
    result = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    assert "区E" in result.stdout
    assert not [name for name in ("weasyprint", "numpy", "ziamath") if name in result.stderr]


def test_version(run):
    assert run("--version").out.strip() == tablegen.__version__
