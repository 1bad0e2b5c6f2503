import re
from collections import Counter

import pytest

import tablegen
from benchmarks.check_sweep import FAULTS, trial
from tests.collate.differences.kinds_of_table import KINDS, binomial_in_blocks

INPUTS = {
    "step-widens": ("1.779", "1.729"),
    "both-signs": ("0.1043", "0.1093"),
    "significant-figures": ("21.3320", "21.3370"),
    "places-in-cells": ("32\t4\t37", "32\t4\t7"),
    "run-on": ("1892", "1842"),
    "lone-last-entry": ("175.36", "175.86"),
    "whole-first-row": ("150", "100"),
    "gross-error": ("744.6", "5744.6"),
    "steep-start": ("1.7371", "1.7321"),
}


def written(folder, rows):
    (path := folder / "table.tsv").write_text("".join("\t".join(r) + "\n" for r in rows), "utf-8")
    return path


def findings(path):
    result = tablegen.check(path)
    assert not result.errors
    return [finding for page in result.pages for finding in (*page.findings, *page.labels)]


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.__name__)
def test_a_misprint_is_the_only_finding(tmp_path, kind):
    rows = list(kind())
    row = rows[len(rows) * 4 // 7]
    column = 1 if len(row) < 5 else 9 if len(row) > 9 else 4
    *_earlier, tens, _last = re.finditer(r"\d", row[column])
    wrong = "1" if int(tens[0]) > 2 else "5"
    row[column] = row[column][: tens.start()] + wrong + row[column][tens.end() :]
    assert [finding.printed for finding in findings(written(tmp_path, rows))] == [row[column]]


def test_the_seams_between_blocks_are_no_misprints(tmp_path):
    assert findings(written(tmp_path, binomial_in_blocks())) == []


def test_primes_are_read_and_not_tested(tmp_path):
    primes = [str(n) for n in range(2, 1224) if all(n % k for k in range(2, min(n, 35)))]
    path = written(tmp_path, (primes[start : start + 10] for start in range(0, 200, 10)))
    (page,) = tablegen.read(path).data()["pages"]
    assert [(e["value"], e["status"]) for e in page["entries"]] == [(p, "read") for p in primes]


@pytest.mark.parametrize("name", INPUTS)
def test_the_tables_that_once_went_wrong(shared_file, tmp_path, name):
    path, (wrong, right) = shared_file(f"inputs/tables/{name}.tsv"), INPUTS[name]
    assert [finding.printed.split() for finding in findings(path)] == [wrong.split()]
    corrected = re.sub(rf"(?<![\d.]){re.escape(wrong)}(?![\d.])", right, path.read_text("utf-8"))
    assert findings(written(tmp_path, [[corrected]])) == []


def test_a_slice_of_the_sweep(tmp_path):
    total = sum((trial(seed, tmp_path) for seed in range(10, 18)), Counter())
    assert [total[fault] for fault in FAULTS] == [0] * len(FAULTS)
    assert total["found"] == total["planted"] == 8
