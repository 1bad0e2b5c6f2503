"""Transcriptions and CSV files that the first release wrote, of pages that are set otherwise."""

import json
from pathlib import Path

import pytest

FIGURES = {
    "gk1959-58.tsv": 610,
    "gk1959-59.tsv": 610 + 16 + 42,
    "gk1975-268.tsv": 41 * 15,
    "critical_b1.csv": 42,
    "delta_delta.csv": 30,
}


@pytest.mark.parametrize("name", FIGURES)
def test_every_figure_is_compared_and_agrees(run, name):
    found = run("diff", Path(__file__).parent / "released" / name, "--json")
    assert found.status == 0, found.out
    pages = json.loads(found.out)["pages"]
    assert sum(page["agree"] for page in pages) == FIGURES[name]
