import sys

import pytest

from tablegen.cli.output import csv_output


@pytest.mark.parametrize(
    ("platform", "before", "mark"), [("win32", "", "\ufeff"), ("win32", "a", ""), ("linux", "", "")]
)
def test_csv_redirected_to_a_new_file_on_windows_is_marked_for_excel(
    tmp_path, monkeypatch, platform, before, mark
):
    path = tmp_path / "list.csv"
    path.write_text(before)
    with path.open("a", encoding="utf-8", newline="\r\n") as file, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", file)
        patch.setattr(sys, "platform", platform)
        with csv_output() as out:
            out.write("点,x\r\n")
    assert path.read_bytes() == f"{before}{mark}点,x\r\n".encode()
