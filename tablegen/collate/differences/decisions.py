"""A person's decisions on printed tables: each replaces a reading, and all is tested again."""

from tablegen.collate.differences.check import as_collation, placed_entries
from tablegen.collate.differences.proofread import Proofread
from tablegen.collate.printed.values import read_values
from tablegen.collate.report.decision_file import Decision
from tablegen.collate.report.decisions import decided_readings

__all__ = ["take_decisions"]


def take_decisions(proofread: Proofread, decisions: list[Decision], name: str) -> None:
    """Apply them. `name` is their file's, for the notes on those that do not fit."""
    # The decisions name the cells as the report of the undecided run showed them.
    as_reviewed = as_collation(proofread)
    decided = decided_readings(as_reviewed, decisions, name)
    proofread.notes, proofread.decisions = as_reviewed.notes, as_reviewed.decisions
    tables = (table for page in proofread.pages for table in page.tables)
    for table, page in zip(tables, as_reviewed.pages, strict=True):
        if own := {place: reading for match, place, reading in decided if match is page.match}:
            entries = placed_entries(table)
            for place, reading in own.items():
                entries[place].reading = reading
            read_values(table)
    if decided:
        proofread.test_smoothness()
