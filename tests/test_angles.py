from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tablegen.angles import format_angle, parse_angle
from tablegen.errors import TablegenError

CLEAN = 21 * 3600 + 59 * 60 + Fraction("42.0172")


@pytest.mark.parametrize(
    "text",
    [
        "21°59′42.0172″",
        "21°59'42\"0172",
        "21°59'42''.0172",
        "21º 59’ 42.0172”",
        "21°59′42,0172″",
        "21 59 42.0172",
        "21:59:42.0172",
        "21度59分42.0172秒",
        "北纬21度59分42.0172秒",
        "N21°59′42.0172″",
        "21 59 42.0172 e",
        "+21:59:42.0172",
        "２１°５９′４２．０１７２″",
        "２１：５９：４２．０１７２",
        "21d59m42.0172s",
        "21-59-42.0172",
        " 21\u00a059\u300042·0172 ",
    ],
)
def test_every_spelling_is_the_same_angle(text):
    assert parse_angle(text) == CLEAN


@pytest.mark.parametrize(
    ("text", "seconds"),
    [
        ("21.995", 79182),
        ("21,995", 79182),
        ("24°43′.196", Fraction("88991.76")),
        ("-0 30 00", -1800),
        ("−0°30′", -1800),
        ("0:30 S", -1800),
        ("W 0.5", -1800),
        ("21d59m42s S", -79182),
        ("7′30″", 450),
        ("1e-05", Fraction("0.036")),
        ("2.1995E+01", 79182),
    ],
)
def test_signs_and_short_forms(text, seconds):
    assert parse_angle(text) == seconds


@pytest.mark.parametrize(
    ("text", "seconds"), [("20.2", 73200), ("1.05", 3900), ("21.59420172", CLEAN), ("-0.3", -1800)]
)
def test_packed_angles_are_read_as_text(text, seconds):
    assert parse_angle(text, packed=True) == seconds


@pytest.mark.parametrize(
    "text", ["", "°", "abc", "21 60 00", "21 59 60", "21.5 30", "-21 S", "N21E", "nan", "1 2 3 4"]
)
def test_what_is_no_angle_is_refused(text):
    with pytest.raises(TablegenError, match="cannot read"):
        parse_angle(text)


def test_a_compass_letter_must_fit():
    with pytest.raises(TablegenError, match="latitude comes first"):
        parse_angle("116E", kind="latitude")


def test_a_tie_goes_to_even():
    assert format_angle(parse_angle("0.65625"), 4, "degrees") == "0.6562°"


def test_sixty_seconds_are_carried():
    assert format_angle(parse_angle("321°01′59.9″")) == "321°02′00″"
    assert format_angle(parse_angle("59°59′59.9996″"), 3) == "60°00′00.000″"


@given(st.integers(-360 * 3600 * 10**4, 360 * 3600 * 10**4))
def test_what_is_written_is_read_back(units):
    angle = Fraction(units, 10**4)
    assert parse_angle(format_angle(angle, 4)) == angle


@given(
    st.booleans(),
    st.integers(0, 359),
    st.integers(0, 59),
    st.integers(0, 599_999),
    st.sampled_from(["{} {} {}", "{}:{}:{}", "{}°{}'{}\"", "{}度{}分{}秒", "{}° {}′ {}″"]),
)
def test_parts_add_up(south, degrees, minutes, units, form):
    seconds = f"{units // 10**4:02}.{units % 10**4:04}"
    expected = (degrees * 3600 + minutes * 60 + Fraction(seconds)) * (-1 if south else 1)
    assert parse_angle("-" * south + form.format(degrees, minutes, seconds)) == expected
    packed = f"{'-' * south}{degrees}.{minutes:02}{seconds.replace('.', '')}"
    assert parse_angle(packed, packed=True) == expected


@given(st.text("0123456789.,:-+ °′″'\"NSEWedms度\n", max_size=14), st.booleans())
def test_any_text_is_read_or_refused(text, packed):
    try:
        assert isinstance(parse_angle(text, packed=packed), Fraction)
    except TablegenError as error:
        assert "cannot read" in str(error)
