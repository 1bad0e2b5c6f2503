from tablegen.books.discrepancies import discrepancies
from tablegen.books.evidence import Discrepancy, PrintedFigure
from tablegen.prose import Listing, Paragraph


def figures():
    yield PrintedFigure("p. 1", "right", "7", "7")
    for index in range(60):
        why = Discrepancy("2", f"Reason {index // 20}.")
        yield PrintedFigure("p. 2", f"cell {index}", "1", "2", why)
    yield PrintedFigure("p. 3", "stale", "1", "3", Discrepancy("2", "Out of date."))


def test_nothing_is_computed_until_a_page_is_read():
    (section,) = discrepancies(lambda: 1 / 0, companion=False, pages=2)
    assert len(section.pages) == 2
    assert section.english.startswith("Discrepancies")


def test_a_companion_has_no_list():
    assert discrepancies(figures, companion=True) == []


def test_every_row_and_note_is_set_once_and_the_pages_share_them():
    (section,) = discrepancies(figures, companion=False, pages=2, remarks=["A remark."])
    blocks = [block for page in section.pages for block in page.blocks]
    first, second = (block.rows for block in blocks if isinstance(block, Listing))
    assert [row[1] for row in first + second] == [*(f"cell {i}" for i in range(60)), "stale"]
    assert min(len(first), len(second)) > 20
    opening, *notes = (block.text for block in blocks if isinstance(block, Paragraph))
    assert opening.startswith("Of 62 figures of the original that were recomputed, 1 agree")
    assert notes == [
        "1. Reason 0.",
        "2. Reason 1.",
        "3. Reason 2.",
        "4. No explanation has been recorded.",
        "A remark.",
    ]
