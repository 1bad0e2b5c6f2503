"""Recompute, typeset and proofread historical numerical tables.

The names in `__all__` are the public API; docs/reference.md describes them. Each is imported when
first used, so that a command loads only what it needs.
"""

import importlib
import os
from typing import TYPE_CHECKING, Any

from tablegen.version import __version__

# onnxruntime reports to Microsoft unless this is set before it is imported. Workers inherit it.
os.environ["ORT_DISABLE_TELEMETRY"] = "1"

if TYPE_CHECKING:
    from tablegen.arithmetic import mp
    from tablegen.books import Edition, open_book
    from tablegen.books.constants import constant
    from tablegen.computing.lambert import from_lambert, lambert_cone, to_lambert
    from tablegen.computing.points import forward, inverse, rezone
    from tablegen.computing.reductions import reduce, triangle
    from tablegen.computing.sheets import sheet
    from tablegen.computing.verify import verify
    from tablegen.errors import TablegenError
    from tablegen.geodesy.auxiliary_point import AuxiliaryPoint
    from tablegen.geodesy.ellipsoid import parse_ellipsoid
    from tablegen.geodesy.gauss_kruger import exact_mapping
    from tablegen.geodesy.zone_methods import BaseLine, hungarian, plane_residual, virovets
    from tablegen.identification import identify
    from tablegen.proofreading import check, diff, read
    from tablegen.publish import build
    from tablegen.regeneration import regenerate
    from tablegen.tabulation.argument_columns import argument_column
    from tablegen.tabulation.arguments import angle_steps, number_steps
    from tablegen.tabulation.book import Book, Page, Section
    from tablegen.tabulation.cells import Notation
    from tablegen.tabulation.critical import CriticalTable
    from tablegen.tabulation.difference_columns import differenced
    from tablegen.tabulation.interpolation import (
        bessel,
        differences,
        inverse_interpolate,
        stirling,
        subtabulate,
    )
    from tablegen.tabulation.style import Style
    from tablegen.tabulation.tables import Column, Panel, Table
    from tablegen.tabulation.tabulate import across, arrange, tabulate

_MODULES = {
    "arithmetic": "mp",
    "books": "Edition open_book",
    "books.constants": "constant",
    "computing.lambert": "from_lambert lambert_cone to_lambert",
    "computing.points": "forward inverse rezone",
    "computing.reductions": "reduce triangle",
    "computing.sheets": "sheet",
    "computing.verify": "verify",
    "errors": "TablegenError",
    "geodesy.auxiliary_point": "AuxiliaryPoint",
    "geodesy.zone_methods": "BaseLine hungarian plane_residual virovets",
    "geodesy.ellipsoid": "parse_ellipsoid",
    "geodesy.gauss_kruger": "exact_mapping",
    "identification": "identify",
    "proofreading": "check diff read",
    "publish": "build",
    "regeneration": "regenerate",
    "tabulation.argument_columns": "argument_column",
    "tabulation.arguments": "angle_steps number_steps",
    "tabulation.book": "Book Page Section",
    "tabulation.cells": "Notation",
    "tabulation.critical": "CriticalTable",
    "tabulation.difference_columns": "differenced",
    "tabulation.interpolation": "bessel differences inverse_interpolate stirling subtabulate",
    "tabulation.style": "Style",
    "tabulation.tables": "Column Panel Table",
    "tabulation.tabulate": "across arrange tabulate",
}

__all__ = [
    "AuxiliaryPoint",
    "BaseLine",
    "Book",
    "Column",
    "CriticalTable",
    "Edition",
    "Notation",
    "Page",
    "Panel",
    "Section",
    "Style",
    "Table",
    "TablegenError",
    "__version__",
    "across",
    "angle_steps",
    "argument_column",
    "arrange",
    "bessel",
    "build",
    "check",
    "constant",
    "diff",
    "differenced",
    "differences",
    "exact_mapping",
    "forward",
    "from_lambert",
    "hungarian",
    "identify",
    "inverse",
    "inverse_interpolate",
    "lambert_cone",
    "mp",
    "number_steps",
    "open_book",
    "parse_ellipsoid",
    "plane_residual",
    "read",
    "reduce",
    "regenerate",
    "rezone",
    "sheet",
    "stirling",
    "subtabulate",
    "tabulate",
    "to_lambert",
    "triangle",
    "verify",
    "virovets",
]


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names.split():
            return getattr(importlib.import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
