"""rezone --by point --file --worksheet: a whole list on one chain form."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from tablegen.angles import DEGREE
from tablegen.arithmetic import fixed
from tablegen.books.zone_change.point_form import auxiliary_point, chain_form, spread_warnings
from tablegen.cli.output import harmless
from tablegen.cli.point_options import Output
from tablegen.cli.results import present
from tablegen.computing.inputs import Given, latitude, longitude, metres, several
from tablegen.computing.point_lists import PointList
from tablegen.computing.points import Geodetic
from tablegen.errors import TablegenError
from tablegen.geodesy.conformal import plane_point
from tablegen.geodesy.ellipsoid import Ellipsoid
from tablegen.tabulation.markup import literal

__all__ = ["show_chain"]

_MOST_POINTS = 2000


def show_chain(
    listed: PointList,
    locate: Callable[[str, str], Geodetic],
    centre: Sequence[Given] | None,
    to_meridian: Given,
    ellipsoid: Ellipsoid,
    output: Output,
) -> int:
    """A chain has no gaps, so one bad row stops it."""
    if len(listed.rows) > _MOST_POINTS:
        raise TablegenError(
            f"a form holds {_MOST_POINTS} points at most; leave out --worksheet to get CSV"
        )
    points, meridians, notes = [], set(), dict.fromkeys(listed.notes)
    for row in listed.rows:
        try:
            if row.fault:
                raise TablegenError(row.fault)
            found = locate(*row.pair)
        except TablegenError as error:
            raise TablegenError(f"{listed.name}, {row.place}: {error}") from error
        name = row.place if 0 in listed.columns[:2] else harmless(row.cells[0]) or row.place
        points.append((name, plane_point(metres(row.pair[0]), found.y)))
        meridians.add(longitude(found.meridian))
        notes |= dict.fromkeys(found.notes)
    if len(meridians) > 1:
        raise TablegenError(f"{listed.name} has points of several zones; make a form for each")
    B, L = several(centre, 2, "the auxiliary point's B and L")
    about = latitude(B), longitude(L)
    middle = auxiliary_point(ellipsoid, about, meridians.pop(), longitude(to_meridian))
    results = [middle.series(z1, 2) for _, z1 in points]
    worst = max(
        abs(z2 - middle.rezone_exactly(z1)) for (_, z1), z2 in zip(points, results, strict=True)
    )
    form = chain_form(middle, [(literal(name), z1) for name, z1 in points])
    gap = f"The largest distance from the exact answer is {fixed(1000 * worst, 1)} mm."
    rows = [
        (name, float(z2.real), float(z2.imag))
        for (name, _), z2 in zip(points, results, strict=True)
    ]
    present(
        {
            "about": {"B": float(about[0] / DEGREE), "L": float(about[1] / DEGREE)},
            "points": [{"name": name, "x": x, "y": y} for name, x, y in rows],
        },
        [["point", "x", "y"], *([name, fixed(x, 3), fixed(y, 3)] for name, x, y in rows)],
        output,
        replace(form, notes=[*form.notes, gap]),
        [*notes, *spread_warnings(middle, [z1 for _, z1 in points])],
    )
    return 0
