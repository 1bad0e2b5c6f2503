"""The size of a map sheet's frame, as if the sheet lay on the central meridian."""

from typing import NamedTuple

from tablegen.arithmetic import Exact, Real, mp, per_precision, real
from tablegen.geodesy.ellipsoid import Ellipsoid, Parallel, rho

__all__ = ["Frame", "frame_size"]


class Frame(NamedTuple):
    """Sides and diagonal in centimetres on the map, and the area on the ellipsoid."""

    a_north: Real
    a_south: Real
    c: Real
    d: Real
    area_km2: Real


@per_precision(64)
def frame_size(
    ellipsoid: Ellipsoid, south_arcsec: Exact, north_arcsec: Exact, width_arcsec: Exact, scale: int
) -> Frame:
    south, north = ellipsoid.parallel(south_arcsec), ellipsoid.parallel(north_arcsec)
    width = real(width_arcsec) / rho()
    a_north, a_south = (p.N * p.cos * width * 100 / scale for p in (north, south))
    c = (north.X - south.X) * 100 / scale
    area = (_area_from_equator(north) - _area_from_equator(south)) * width
    return Frame(a_north, a_south, c, mp.sqrt(a_north * a_south + c**2), area / 10**6)


@per_precision(4096)
def _area_from_equator(p: Parallel) -> Real:
    """For a radian of longitude."""
    a, e2 = real(p.ellipsoid.a), real(p.ellipsoid.e2)
    e = mp.sqrt(e2)
    return a**2 * (1 - e2) / 2 * (p.sin / (1 - e2 * p.sin**2) + mp.atanh(e * p.sin) / e)
