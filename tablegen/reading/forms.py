"""Telling a file's form from its content. Each reader is imported only when it is needed."""

import re
from itertools import islice

from tablegen.errors import TablegenError
from tablegen.reading.archives import Archive
from tablegen.reading.limits import Limits
from tablegen.reading.program_text import is_source_code
from tablegen.reading.rows import Purpose, Read
from tablegen.reading.workbooks import workbook_rows
from tablegen.reading.xml_files import parse_xml, root_name

__all__ = ["is_marked_up", "is_packed", "marked_up_rows", "ocr_form", "packed_rows"]

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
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
_UNREAD_STREAMS = {
    "WordDocument": ("a Word 97-2003 document (.doc)", _AS_DOCX),
    "EncryptedPackage": ("a file locked with a password", "save a copy without one"),
}
_UNREAD_MEMBERS = {
    "xl/workbook.bin": ("a binary workbook (xlsb)", "save it as xlsx"),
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
_OTSL = re.compile(r"<(?:fcel|ched)\s*/?>")
_XML = re.compile(r"\s*(?:<\?xml\s|<[\w:.-]+\s[^<>]*xmlns)")
_LATEX = re.compile(r"\\begin\s*\{(?:\w*tabular|longtable|\w*tblr|array)")
_OPENING = 4000


def is_packed(data: bytes) -> bool:
    """Its opening bytes are those of a form that is not text."""
    is_office = data.startswith((_ZIP, _OLD_OFFICE))
    return is_office or any(re.match(signature, data) for signature in _UNREAD_BYTES)


def packed_rows(data: bytes, purpose: Purpose, limits: Limits | None = None) -> Read:
    for signature, unread in _UNREAD_BYTES.items():
        if re.match(signature, data):
            raise _refusal(*unread)
    if data.startswith(_ZIP):
        return _zipped_rows(Archive(data), purpose, limits)
    for stream, unread in _UNREAD_STREAMS.items():
        if stream.encode("utf-16-le") in data:
            raise _refusal(*unread)
    return workbook_rows(data, purpose, limits)


def _zipped_rows(archive: Archive, purpose: Purpose, limits: Limits | None) -> Read:
    for name in archive:
        if re.fullmatch(r"word/document\d*\.xml", name):
            from tablegen.reading.word_files import docx_rows

            return docx_rows(archive, name, limits), ()
    kind = b"".join(islice(archive.blocks("mimetype"), 1)) if "mimetype" in archive else b""
    is_xlsx = any(name.startswith("xl/") for name in archive) and "xl/workbook.bin" not in archive
    if is_xlsx or b"spreadsheet" in kind:
        return workbook_rows(archive, purpose, limits)
    unread = (unread for name, unread in _UNREAD_MEMBERS.items() if name in archive)
    raise _refusal(*next(unread, ("a zip archive", _UNPACK)))


def ocr_form(text: str) -> str:
    """The name of its form, if it is an OCR program's words with their places."""
    root, opening = root_name(text), text[:_OPENING]
    if root == "document" and re.search("(?i)abbyy|finereader", opening):
        return "ABBYY XML"
    if root in _OCR_ROOTS:
        return _OCR_ROOTS[root]
    if root and "ocr" in text and _HOCR.search(text):
        return "hOCR"
    return "Tesseract TSV" if _TESSERACT.search(opening) else ""


def is_marked_up(text: str) -> bool:
    """It cannot be read a line at a time."""
    marks = (_HTML, _OTSL, _WIKITEXT, _LATEX)
    return bool(
        _XML.match(text)
        or ocr_form(text)
        or any(mark.search(text) for mark in marks)
        or any(re.match(signature, text) for signature in _UNREAD_TEXT)
    )


def marked_up_rows(text: str, purpose: Purpose, limits: Limits | None = None) -> Read:
    """Any text, plain text too."""
    for signature, unread in _UNREAD_TEXT.items():
        if re.match(signature, text):
            raise _refusal(*unread)
    if form := ocr_form(text):
        raise TablegenError(
            f"this is OCR output ({form}), where a list or grid is needed; save its table as CSV"
        )
    root = root_name(text)
    if root == "Workbook" or (root == "document" and "<office:spreadsheet" in text):
        return workbook_rows(parse_xml(text), purpose, limits)
    if _OTSL.search(text):
        from tablegen.reading.otsl import otsl_rows

        return list(otsl_rows(text)), ()
    is_html = bool(_HTML.search(text))
    if _XML.match(text) and not is_html:
        raise _refusal(
            f"XML of an unknown kind (<{root}>)",
            "export it as CSV, docx or xlsx, or from an OCR program as ALTO, hOCR or PAGE",
        )
    if root.lower() != "html" and ("{|" in text or "|-" in text) and _WIKITEXT.search(text):
        from tablegen.reading.wikitext import wikitext_html

        text, is_html = wikitext_html(text), True
    if is_html:
        from tablegen.reading.html_tables import html_rows

        return html_rows(text)
    if purpose is Purpose.PAGE and is_source_code(text):
        raise _refusal("a program's source code", "tablegen reads tables as books print them")
    from tablegen.reading.markdown import markdown_rows

    return list(markdown_rows(text)), ()


def _refusal(form: str, advice: str) -> TablegenError:
    return TablegenError(f"this is {form}, which is not read; {advice}")
