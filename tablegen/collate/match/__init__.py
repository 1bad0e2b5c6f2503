"""Finds which known page a sheet holds, and which of its figures stands for which cell.

- `search` tries each block of the sheet as each grid that `layout` proposes.
- `candidates` asks the `library` and its `index` which panels a grid may hold, and keeps the best.
- `align` lays a grid on one panel: `rows` and `columns` by turns, each with `path.best_path`.
  `heads` finds the line of heads, `lines` places one line's figures, and `streams` does all this
  for figures that come one after another.
- `score` weighs a figure against an entry, `alignment` sums that for a panel, and `credibility`
  refuses what chance could give.
- `assembly` gathers the alignments into pages, and `leftovers` accounts for every other figure.
- `records` needs no alignment: it is for CSV files that name each value's arguments.

The search runs twice. At first only exact copies and single slips count as evidence. If that leaves
much of a block unmatched, it runs again with `approximate` scoring, which also finds a table that
is wrong throughout, such as one computed on another ellipsoid.
"""
