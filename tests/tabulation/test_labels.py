import pytest

from tablegen import Notation, TablegenError, angle_steps, number_steps
from tablegen.tabulation.markup import literal, plain


def test_degrees_are_printed_wherever_they_change():
    printed = [row.printed for row in angle_steps("16°", "18°", "40′")]
    assert printed == ["16° 0′", "40", "17°20′", "18° 0′"]


def test_decimal_steps_are_exact():
    assert [n.label for n in number_steps("0", "0.3", "0.1")] == ["0.0", "0.1", "0.2", "0.3"]
    with pytest.raises(TablegenError, match="not exact"):
        number_steps(0, 1, 0.1)
    with pytest.raises(TablegenError, match="do not lead"):
        number_steps(1, 0)


def test_notations():
    millions = Notation(grouped=True, kept_digits=6)
    assert millions.write(20094647, 1) == "2 009 464.7"
    assert millions.write(20094647, 1, short=True) == "009 464.7"
    assert Notation(whole_units=True).write(-1156, 6) == "−1156"
    assert Notation(sexagesimal=True).write(5236, 0) == "1°27′16″"


def test_markup_as_plain_text():
    assert plain("$a_1$ in $10^{−8}$") == "a1 in 10⁻⁸"
    assert plain(literal("$5 or $6_a")) == "$5 or $6_a"
