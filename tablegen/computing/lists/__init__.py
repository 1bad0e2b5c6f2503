"""Lists of points as surveyors save them, and what they say of themselves."""

from tablegen.computing.lists.axes import CONE, GEODETIC, GRID, Coordinates
from tablegen.computing.lists.reader import PointList, open_points
from tablegen.computing.lists.table import ListedPoint

__all__ = ["CONE", "GEODETIC", "GRID", "Coordinates", "ListedPoint", "PointList", "open_points"]
