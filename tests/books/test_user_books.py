import textwrap

import mpmath
import pytest

from tablegen import mp

SQUARES = """\
from tablegen import Book, Column, Table, number_steps, tabulate

def square(n):
    return n * n

rows = number_steps(0, 9)
section = tabulate(Table("squares", "n"), "Squares", rows, [Column("square", square)])
book = Book("squares", "Squares", [section])
"""


@pytest.mark.parametrize(
    ("right", "wrong", "words"),
    [
        ("n * n", "n * m", "line 4: NameError"),
        ("n * n", "n * * n", "line 4: SyntaxError"),
        ("n * n", "1 // n", "line 4: ZeroDivisionError"),
        ("n * n", "__import__('tablegen').mp.rand()", "line 3: the value does not settle"),
        ("n * n", "n / 2", "line 3: the function gave a float"),
        ("(0, 9)", "(0, 9, 0.5)", "line 6: 0.5 is a float"),
        ('Book("squares"', 'Book("../up"', "line 8: '../up' cannot name a file"),
        ('"Squares", [section]', "7, [section]", "line 8: "),
        ("square)])", 'square), Column("square", abs)])', "line 7: "),
        ('"n")', '"n", block=0)', "line 7: table squares needs a block"),
        ("square)])", 'square, 0, "head")])', "line 7: column square is printed as"),
        ("book =", "volume =", "defines no book"),
    ],
)
@pytest.mark.parametrize("command", ["show", "build"])
def test_a_mistake_is_reported_with_its_line(run, tmp_path, command, right, wrong, words):
    path = tmp_path / "mine.py"
    path.write_text(SQUARES.replace(right, wrong))
    outcome = run(command, path, *([1] if command == "show" else ["--out", tmp_path / "out"]))
    assert outcome.status == 2
    assert words in outcome.err
    assert "mine.py" in outcome.err
    assert not (tmp_path / "out").exists()


def test_a_book_that_is_a_function_follows_the_options(run, tmp_path):
    path = tmp_path / "mine.py"
    path.write_text(SQUARES)
    assert "def book(edition)" in run("show", path, 1, "--ellipsoid", "Bessel").err
    named = SQUARES.replace('"Squares", rows', "edition.ellipsoid.name, rows")
    path.write_text(f"def book(edition):\n{textwrap.indent(named, '    ')}    return book\n")
    assert "Bessel" in run("show", path, 1, "--ellipsoid", "Bessel").out


STALE = """\
import functools
from tablegen import Book, Column, Table, differenced, mp, tabulate

# The integrals of x^n e^(x - 1) from 0 to 1, by a recurrence that loses every digit.
INTEGRALS = [1 - 1 / mp.e]
for n in range(1, 51):
    INTEGRALS.append(1 - n * INTEGRALS[-1])

@functools.cache
def cached(n):
    return 1 - n * cached(n - 1) if n else 1 - 1 / mp.e

listed = Column("listed", lambda n: INTEGRALS[n], 6)
columns = [differenced(listed, [49, 50]), listed, Column("cached", cached, 6)]
book = Book("b", "B", [tabulate(Table("t", "n"), "T", [49, 50], columns)])
"""


def test_what_a_file_computes_once_gets_more_digits_too(run, tmp_path):
    (tmp_path / "mine.py").write_text(STALE)
    out = run("show", tmp_path / "mine.py", 1, "--tsv").out
    assert "49\t-377\t0.019615\t0.019615\n50\t\t0.019238\t0.019238" in out


def test_a_file_that_sets_the_precision_has_it_to_itself(run, tmp_path):
    exact_at_80 = "1 / ((mp.mpf(10) ** 70 + n + 1) - mp.mpf(10) ** 70) * 2520"
    text = "from tablegen import mp\nmp.dps = 80\n" + SQUARES.replace("n * n", exact_at_80)
    (tmp_path / "mine.py").write_text(text)
    assert "6\t360" in run("show", tmp_path / "mine.py", 1, "--tsv").out
    assert mp.dps == 30


def test_a_series_that_cancels_agrees_with_the_function(run, tmp_path):
    series = "mp.fsum((-mp.mpf(n) ** 2 / 4) ** k / mp.factorial(k) ** 2 for k in range(400))"
    text = SQUARES.replace("n * n", series).replace("(0, 9)", "(70, 70)")
    (tmp_path / "mine.py").write_text(
        "from tablegen import mp\n" + text.replace("e)])", "e, 10)])")
    )
    assert "70\t0.0949087265" in run("show", tmp_path / "mine.py", 1, "--tsv").out


def test_mpmath_itself_gets_more_digits_too(run, tmp_path):
    text = SQUARES.replace("n * n", "mpmath.sqrt(n)").replace("e)])", "e, 25)])")
    (tmp_path / "mine.py").write_text("import mpmath\n" + text)
    assert "2\t1.4142135623730950488016887" in run("show", tmp_path / "mine.py", 1, "--tsv").out
    assert mpmath.mp.dps == 15
