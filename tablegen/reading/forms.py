"""Telling a file's form from its content. Each reader is imported only when it is needed."""

import io
import re
import zipfile
import zlib

from tablegen.errors import TablegenError
from tablegen.reading.decoding import decode_text
from tablegen.reading.rows import Row
from tablegen.reading.workbooks import UNPACKED_LIMIT_MB, is_workbook, workbook_rows
from tablegen.reading.xml_files import root_name

__all__ = ["is_marked_up", "is_packed", "marked_up_rows", "ocr_form", "packed_rows"]

Read = tuple[list[Row], tuple[str, ...]]
"""Rows, and notes on how they were read."""

_AS_DOCX = "save it as docx"
_UNPACK = "unpack it, and give the files in it"
_UNREAD_BYTES = {
    rb"AT&TFORM": ("a DjVu file", "make a PDF of it with ddjvu, or take its text with djvutoxml"),
    rb"\{\\rtf": ("an RTF document", _AS_DOCX),
    rb"\xffWPC": ("a WordPerfect document", _AS_DOCX),
    rb"\x1f\x8b\x08": ("a gzip archive", _UNPACK),
    rb"BZh\d1AY&SY": ("a bzip2 archive", _UNPACK),
    rb"\xfd7zXZ\0": ("an xz archive", _UNPACK),
    rb"\x28\xb5\x2f\xfd": ("a Zstandard archive", _UNPACK),
    rb"7z\xbc\xaf": ("a 7-Zip archive", _UNPACK),
    rb"Rar!\x1a": ("a RAR archive", _UNPACK),
    rb"(?s).{257}ustar[\0 ]": ("a tar archive", _UNPACK),
    rb"%!PS": ("a PostScript file", "make a PDF of it with ps2pdf"),
    rb"SQLite format 3\0": ("an SQLite database", "export the table as CSV"),
}
_UNREAD_MEMBERS = {
    "META-INF/container.xml": ("an EPUB book", "unzip it, and give the HTML files in it"),
    "ppt/presentation.xml": ("a PowerPoint file", "paste its tables into a workbook"),
    "Index/Document.iwa": ("a Pages or Numbers file", "export it as docx or xlsx"),
    "content.xml": ("an OpenDocument text (ODT)", _AS_DOCX),
}
_UNREAD_TEXT = {
    r'\s*(?:\[\s*)?\{\s*"[^"\n]*"\s*:': (
        "JSON",
        "export it as CSV or text, or from an OCR service as ALTO, hOCR or Markdown",
    ),
    r"(?is)(?:From:.{0,500}?)?MIME-Version:": ("a web archive (MHTML)", "save it as plain HTML"),
    r"\s*(?:select\b.*\s+(?:set-txt\s+)?)?\(page \d+ \d+ \d+ \d+\s": (
        "the output of djvused",
        "take the text with djvutoxml",
    ),
}
_OCR_ROOTS = {"alto": "ALTO", "PcGts": "PAGE", "DjVuXML": "DjVu XML"}
_HOCR = re.compile(r"""<\w+\s[^<>]*class\s*=\s*["']?[\w ]*\bocrx?_(?:word|line)\b""")
_TESSERACT = re.compile(r"(?im)^(?=.*\bpage.?num\b)(?=.*\bblock.?num\b).*\bconf\b")
_HTML = re.compile(r"<(?:html|body|pre|t[dh])[\s>]", re.IGNORECASE)
_WIKITEXT = re.compile(
    r"(?m)^\|-[ \t]*\n[|!]"
    # OCR may read a rule as {| too, so a row must follow.
    r"|(?:^[ :]*|<noinclude>)\{\|.*\n(?:.*\n){0,20}?(?:\|[-}]|[|!].*(?:\|\||!!))"
)
_XML = re.compile(r"\s*(?:<\?xml\s|<[\w:.-]+\s[^<>]*xmlns)")
_LATEX = re.compile(r"\\begin\s*\{(?:\w*tabular|longtable|\w*tblr|array)")
_OPENING = 4000


