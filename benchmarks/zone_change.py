"""The largest errors of the σ tables and of lambert, against PROJ, on seeded points.

    python benchmarks/zone_change.py

Exits 1 if one is past the bound that the tests hold it to.
"""

import math
import random
import sys

from pyproj import Proj

from tablegen import from_lambert, lambert_cone, rezone, to_lambert

SIGMA_POINTS, POINTS_PER_CONE = 4000, 500
# The standard parallels, the central meridian, and the latitude of the origin.
CONES = [(25, 47, 105, 0), (31, 33, 105, 32), (40, 40, 120, 40), (-18, -36, 134, -25)]
ZONES = {
    meridian: Proj(proj="tmerc", algo="poder_engsager", ellps="krass", lon_0=meridian)
    for meridian in range(75, 136, 6)
}


def sigma_errors():
    chance = random.Random(1956)
    for _ in range(SIGMA_POINTS):
        B, L = chance.uniform(16, 56), chance.uniform(119.5, 120.5)
        old, new = chance.sample([117, 123], 2)
        found = rezone(*ZONES[old](L, B)[::-1], meridian=old, to_meridian=new, by="sigma")
        yield math.dist((found.y, found.x), ZONES[new](L, B))


def lambert_errors(by):
    chance = random.Random(6)
    for first, second, L0, B0 in CONES:
        cone = lambert_cone((first, second), L0, origin=B0)
        lcc = Proj(proj="lcc", lat_1=first, lat_2=second, lon_0=L0, lat_0=B0, ellps="krass")
        for _ in range(POINTS_PER_CONE):
            meridian = chance.choice(list(ZONES))
            B = math.copysign(chance.uniform(0, 56), first)
            L = meridian + chance.uniform(-3.5, 3.5)
            on_cone, in_zone = lcc(L, B), ZONES[meridian](L, B)
            for convert, old, new in (
                (from_lambert, on_cone, in_zone),
                (to_lambert, in_zone, on_cone),
            ):
                found = convert(cone, *old[::-1], meridian=meridian, by=by)
                yield math.dist((found.y, found.x), new)


def measure():
    trials = {
        "rezone --by sigma": (sigma_errors(), 0.01),
        "lambert": (lambert_errors("exact"), 1e-6),
        "lambert --by series": (lambert_errors("series"), 2e-5),
    }
    within = True
    for name, (errors, bound) in trials.items():
        worst = max(errors)
        print(f"{name:20} {1000 * worst:9.2g} mm   bound {1000 * bound:g} mm")
        within &= worst <= bound
    return within


if __name__ == "__main__":
    sys.exit(0 if measure() else 1)
