"""Building the two PDFs, against Typst, and against plain tables in WeasyPrint."""

import argparse
import json
import statistics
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


def build(*books, checkout=None):
    with tempfile.TemporaryDirectory() as out:
        return command("build", *books, "--format", "pdf", "--out", out, checkout=checkout)


def grids(page):
    for panel in page.panels:
        head = [plain(panel.table.row_head), *(plain(column.head) for column in panel.columns)]
        rows = [[a, *b] for a, b in zip(panel.printed_labels, panel.printed_cells, strict=True)]
        yield [row + row[:1] * panel.table.both_sides for row in [head, *rows]]


def table_grids():
    """The finished figures of each page of tables."""
    return [[*grids(page)] for name in BOOKS for page in open_book(name).pages if page.stacks]


def apart(function, *arguments):
    """In a new process: Typst remembers its last document, and a child inherits peak memory."""
    with ProcessPoolExecutor(1) as pool:
        return pool.submit(function, *arguments).result()


def timed(work, scale=1):
    """Wall seconds and CPU seconds."""
    wall, cpu = time.perf_counter(), time.process_time()
    work()
    return scale * (time.perf_counter() - wall), scale * (time.process_time() - cpu)


def plain_tables(every_grid):
    """Scaled up from a sample of the pages, with the fonts cut down beforehand."""

    def table(grid):
        rows = ("".join(f"<td>{escape(cell)}</td>" for cell in row) for row in grid)
        return f"<table><tr>{'</tr><tr>'.join(rows)}</tr></table>"

    pages = every_grid[::SAMPLE_EVERY]
    html = "".join(f"<section>{''.join(map(table, page))}</section>" for page in pages)
    css = """@page { size: 185mm 260mm; margin: 8mm } section { break-after: page }
    html { font: 5pt/5pt "Book Latin", "Book Han" } td { padding: 0 4pt; text-align: right }"""
    press = Press(css, html)
    return timed(lambda: press.lay_out(html).write_pdf(), len(every_grid) / len(pages))


def typst_tables(every_grid):
    import typst

    def table(grid):
        cells = ",".join(json.dumps(cell, ensure_ascii=False) for row in grid for cell in row)
        return f"#table(columns: {len(grid[0])}, {cells})"

    source = """#set page(width: 185mm, height: 260mm, margin: 8mm)
    #set text(font: ("STIX Two Math", "Noto Serif SC"), size: 5pt)
    #set table(stroke: none, align: right, inset: (x: 4pt, y: 1pt))
    """ + "\n#pagebreak()\n".join("\n".join(map(table, page)) for page in every_grid)
    with tempfile.TemporaryDirectory() as folder:
        for index, data in enumerate(subsets(source).values()):
            Path(folder, f"{index}.otf").write_bytes(data)
        return timed(
            lambda: typst.compile(source.encode(), font_paths=[folder], ignore_system_fonts=True)
        )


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
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--plain", action="store_true", help="also plain tables in WeasyPrint")
    parser.add_argument("--tenfold", action="store_true", help="also a book ten times as long")
    parser.add_argument("--released", type=Path, help="also the checkout in this folder")
    options = parser.parse_args()
    if options.tenfold:
        tenfold()
    every_grid = apart(table_grids)
    runners = {
        "this build": lambda: build(*BOOKS),
        "Typst": lambda: apart(typst_tables, every_grid),
    }
    if options.plain:
        runners["plain tables"] = lambda: apart(plain_tables, every_grid)
    if options.released:
        runners["released"] = lambda: build(*BOOKS, checkout=options.released.resolve())
    # In turn, since a shared machine's speed drifts.
    rounds = [{name: run() for name, run in runners.items()} for _ in range(options.rounds)]

    def medians(name):
        return [*map(statistics.median, zip(*(one[name] for one in rounds), strict=True))]

    wall, cpu, megabytes = medians("this build")
    show = statistics.median(command("show", "gk1959", "60")[0] for _ in range(5))
    print(
        f"medians of {options.rounds} rounds; {len(every_grid)} pages of tables; show: {show:.2f} s"
    )
    print(f"this build: {wall:.1f} s wall, {cpu:.1f} s CPU, {megabytes:.0f} MB a process")
    for name in [*runners][1:]:
        its_wall, its_cpu, *_ = medians(name)
        each = ", ".join(f"{one['this build'][0] / one[name][0]:.2f}" for one in rounds)
        print(
            f"{name}: {its_wall:.1f} s wall, {its_cpu:.1f} s CPU; the build's ratio to it is "
            f"{wall / its_wall:.2f} (rounds: {each}), and {cpu / its_cpu:.2f} by CPU time"
        )


if __name__ == "__main__":
    main()
