"""Panels whose cells are given and not computed, and results moved on to such panels."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from tablegen.arithmetic import Exact
from tablegen.collate.matches import Place, distinct_names
from tablegen.collate.results import PageResult, Remark
from tablegen.tabulation.arguments import Argument
from tablegen.tabulation.book import Page
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.markup import literal
from tablegen.tabulation.tables import Column, Panel, Table

__all__ = ["Moves", "given_panel", "moved"]

Item = TypeVar("Item")
Moves = Mapping[Place, Place]
"""The new place of each cell, label and head that is kept."""


@dataclass(frozen=True, kw_only=True)
class _GivenColumn(Column):
    given: Sequence[Cell | str | None]

    def entry(self, argument: Exact) -> Cell | str | None:
        return self.given[int(argument)]


def given_panel(
    name: str,
    corner: str,
    labels: Sequence[str],
    heads: Sequence[str],
    columns: Sequence[Sequence[Cell | str | None]],
) -> Panel:
    """Make a panel of these cells and words. `corner` is the head of the row labels."""
    named = zip(heads, distinct_names(heads), columns, strict=True)
    return Panel(
        Table(name, "row", literal(corner) or " "),
        [Argument(index, label, label) for index, label in enumerate(labels)],
        [
            _GivenColumn(f"column_{number}", int, head=literal(head), label=label, given=cells)
            for number, (head, label, cells) in enumerate(named, 1)
        ],
    )


def moved(result: PageResult, page: Page, moves: Moves) -> PageResult:
    """Return the result as it stands on another page. What has no new place is left out."""

    def at_new_places(items: Mapping[Place, Item]) -> dict[Place, Item]:
        return {moves[place]: item for place, item in items.items() if place in moves}

    def remarks(old: Sequence[Remark]) -> list[Remark]:
        return [replace(r, place=moves[r.place]) for r in old if r.place in moves]

    old = result.match
    match = replace(
        old,
        page=page,
        readings=at_new_places(old.readings),
        labels=at_new_places(old.labels),
        continued=at_new_places(old.continued),
        parts=[],
    )
    return replace(
        result,
        match=match,
        findings=remarks(result.findings),
        review=remarks(result.review),
        missing=remarks(result.missing),
        labels=remarks(result.labels),
        tolerated=remarks(result.tolerated),
        untested=remarks(result.untested),
        diagnoses=[replace(d, expected=at_new_places(d.expected)) for d in result.diagnoses],
    )
