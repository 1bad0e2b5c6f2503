"""The one exception that means "the input is at fault"."""

from collections.abc import Iterable

__all__ = ["TablegenError", "TooManyDigits", "unknown"]


class TablegenError(ValueError):
    """A fault that the user can mend. Its message names the cause and the remedy."""


class TooManyDigits(TablegenError):
    """A function declines a trial at so high a precision."""


def unknown(what: str, given: object, valid: Iterable[object]) -> TablegenError:
    """The error for a name outside a fixed list."""
    return TablegenError(f"unknown {what} '{given}'; choose from {', '.join(map(str, valid))}")
