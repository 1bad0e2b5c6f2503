import re

import pytest

import tablegen

# Names of formats, fonts, the program and files.
NAMES = r"PDF|CSV|STIX Two|Noto S\w+ SC|IBM Plex Sans|Cardo|SIL|tablegen|\S+\.(csv|pdf)"


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    tablegen.build("gk1975", out=folder, formats="csv", pages="2", language="zh")
    tablegen.build("gk1975", out=folder, formats="html", pages="2,143", language="zh")
    return folder


@pytest.mark.parametrize("file", ["index.html", "gk1975/index.html", "gk1975/page-2.html"])
def test_it_has_no_english_words(browser, out, file):
    tab = browser.new_page()
    tab.goto((out / file).as_uri())
    language, text = tab.locator("html").get_attribute("lang"), tab.locator("body").inner_text()
    tab.close()
    assert language == "zh-Hans"
    assert re.findall("[A-Za-z]{4,}", re.sub(NAMES, "", text)) == []


def test_the_jump_box_complains_in_chinese(browser, out):
    tab = browser.new_page()
    tab.goto((out / "index.html").as_uri())
    tab.get_by_label("纬度").fill("80")
    tab.get_by_role("button").click()
    assert re.fullmatch("本表的纬度范围是 16°～20°。", tab.locator("output").inner_text())
    tab.close()


def test_kept_html_stays_in_its_own_language(tmp_path):
    for formats, language in [("html,csv", "zh"), ("pdf", "en")]:
        tablegen.build("gk1975", out=tmp_path, formats=formats, pages="2", language=language)
    index = (tmp_path / "gk1975/index.html").read_text("utf-8")
    assert "文件下载" in index
    assert "gk1975.pdf" not in index
