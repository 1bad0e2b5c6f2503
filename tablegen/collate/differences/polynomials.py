"""Least-squares polynomials through many small windows at once, each evaluated at one point.

The polynomials are expanded in a basis that is orthonormal on the window's own arguments. Its
coefficients are the divided differences, scaled so that rounding gives each the same scatter. So
the step and the unit may vary, and one expansion gives the fit of every degree.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

__all__ = ["Fits", "Floats", "fit_polynomials"]

Floats = NDArray[np.float64]


class Fits(NamedTuple):
    """Each array has a row for each window and a column for each degree, from 0."""

    value: Floats
    """The polynomial at argument 0."""
    rounding: Floats
    """The most by which the rounding of the window's entries can move that value."""
    spread: Floats
    """Its standard deviation, if that of each entry were one unit."""
    misfit: Floats
    """The root mean square of the entries' residuals, in units."""
    freedom: Floats
    """How many entries the window has beyond those that the polynomial needs."""


def fit_polynomials(arguments: Floats, values: Floats, units: Floats, highest_degree: int) -> Fits:
    """Fit each row of these arrays. An entry with a part that is not finite is left out.

    Results for a degree that leaves no freedom are meaningless, and may not be finite.
    """
    is_used = np.isfinite(arguments) & np.isfinite(values) & np.isfinite(units) & (units > 0)
    weights = np.where(is_used, 1 / units, 0)
    arguments = np.where(is_used, arguments, 0)
    arguments /= np.abs(arguments).max(axis=1, keepdims=True)
    basis, at_zero = _orthonormal_basis(arguments, weights, highest_degree)

    # Leading digits that all the entries share would only cost precision.
    origin = np.take_along_axis(values, weights.argmax(axis=1)[:, None], axis=1)
    in_units = np.where(is_used, values - origin, 0) * weights
    coefficients = np.einsum("wde,we->wd", basis, in_units)
    beyond = in_units - np.einsum("wd,wde->we", coefficients, basis)
    squares = np.column_stack([coefficients[:, 1:] ** 2, (beyond**2).sum(axis=1)])
    residual_squares = np.cumsum(squares[:, ::-1], axis=1)[:, ::-1]

    freedom = is_used.sum(axis=1, keepdims=True) - np.arange(1.0, highest_degree + 2)
    influence = np.cumsum(at_zero[:, :, None] * basis, axis=1)
    return Fits(
        value=origin + np.cumsum(coefficients * at_zero, axis=1),
        rounding=np.abs(influence).sum(axis=2) / 2,
        spread=np.sqrt(np.cumsum(at_zero**2, axis=1)),
        misfit=np.sqrt(residual_squares / freedom),
        freedom=freedom,
    )


def _orthonormal_basis(arguments: Floats, weights: Floats, degree: int) -> tuple[Floats, Floats]:
    """Return the weighted polynomials of each degree at the arguments, and their values at 0.

    This is Arnoldi's iteration, which stays well conditioned where powers of x would not.
    """
    windows, entries = arguments.shape
    counts = np.count_nonzero(weights, axis=1)
    basis = np.zeros((windows, degree + 1, entries))
    at_zero = np.zeros((windows, degree + 1))
    polynomial, its_value = weights, np.ones(windows)
    for order in range(degree + 1):
        for _pass in range(2):  # The second pass removes the rounding errors of the first.
            shared = np.einsum("wde,we->wd", basis[:, :order], polynomial)
            polynomial = polynomial - np.einsum("wd,wde->we", shared, basis[:, :order])
            its_value = its_value - np.einsum("wd,wd->w", shared, at_zero[:, :order])
        length = np.sqrt(np.einsum("we,we->w", polynomial, polynomial))
        length[counts <= order] = np.inf
        basis[:, order], at_zero[:, order] = polynomial / length[:, None], its_value / length
        polynomial, its_value = basis[:, order] * arguments, np.zeros(windows)
    return basis, at_zero
