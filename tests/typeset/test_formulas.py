import io
from urllib.parse import quote
from xml.etree.ElementTree import fromstring

import numpy as np
import pypdfium2
import pytest
import ziamath
from fontTools.ttLib import TTFont

from tablegen.prose import Formula
from tablegen.typeset.fonts import subsets
from tablegen.typeset.formulas import set_formula
from tablegen.typeset.leaflet import leaflet_html
from tablegen.typeset.mathml import mathml
from tablegen.typeset.press import Press, printing

NESTED = r"\left(\frac{\sqrt{1-e^2(\sin^2(B))}}{\left[\frac{a}{b}\right]}\right)^2 + \int_0^B M\,dB"


def test_a_formula_on_paper_is_the_one_that_ziamath_draws(monkeypatch):
    def picture(content):
        with printing():
            css = "@page { size: 900px 500px; margin: 0 } body { margin: 0 } img { width: 900px }"
            pdf = Press(css, "").lay_out(content).write_pdf()
        return pypdfium2.PdfDocument(pdf)[0].render(grayscale=True).to_numpy() < 128

    set_formula(NESTED)
    ours = picture(f'<img src="formula:{quote(NESTED)}">')
    monkeypatch.setitem(ziamath.nodes.mnode._node_classes, "mrow", ziamath.nodes.mrow.Mrow)
    monkeypatch.setattr(ziamath.config, "svg2", False)
    svg = quote(ziamath.Latex(NESTED, size=100).svg())
    theirs = picture(f'<img src="data:image/svg+xml,{svg}">')
    assert np.sum(ours ^ theirs) < 0.03 * np.sum(theirs)


def test_on_screen_it_is_mathml_with_its_latex_and_its_text_stays_text():
    latex = r'\mathrm{d}x \sin B \text{<img src="x">}'
    root = fromstring(mathml(latex))
    assert root.get("alttext") == latex
    assert "".join(root.itertext()).replace("\xa0", " ") == 'd𝑥sin𝐵<img src="x">'


@pytest.mark.parametrize(
    ("latex", "scripts"), [("l'", []), ("x'_1", ["1"]), (r"e^{\prime 2}", ["2"]), ("a^2", ["2"])]
)
def test_a_prime_is_not_raised_twice(latex, scripts):
    root = fromstring(mathml(latex))
    raised = (e[-1] for e in root.iter() if e.tag in ("msub", "msup", "msubsup"))
    assert ["".join(element.itertext()) for element in raised] == scripts


def test_a_browser_stretches_the_brackets_with_the_embedded_font(browser):
    tab = browser.new_page()
    tab.set_content(leaflet_html("t", [Formula(NESTED)]))
    tab.evaluate("document.fonts.ready")
    bracket, fraction = (tab.locator(tag).first.bounding_box() for tag in ("mo", "mfrac"))
    tab.close()
    assert bracket["height"] >= 0.9 * fraction["height"] > 40


def test_on_a_phone_a_long_formula_scrolls_clear_of_its_number(browser):
    tab = browser.new_page(viewport={"width": 375, "height": 700})
    tab.set_content(leaflet_html("t", [Formula(["a+" * 40 + "b"] * 2, "12")]))
    formula, number = (tab.locator(name).first.bounding_box() for name in ("math", ".number"))
    tab.close()
    assert formula["x"] + formula["width"] <= number["x"] < 375 - number["width"]


@pytest.mark.parametrize("family", ["Book Latin", "Book Han", "Book Greek"])
def test_a_font_s_subset_keeps_its_licence(family):
    names = TTFont(io.BytesIO(subsets("a纬ῶ")[family]))["name"]
    assert "SIL Open Font License" in names.getDebugName(13)
    assert names.getDebugName(14).endswith("/OFL")
