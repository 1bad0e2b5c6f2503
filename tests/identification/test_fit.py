"""diff --fit, on a solar equation that is computed here with the standard library."""

from math import atan2, cos, degrees, radians, sin

import pytest

import tablegen
from tablegen import TablegenError

BOOK = """
from tablegen import Book, Column, Notation, Table, constant, mp, number_steps, tabulate

E, APOGEE = constant("eccentricity", "2;30"), constant("apogee", 66)
RADIUS, UNUSED = constant("radius", 60), constant("unused", 1)

def equation(longitude):
    anomaly = mp.radians(longitude - APOGEE)
    return mp.degrees(mp.atan2(E * mp.sin(anomaly), RADIUS + E * mp.cos(anomaly)))

column = Column("equation", equation, 2, Notation(sexagesimal=";"))
section = tabulate(Table("sun", "longitude"), "Sun", number_steps(90, 240, 5), [column])
book = Book("sun", "Sun", [section])
"""
ECCENTRICITY = 2 + 4 / 60 + 45 / 3600


@pytest.fixture
def fitted(tmp_path):
    def diff(names, apogee=66, misprints=()):
        lines = []
        for longitude in range(90, 241, 5):
            anomaly = radians(longitude - apogee)
            angle = atan2(ECCENTRICITY * sin(anomaly), 60 + ECCENTRICITY * cos(anomaly))
            s = round(3600 * degrees(angle)) + (600 if longitude in misprints else 0)
            lines.append(f"{longitude}\t{s // 3600};{s // 60 % 60:02},{s % 60:02}\n")
        (tmp_path / "copy.tsv").write_text("".join(lines))
        (tmp_path / "sun.py").write_text(BOOK)
        return tablegen.diff(tmp_path / "copy.tsv", book=tmp_path / "sun.py", fit=names).data()

    return diff


def test_two_constants_from_a_start_that_is_a_fifth_off(fitted):
    (page,) = fitted("eccentricity,apogee", apogee=82.25, misprints=(120, 200))["pages"]
    (diagnosis,) = page["diagnoses"]
    eccentricity, apogee = diagnosis["parameters"].values()
    assert abs(eccentricity["estimate"] - ECCENTRICITY) < 2 * eccentricity["uncertainty"] < 1e-3
    assert abs(apogee["estimate"] - 82.25) < 2 * apogee["uncertainty"] < 1e-2
    assert eccentricity["sexagesimal"].startswith(("2;04,45", "2;04,44,5"))
    assert diagnosis["correlations"][0]["between"] == ["eccentricity", "apogee"]
    assert (diagnosis["used"], diagnosis["outliers"]) == (29, 2)
    assert [f["row"] for f in page["findings"] if "cause" not in f] == ["120", "200"]


def test_an_estimate_is_given_though_it_explains_nothing(fitted):
    (page,) = fitted("eccentricity", apogee=80)["pages"]
    diagnosis = page["diagnoses"][0]
    assert (diagnosis["kind"], diagnosis["explains"]) == ("parameters", 0)
    assert "more is wrong" in diagnosis["text"]


@pytest.mark.parametrize(
    ("names", "reason"),
    [("unused", "depends on unused"), ("eccentricity,radius", "cannot tell eccentricity, radius")],
)
def test_a_note_says_why_there_is_no_estimate(fitted, names, reason):
    assert reason in fitted(names)["notes"][0]


def test_an_unknown_constant_is_refused_at_once(fitted):
    with pytest.raises(TablegenError, match="unknown constant 'obliquity'"):
        fitted("obliquity")