def is_packed(data: bytes) -> bool:
    """Its opening bytes are those of a form that is not text."""
    return is_workbook(data) or any(re.match(signature, data) for signature in _UNREAD_BYTES)


def packed_rows(data: bytes, *, hidden: bool = True) -> Read:
    """Without `hidden`, only a workbook's rows that are on show."""
    for signature, unread in _UNREAD_BYTES.items():
        if re.match(signature, data):
            raise _refusal(*unread)
    if data.startswith(b"PK"):
        if (xml := _word_part(data)) is not None:
            from tablegen.reading.word_files import docx_rows

            return docx_rows(decode_text(xml).text), ()
    elif "WordDocument".encode("utf-16-le") in data:
        raise _refusal("a Word 97-2003 document (.doc)", _AS_DOCX)
    return workbook_rows(data, hidden=hidden)


def _word_part(data: bytes) -> bytes | None:
    """None for a workbook. Any other zip file is refused."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = archive.namelist()
            if part := next((n for n in names if re.fullmatch(r"word/document\d*\.xml", n)), None):
                if archive.getinfo(part).file_size > UNPACKED_LIMIT_MB * 10**6:
                    raise TablegenError(
                        f"it unpacks to more than the limit of {UNPACKED_LIMIT_MB} MB; split it"
                    )
                return archive.read(part)
            if "mimetype" in names:
                with archive.open("mimetype") as kind:
                    if b"spreadsheet" in kind.read(100):
                        return None
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        if b"word/" not in data:
            return None
        raise TablegenError("this docx is cut short or damaged; copy or save it again") from error
    if any(name.lower().startswith(("xl/", "xl\\")) for name in names):
        return None
    unread = (unread for name, unread in _UNREAD_MEMBERS.items() if name in names)
    raise _refusal(*next(unread, ("a zip archive", _UNPACK)))


def ocr_form(text: str) -> str:
    """The name of its form, if it is an OCR program's words with their places."""
    root, opening = root_name(text), text[:_OPENING]
    if root == "document" and re.search("(?i)abbyy|finereader", opening):
        return "ABBYY XML"
    if root in _OCR_ROOTS:
        return _OCR_ROOTS[root]
    if root and _HOCR.search(text):
        return "hOCR"
    return "Tesseract TSV" if _TESSERACT.search(opening) else ""


def is_marked_up(text: str) -> bool:
    """It cannot be read a line at a time."""
    marks = (_HTML, _WIKITEXT, _LATEX)
    return bool(
        _XML.match(text)
        or ocr_form(text)
        or any(mark.search(text) for mark in marks)
        or any(re.match(signature, text) for signature in _UNREAD_TEXT)
    )


def marked_up_rows(text: str, *, hidden: bool = True) -> Read:
    """Any text, plain text too."""
    for signature, unread in _UNREAD_TEXT.items():
        if re.match(signature, text):
            raise _refusal(*unread)
    if form := ocr_form(text):
        raise TablegenError(
            f"this is OCR output ({form}), where a list or grid is needed; save its table as CSV"
        )
    root = root_name(text)
    if root == "Workbook":
        from tablegen.reading.excel_xml import excel_xml_rows

        return excel_xml_rows(text, hidden=hidden)
    is_html = bool(_HTML.search(text))
    if _XML.match(text) and not is_html:
        raise _refusal(
            f"XML of an unknown kind (<{root}>)",
            "export it as CSV, docx or xlsx, or from an OCR program as ALTO, hOCR or PAGE",
        )
    if root.lower() != "html" and _WIKITEXT.search(text):
        from tablegen.reading.wikitext import wikitext_html

        text, is_html = wikitext_html(text), True
    if is_html:
        from tablegen.reading.html_tables import html_rows

        return html_rows(text), ()
    from tablegen.reading.markdown import markdown_rows

    return list(markdown_rows(text)), ()


def _refusal(form: str, advice: str) -> TablegenError:
    return TablegenError(f"this is {form}, which is not read; {advice}")
