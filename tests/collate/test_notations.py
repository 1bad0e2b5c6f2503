"""Random books in every notation agree with their own text, and give their notation back."""

import random
from itertools import combinations

import pytest

import tablegen
from benchmarks.notations import every_notation, faults
from tablegen.typeset.text import page_text


def covering(notations):
    """Choose a few notations that between them have every pair of options that can go together."""
    seen, chosen = set(), []
    shuffled = random.Random(0).sample(notations, len(notations))
    for least in (12, 4, 1):
        for options in shuffled:
            if len((pairs := set(combinations(options.items(), 2))) - seen) >= least:
                seen |= pairs
                chosen.append(options)
    return chosen


def test_every_pair_of_options():
    chosen = covering(every_notation())
    assert len(chosen) > 80
    assert [(options, found) for options in chosen if (found := faults(options, 0))] == []


@pytest.mark.parametrize("separator", [",", " "])
def test_a_book_file_agrees_with_what_show_prints(separator, tmp_path):
    (tmp_path / "own.py").write_text(
        "from tablegen import Book, Column, Notation, Table, mp, number_steps, tabulate\n"
        f"column = Column('f', mp.log10, 10, Notation(groups=5, separator={separator!r}))\n"
        "section = tabulate(Table('t', 'n'), 'Table', number_steps(11, 50), [column])\n"
        "book = Book('own', 'Own', [section])\n"
    )
    text = page_text(tablegen.open_book(str(tmp_path / "own.py")).page(1), tabs=True)
    assert f"1.30102{separator}99957" in text
    (tmp_path / "copy.tsv").write_text(text, "utf-8")
    (page,) = tablegen.diff(tmp_path / "copy.tsv", book=str(tmp_path / "own.py")).pages
    assert (page.agree, page.cells) == (40, 40)
