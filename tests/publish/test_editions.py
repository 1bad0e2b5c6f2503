"""One whole build, looked at from every side."""

import csv
import html
import re
from fractions import Fraction
from urllib.parse import unquote, urldefrag, urlsplit

import pypdf
import pypdfium2
import pytest

import tablegen
from tablegen.books import BOOK_NAMES


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("built") / "a site 站"
    tablegen.build(out=folder)
    return folder


def squeezed(text):
    return "".join(text.split())


def web_panels(folder):
    """The rows of each table, by its id."""
    pages = "".join(path.read_text("utf-8") for path in folder.glob("page-*.html"))
    panels = {}
    for id, row in re.findall(r'<tr id="(p\w+-\d+)-\d+">(.*?)</tr>', pages, re.DOTALL):
        cells = re.findall(r"<t[dh][^>]*>(.*?)</t[dh]>", row)
        panels.setdefault(id, []).append([*map(html.unescape, cells)])
    return panels


@pytest.mark.parametrize("name", BOOK_NAMES)
def test_every_row_of_the_html_is_in_the_pdf_on_the_same_page(out, name):
    document = pypdfium2.PdfDocument(out / name / f"{name}.pdf")
    texts = {
        f"p{document.get_page_label(index)}": squeezed(page.get_textpage().get_text_range())
        for index, page in enumerate(document)
    }
    panels = web_panels(out / name)
    assert len(panels) == sum(len(page.panels) for page in tablegen.open_book(name).pages)
    for id, rows in panels.items():
        assert squeezed("".join(map("".join, rows))) in texts[id.split("-")[0]], id


def is_printed_as(text, value):
    """Whether a printed figure is the CSV's value, allowing for left-out and whole-unit digits."""
    if angle := re.fullmatch(r"−?(\d+)°(\d+)′([\d.]+)″", text):
        degrees, minutes, seconds = map(Fraction, angle.groups())
        return 3600 * degrees + 60 * minutes + seconds == abs(Fraction(value))
    printed, whole = (re.sub(r"\D", "", figure) for figure in (text, value))
    left_out = "." in text and len(printed) >= 7 and whole.endswith(printed)
    return ("−" in text) == ("-" in value) and (int(printed) == int(whole) or left_out)


@pytest.mark.parametrize("name", BOOK_NAMES)
def test_every_figure_of_the_html_is_in_the_csv(out, name):
    book, web, records = tablegen.open_book(name), web_panels(out / name), {}
    for page in book.pages:
        for index, panel in enumerate(page.panels):
            keys = tuple(panel.arguments_at(panel.rows[0], panel.columns[0]))
            if (table := panel.table.name) not in records:
                lines = (out / name / f"csv/{table}.csv").read_text("utf-8").splitlines()
                rows = list(csv.DictReader(lines))
                records[table] = {tuple(float(r[key]) for key in keys): r for r in rows}
                assert len(records[table]) == len(rows)
            for row, cells in zip(panel.rows, web[f"p{page.folio}-{index}"], strict=True):
                for column, text in zip(panel.columns, cells[1:], strict=False):
                    record = records[table].get(
                        tuple(map(float, panel.arguments_at(row, column).values())), {}
                    )
                    value = record.get(column.key, "")
                    assert is_printed_as(text, value) if text else not value, (page.folio, text)


def test_csv_files_have_whole_values_and_each_argument_once(out):
    def lines(path):
        return (out / path).read_text("utf-8").splitlines()

    x = lines("gk1975/csv/x.csv")
    assert x[:2] == ["page,B_arcsec,l_arcsec,value", "2,57600,0,1769674.8"]
    assert len(x) == 1 + 481 * 29
    assert re.fullmatch(r"235,201600,[\d.]+,,,", lines("gk1975/csv/frames_10000.csv")[-1])
    rows = list(csv.DictReader(lines("gk1959/csv/coefficients.csv")))
    assert len(rows) == 1801
    assert [rows[1320][key] for key in ("X", "a2", "A2")] == ["2433843.870", "2.144", "-0.001156"]


