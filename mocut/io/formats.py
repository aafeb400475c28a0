"""Telling the kinds of file apart by what is in them, and reading each as drafts."""

import re

from mocut.io.bpplib import bpplib_draft, is_bpplib
from mocut.io.decoding import decode
from mocut.io.draft import Draft
from mocut.io.job_format import json_drafts
from mocut.io.options import Options
from mocut.io.telling import Say
from mocut.model.errors import InputError

_ZIP_START = b"PK\x03\x04"
_JSON_START = re.compile(r'\s*(?://[^\n]*\n\s*){0,20}(?:\{|\[\s*(?:[{\[\]"0-9]|$))')


def file_drafts(data: bytes, name: str, kind: str, options: Options, say: Say) -> list[Draft]:
    """What a file holds. `kind` says whether its plain rows are "pieces" or "stock"."""
    if data.startswith(_ZIP_START):
        from mocut.io.lists import workbook_draft

        return [workbook_draft(data, kind, options, say)]
    holds_stock = kind == "stock" or options.stock_file is None
    if (kind == "pieces" and options.sheet is not None) or (holds_stock and options.stock_sheet is not None):
        raise InputError("a sheet was named, but this is not an .xlsx workbook")
    text = decode(data, options.encoding, say)
    if name.lower().endswith((".json", ".jsonl")) or _JSON_START.match(text):
        return json_drafts(text)
    if re.match(r"\s*<[?!a-zA-Z]", text) and re.search("</[a-zA-Z]", text[:100_000]):
        raise InputError("this is HTML or XML, which cannot be read here: save it as .xlsx or CSV")
    if kind == "pieces" and not options.columns and is_bpplib(text, options.has_stock):
        return [bpplib_draft(text, say)]
    # The readers of lists compile many patterns, which other files need not wait for.
    from mocut.io.lists import text_draft

    return [text_draft(text, kind, options, say)]
