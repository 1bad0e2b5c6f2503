"""Building the two PDFs, against plain tables in WeasyPrint and against Typst.

python -m benchmarks.build [--tenfold]
"""

import json
import statistics
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from html import escape
from pathlib import Path

from benchmarks.timing import command
from tablegen import open_book
from tablegen.tabulation.markup import plain
from tablegen.typeset.fonts import subsets
from tablegen.typeset.press import Press

BOOKS = ("gk1959", "gk1975")
SAMPLE_EVERY = 11
ROUNDS = 3

REPEATED = """
from dataclasses import replace
from tablegen import Book, Page, Section, open_book

def again(page, k):
    def fresh(panel):
        return replace(panel, table=replace(panel.table, name=f"{{panel.table.name}}_{{k}}"))
    return Page([[*map(fresh, stack)] for stack in page.stacks], title=page.title)

book = Book("repeated", "Repeated", [
    Section(name, [again(page, f"{{name}}_{{k}}") for page in open_book(name).pages if page.stacks])
    for k in range({times}) for name in {books}
])
"""


def build(*books):
    with tempfile.TemporaryDirectory() as out:
        return command("build", *books, "--format", "pdf", "--out", out)


def grids(page):
    for panel in page.panels:
        head = [plain(panel.table.row_head), *(plain(column.head) for column in panel.columns)]
        rows = [[a, *b] for a, b in zip(panel.printed_labels, panel.printed_cells, strict=True)]
        yield [row + row[:1] * panel.table.both_sides for row in [head, *rows]]


def table_pages():
    return [page for name in BOOKS for page in open_book(name).pages if page.stacks]


def plain_sample():
    """Seconds a page, with the figures computed and the fonts cut down beforehand."""

    def table(grid):
        rows = ("".join(f"<td>{escape(cell)}</td>" for cell in row) for row in grid)
        return f"<table><tr>{'</tr><tr>'.join(rows)}</tr></table>"

    pages = table_pages()[::SAMPLE_EVERY]
    html = "".join(f"<section>{''.join(map(table, grids(page)))}</section>" for page in pages)
    css = """@page { size: 185mm 260mm; margin: 8mm } section { break-after: page }
    html { font: 5pt/5pt "Book Latin", "Book Han" } td { padding: 0 4pt; text-align: right }"""
    press = Press(css, html)
    start = time.perf_counter()
    press.lay_out(html).write_pdf()
    return (time.perf_counter() - start) / len(pages)


def typst_seconds(pages):
    import typst

    def table(grid):
        cells = ",".join(json.dumps(cell, ensure_ascii=False) for row in grid for cell in row)
        return f"#table(columns: {len(grid[0])}, {cells})"

    source = """#set page(width: 185mm, height: 260mm, margin: 8mm)
    #set text(font: ("STIX Two Math", "Noto Serif SC"), size: 5pt)
    #set table(stroke: none, align: right, inset: (x: 4pt, y: 1pt))
    """ + "\n#pagebreak()\n".join("\n".join(map(table, grids(page))) for page in pages)
    with tempfile.TemporaryDirectory() as folder:
        for index, data in enumerate(subsets(source).values()):
            Path(folder, f"{index}.otf").write_bytes(data)
        start = time.perf_counter()
        typst.compile(source.encode(), font_paths=[folder], ignore_system_fonts=True)
        return time.perf_counter() - start


def tenfold():
    results = []
    with tempfile.TemporaryDirectory() as folder:
        for times in (1, 10):
            path = Path(folder, "repeated.py")
            path.write_text(REPEATED.format(times=times, books=BOOKS))
            results.append(build(str(path)))
            print(f"the table pages × {times}: {results[-1][0]:.1f} s, {results[-1][2]:.0f} MB")
    print(f"ten times the pages take {results[1][0] / results[0][0]:.1f} times as long")


def main():
    # First, since a child starts out with its parent's peak memory.
    if "--tenfold" in sys.argv:
        tenfold()
    show = statistics.median(command("show", "gk1959", "60")[0] for _ in range(5))
    pages = table_pages()
    sample = pages[::SAMPLE_EVERY]
    # In turn, since a shared machine's speed drifts. The baseline has a process of its own too.
    runs = []
    for _ in range(ROUNDS):
        with ProcessPoolExecutor(1) as pool:
            runs.append((*build(*BOOKS), len(pages) * pool.submit(plain_sample).result()))
    wall, cpu, megabytes, baseline = map(statistics.median, zip(*runs, strict=True))
    print("rounds:", ", ".join(f"1/{run[3] / run[0]:.1f}" for run in runs))
    by_typst = typst_seconds(pages)
    print(f"show: {show:.2f} s")
    print(f"both PDFs: {wall:.1f} s wall, {cpu:.1f} s CPU, {megabytes:.0f} MB a process")
    print(f"plain tables, {len(sample)} of {len(pages)} table pages, scaled: {baseline:.0f} s")
    print(f"ratio to plain tables: 1/{baseline / wall:.1f} (by CPU time 1/{baseline / cpu:.1f})")
    print(f"Typst, the table pages alone: {by_typst:.1f} s; ratio {wall / by_typst:.1f}")


if __name__ == "__main__":
    main()