@pytest.mark.parametrize("name", BOOK_NAMES)
def test_the_pdf_is_a_book_for_an_archive(out, name):
    reader, book = pypdf.PdfReader(out / name / f"{name}.pdf"), tablegen.open_book(name)
    first = len(reader.pages) - len(book.pages)
    assert reader.page_labels[first:] == [page.folio for page in book.pages]
    assert reader.page_labels.index("1") % 2 == 0, "odd pages are rectos"
    assert {(round(p.mediabox.width), round(p.mediabox.height)) for p in reader.pages} == {
        (524, 737)
    }

    def marks(outline):
        for item in outline:
            yield from marks(item) if isinstance(item, list) else [item]

    targets = [
        reader.page_labels[reader.get_destination_page_number(m)] for m in marks(reader.outline)
    ]
    assert targets[3:] == [section.folio for section in book.contents]

    assert (reader.xmp_metadata.pdfaid_part, reader.xmp_metadata.pdfaid_conformance) == ("3", "B")
    assert reader.root_object["/OutputIntents"][0].get_object()["/S"] == "/GTS_PDFA1"
    for fact in [*book.facts, f"tablegen {tablegen.__version__}"]:
        assert fact in reader.metadata.subject
    for font in reader.pages[0]["/Resources"]["/Font"].values():
        descriptor = font.get_object()["/DescendantFonts"][0].get_object()["/FontDescriptor"]
        assert "+Book-" in descriptor["/FontName"]
        assert {"/FontFile2", "/FontFile3"} & set(descriptor)
    files = {path.name: [path.read_bytes()] for path in (out / name / "csv").iterdir()}
    assert dict(reader.attachments) == files
    assert len(reader.root_object["/AF"]) == len(files)


@pytest.fixture
def tab(browser):
    page = browser.new_page(viewport={"width": 375, "height": 700})
    faults = []
    page.on("pageerror", lambda error: faults.append(error.message))
    page.on("requestfailed", lambda request: faults.append(request.url))
    page.on("request", lambda r: r.url.startswith(("file:", "data:")) or faults.append(r.url))
    yield page
    page.close()
    assert not faults


def jump(tab, out, book, table, latitude, difference):
    tab.goto((out / "index.html").as_uri())
    box = tab.locator(f"#{book} form")
    box.locator("select").select_option(table)
    box.get_by_label("Latitude").fill(latitude)
    box.get_by_label("Longitude difference").fill(difference)
    box.get_by_role("button").click()
    return box


@pytest.mark.parametrize(
    ("book", "table", "latitude", "difference", "selector", "text"),
    [
        ("gk1975", "x", "16°45′", "30′", ".found", "1 852 740.3"),
        ("gk1975", "x", "37 20", "-2.5", ".found", "4 136 510.4"),
        ("gk1975", "x", "16º45’", "22’30”", ".found", "1 852 711.0"),
        ("gk1975", "x", "16。45‘", "0。5", ".found", "1 852 740.3"),
        ("gk1975", "y", "３７度２０分", "2:01:10", ".found", "177 255.8"),
        ("gk1959", "coefficients", "21°59′10″", "", "tr:target td", "2431998.335"),
    ],
)
def test_the_jump_box_finds_the_entry(tab, out, book, table, latitude, difference, selector, text):
    jump(tab, out, book, table, latitude, difference)
    assert tab.locator(selector).first.inner_text() == text
    assert tab.evaluate("document.documentElement.scrollWidth") <= 375


def test_the_page_says_when_it_shows_the_nearest_entry(tab, out):
    jump(tab, out, "gk1975", "x", "16°47′", "−30′")
    tab.wait_for_url("**/page-*")
    said = tab.get_by_role("status").inner_text()
    assert "latitude 16°47′ is not in the table; the nearest is 16°45′" in said
    assert "west of the meridian" in said
    assert "longitude difference" not in said
    jump(tab, out, "gk1975", "y", "16°45′", "30′")
    tab.wait_for_url("**/page-*")
    assert not tab.locator(".arrival").is_visible()


def test_the_front_page_tells_the_books_apart(tab, out):
    tab.goto((out / "index.html").as_uri())
    for year in ("1959", "1975"):
        assert f"The book of {year}" in tab.locator(f"#gk{year}").inner_text()


@pytest.mark.parametrize(
    ("latitude", "words"),
    [("60", "from 16° to 56°"), ("north", "Write the"), ("18′30°", "Write"), ("18.5.2", "Write")],
)
def test_the_jump_box_says_what_is_wrong(tab, out, latitude, words):
    assert words in jump(tab, out, "gk1975", "x", latitude, "1").locator("output").inner_text()


def test_no_link_is_broken(tab, out):
    tab.goto((out / "index.html").as_uri())
    assert tab.get_by_role("link", name="Errata").count() == 3
    assert tab.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 4
    pages = {path: path.read_text("utf-8") for path in out.rglob("*.html")}
    reached = {out / "index.html"}
    for path, text in pages.items():
        for link in re.findall(r'(?:href|src)="(?!data:)([^"]*)"', text):
            address, fragment = urldefrag(html.unescape(link))
            assert not urlsplit(address).scheme
            target = (path.parent / unquote(address)).resolve() if address else path
            assert target.is_file(), link
            assert not fragment or f'id="{fragment}"' in pages[target], link
            reached.add(target)
    assert reached >= set(pages)
