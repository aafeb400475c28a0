"""From bytes to text, whatever the encoding."""

import codecs
import io
import re
from collections.abc import Iterator

from mocut.io.draft import MAX_ROWS
from mocut.io.telling import SILENT, Hint, Say, UnsettledError
from mocut.io.vocabulary import LENGTH, says
from mocut.model.errors import InputError, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old (.xls) or password-protected Excel workbook",
    b"%PDF-": "a PDF",
    b"PK\x03\x04": "a workbook or a ZIP archive",
    b"\x1f\x8b": "a gzip archive",
    b"{\\rtf": "rich text",
}
_WESTERN_PAGES = ("cp1252", "cp850", "mac_roman")
_OTHER_PAGES = ("cp1250", "cp1251", "gbk", "cp932", "cp949")
# No Western word has four accents in a row, a sign between its letters, or a capital among small ones.
_GARBLED = re.compile(
    r"\ufffd|[^\0-\x7f]{4}|[a-z][‚ƒ„†‡ˆ‰ŠŒŽ˜šŸ¡-¬¯-³¶¸-¿À-ÖÙ-Þ][a-z]|[A-Za-z][‚ƒ„†‡ˆ‰¤]|[A-Z][ŠŽŸ][a-z]|[─-▓]"
)
_FENCE = re.compile(r"\s*```[a-z]*\n")
_SAMPLE = 20_000
_LONGEST_LINE = 100_000


def decode(data: bytes, encoding: str | None = None, say: Say = SILENT) -> str:
    """The text of a file, with every line ending in a line feed alone."""
    for start, kind in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise InputError(f"this is {kind}, which cannot be read here: save it as .xlsx, CSV or plain text")
    # One encoding is named for the list and the stock file, and a store is written in UTF-8 whatever the list is in.
    encoding = "utf-8" if data.startswith(codecs.BOM_UTF8) else encoding or _unicode_encoding(data)
    if not encoding and b"\0" in data.rstrip(b"\0"):
        line = data.count(b"\n", 0, data.index(b"\0")) + 1
        raise InputError(
            f"line {line} holds a NUL byte, so this is not a text file: save it as .xlsx, CSV or plain text"
        )
    try:
        text = _decoded(data, encoding) if encoding else data.decode()
    except UnicodeDecodeError as error:
        text = _legacy_text(data, error.start, say)
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "").rstrip("\x1a\0")
    # Text that was copied from a chat or a web page may still have its fence.
    if fence := _FENCE.match(text):
        text = "\n" * fence[0].count("\n") + text[fence.end() :].rstrip().removesuffix("```")
    if not text or text.isspace():
        raise InputError("the file is empty")
    return text


def lines(text: str) -> Iterator[str]:
    """The lines of a text with their ends, a block at a time so that a large file is not held twice."""
    if text.count("\n") > MAX_ROWS:
        raise InputError(f"the file has more than {MAX_ROWS:,} lines, which is the limit")
    start = 0
    while start < len(text):
        end = text.rfind("\n", start, start + _LONGEST_LINE) + 1
        if not end and len(text) - start > _LONGEST_LINE:
            line = text.count("\n", 0, start) + 1
            raise InputError(f"line {line} is longer than {_LONGEST_LINE:,} characters, which is the limit")
        yield from io.StringIO(text[start : end or None])
        start = end or len(text)


def _decoded(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeError as error:
        where = f" at byte {error.start:,}" if isinstance(error, UnicodeDecodeError) else ""
        raise InputError(f"the text is not valid {encoding}{where}: give its encoding with --encoding") from None
    except (LookupError, ValueError, TypeError):
        raise InputError(f"unknown encoding {quoted(encoding)}: try utf-8, utf-16 or cp1252") from None


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero that is half of every digit and separator.
    head = data[:_SAMPLE]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _legacy_text(data: bytes, first_stray: int, say: Say) -> str:
    """Text that is not UTF-8, in the code page that its header or its letters point to."""
    line = data.count(b"\n", 0, first_stray) + 1
    sample = data[max(0, first_stray - _SAMPLE) : first_stray + _SAMPLE]
    mixed = sample.decode(errors="surrogateescape")
    if re.search("[\xa0-\u017f\u2010-\u2122]", mixed) and not re.search("[\udc80-\udcff]{2}", mixed):
        say(f"the text is UTF-8 with stray bytes, first on line {line}, which were read as cp1252")
        strays = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
        return data.decode(errors="surrogateescape").translate(strays)
    readings = {page: sample.decode(page, "replace") for page in (*_WESTERN_PAGES, *_OTHER_PAGES)}
    by_header = [page for page, text in readings.items() if _has_length_header(text)]
    by_letters = [page for page in _WESTERN_PAGES if not _GARBLED.search(readings[page])]
    if not (pages := [page for page in by_header if page in by_letters] or by_header or by_letters):
        raise UnsettledError(
            f"line {line} is not UTF-8, and its encoding cannot be told",
            [Hint({"encoding": page}) for page in _OTHER_PAGES],
            "Save the file as CSV UTF-8, or name its encoding with --encoding",
        )
    say(f"the text is not UTF-8, and was read as {pages[0]}: if labels look wrong, give --encoding")
    return _decoded(data, pages[0])


def _has_length_header(text: str) -> bool:
    return any(not word.isascii() and says(LENGTH, word) for word in re.findall(r"[^\W_]+", text[:2000]))
