"""The sentences that say where on a page a diagnosis holds, and on which side its errors lie."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from tablegen.collate.results import PageResult, RowRange
from tablegen.language import _, ngettext, pgettext

__all__ = ["one_sidedness", "where_it_holds"]

_MOST_NAMED = 8
"""Columns or ranges in one sentence. The JSON has them all."""
_CHANCE_OF_ONE_SIDE = 0.02
"""Errors are said to lie on one side if a fair coin would fall so unevenly less often than this."""


def where_it_holds(page: PageResult, ranges: Sequence[RowRange]) -> str:
    compared = defaultdict(list)
    for place in page.units_off:
        compared[place.panel, place.column].append(place.row)
    whole, by_rows = [], defaultdict(list)
    for each in ranges:
        rows = compared[each.first.panel, each.first.column]
        if (each.first.row, each.last.row) == (min(rows), max(rows)):
            whole.append(each.column)
        else:
            by_rows[each.first_row, each.last_row].append(each.column)
    if len(whole) == len(compared):
        return _("This holds throughout the page.")
    parts = [_columns(whole)] if whole else []
    for (first, last), columns in by_rows.items():
        said = _("{columns}, rows {first} to {last}")
        parts.append(said.format(columns=_columns(columns), first=first, last=last))
    return _("This holds in {places}.").format(places=pgettext("places", "; ").join(_some(parts)))


def _columns(labels: Sequence[str]) -> str:
    labels = list(dict.fromkeys(labels))
    said = ngettext("column {names}", "columns {names}", len(labels))
    return said.format(names=pgettext("names", ", ").join(_some(labels)))


def _some(texts: Sequence[str]) -> list[str]:
    if len(texts) <= _MOST_NAMED + 1:
        return list(texts)
    return [*texts[:_MOST_NAMED], _("and {n} more").format(n=len(texts) - _MOST_NAMED)]


def one_sidedness(errors: dict[RowRange, list[int]]) -> list[str]:
    """Return a sentence for errors that lie to one side: all together, or else column by column."""
    together = [units for own in errors.values() for units in own]
    if len({units > 0 for units in together}) == 1 and (side := _side(together)):
        return [_("The errors lie to one side: {side}.").format(side=side)]
    return list(_one_sided_columns(errors))[:_MOST_NAMED]


def _one_sided_columns(errors: dict[RowRange, list[int]]) -> Iterator[str]:
    labels = [each.column for each in errors]
    for each, units in errors.items():
        if side := _side(units):
            place = _columns([each.column])
            if labels.count(each.column) > 1:
                said = _("{columns}, rows {first} to {last}")
                place = said.format(columns=place, first=each.first_row, last=each.last_row)
            yield _("In {place} the errors lie to one side: {side}.").format(place=place, side=side)


def _side(errors: Sequence[int]) -> str:
    """Return how many of the errors lie on the commoner side, if that is beyond chance."""
    count, high = len(errors), sum(units > 0 for units in errors)
    most = max(high, count - high)
    as_uneven = 2 * sum(math.comb(count, n) for n in range(most, count + 1))
    if as_uneven / 2**count >= _CHANCE_OF_ONE_SIDE:
        return ""
    if most == count:
        said = _("all {count} are too high") if high else _("all {count} are too low")
    elif most == high:
        said = _("{most} of {count} are too high")
    else:
        said = _("{most} of {count} are too low")
    return said.format(most=most, count=count)
