"""Expected values for four real pages of other books, from PROJ and from their formulas.

Each is a grid for `tablegen diff --against`, laid out as its page is.
"""

import csv
import math

from pyproj import Proj


def utm():
    """Snyder (1987), table 9: four panels, two above two."""
    project = Proj(proj="tmerc", ellps="clrk66", k=0.9996, x_0=500_000)
    rows = [["Δλ", "west 1", "east 1", "north 1", "west 2", "east 2", "north 2"]]
    for left_latitude in (48, 48.125):
        for step in range(33):
            degrees, seconds = divmod(step * 450, 3600)
            row = [f"{degrees}°{seconds // 60:02}′{seconds % 60:02}″"]
            for latitude in (left_latitude, left_latitude + 0.25):
                east, north = project(step / 8, latitude)
                row += [f"{value:.1f}" for value in (1_000_000 - east, east, north)]
            rows.append(row)
    return rows


def mercator():
    """Snyder (1987), table 7."""
    figures = Proj(proj="merc", R=1), Proj(proj="merc", a=1, b=6356583.8 / 6378206.4)
    rows = [["φ", "y sphere", "k sphere", "y Clarke", "k Clarke"]]
    for latitude in range(85, -5, -5):
        row = [str(latitude)]
        for project in figures:
            scale = project.get_factors(0, latitude).parallel_scale
            row += [f"{abs(project(0, latitude)[1]):.5f}", f"{scale:.5f}"]
        rows.append(row)
    return rows


def napier():
    """The first page of Napier's Descriptio (1614)."""
    rows = [["min", "sine", "logarithm", "difference", "logarithm of cosine", "cosine"]]
    rows.append(["0", "0", "", "", "0", "10000000"])
    for minute in range(1, 31):
        sine, cosine = _sine_and_cosine(minute)
        values = sine, -math.log(sine), math.log(cosine / sine), -math.log(cosine), cosine
        rows.append([str(minute), *(f"{1e7 * value:.0f}" for value in values)])
    return rows


def gunter():
    """Gunter's canon from 0°30′ to 0°40′."""
    rows = [["M", "sin", "cos", "tan", "cot"]]
    for minute in range(30, 41):
        sine, cosine = _sine_and_cosine(minute)
        values = sine, cosine, sine / cosine, cosine / sine
        rows.append([str(minute), *(f"{10 + math.log10(value):.7f}" for value in values)])
    return rows


def _sine_and_cosine(minutes):
    angle = math.radians(minutes / 60)
    return math.sin(angle), math.cos(angle)


GRIDS = {
    "utm-48n.png": utm,
    "mercator.png": mercator,
    "napier-1614.jpg": napier,
    "gunter.png": gunter,
}

REAL_PAGES = [
    *GRIDS,
    *(f"snyder-{table}.png" for table in (3, 10, 19)),
    *(f"handbook-{page}.png" for page in (243, 312, 423)),
]


def grid_rows(folder, name):
    """Those that are not computed here come with the scans, in the folder grids."""
    if name in GRIDS:
        return GRIDS[name]()
    with (folder / "grids" / name).with_suffix(".csv").open(encoding="utf-8") as file:
        return list(csv.reader(file))


def write_grid(rows, path):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    return path
