"""What ERP systems call an .xls, and is none: a web page, a web archive or Excel 2003's XML."""

from __future__ import annotations

import email
import functools
import io
from collections.abc import Callable
from html.parser import HTMLParser
from xml.etree import ElementTree

from .decoding import decoded, likeliest_page, stated_page
from .grid import MOST_CELLS, Book, Grid, Rows, TooLarge, Value, dated, error_cell
from .sheet import Look, Sheet

_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"
_STARTS = (b"<?xml", b"<html", b"<!doctype", b"<!--", b"<table", b"<meta", b"<head", b"<body", b"<style", b"<div",
           b"<workbook", b"mime-version")  # fmt: skip


def is_markup(data: bytes) -> bool:
    return _start(data).startswith(_STARTS)


def markup_book(name: str, data: bytes, encoding: str | None) -> Book:
    """Empty if it holds no table. Raises TooLarge, and whatever the parsers raise."""
    if _start(data).startswith(b"mime-version"):
        parts = (part for part in email.message_from_bytes(data).walk() if part.get_content_type() == "text/html")
        data = b"".join(body for part in parts if isinstance(body := part.get_payload(decode=True), bytes))
    elif (
        b"<worksheet" in data[: 2**20].replace(b"\0", b"").lower().replace(b"<ss:", b"<") and b"<td" not in data.lower()
    ):
        return _xml_book(data)
    page = stated_page(encoding) if encoding else likeliest_page([data])
    parser = _Tables()
    parser.feed(decoded(data, page, stated=bool(encoding))[0])
    parser.close()
    tables = [rows for rows in parser.tables if any(len(cells) > 1 for cells in rows.values())]
    names = [name if len(tables) == 1 else f"{name} {number}" for number in range(1, len(tables) + 1)]
    return {title: functools.partial(Grid, title, rows) for title, rows in zip(names, tables)}


def _start(data: bytes) -> bytes:
    return data[:200].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").lower()


class _Cursor:
    """Where the next cell of one table goes."""

    def __init__(self) -> None:
        self.rows: Rows = {}
        self.row = self.column = 0
        self.covered_until: dict[int, int] = {}
        """By column: the last row of a cell that spans several."""


class _Tables(HTMLParser):
    """End tags may be missing, and tables may stand within tables."""

    def __init__(self) -> None:
        super().__init__()
        self.tables: list[Rows] = []
        self.open: list[_Cursor] = []
        self.cell: tuple[_Cursor, int, int] | None = None
        self.words: list[str] = []
        self.count = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "br":
            self.words.append("\v")
        if tag not in ("table", "tr", "td", "th"):
            return
        self.end_cell()
        if tag == "table":
            self.open.append(_Cursor())
            self.tables.append(self.open[-1].rows)
        elif self.open and tag == "tr":
            self.open[-1].row, self.open[-1].column = self.open[-1].row + 1, 0
        elif self.open:
            cursor, spans = (
                self.open[-1],
                {key: int(text) for key, text in attrs if text and text[:4].isdecimal() and len(text) < 5},
            )
            first = cursor.column + 1
            while cursor.covered_until.get(first, -1) >= cursor.row:
                first += 1
            cursor.column = first + max(spans.get("colspan", 1), 1) - 1
            if spans.get("rowspan", 1) > 1:
                last = cursor.row + spans["rowspan"] - 1
                cursor.covered_until |= dict.fromkeys(range(first, cursor.column + 1), last)
            self.cell = cursor, max(cursor.row, 1), first

    def handle_endtag(self, tag: str) -> None:
        if tag in ("table", "tr", "td", "th"):
            self.end_cell()
        if tag == "table" and self.open:
            self.open.pop()

    def handle_data(self, data: str) -> None:
        self.words.append(data)

    def close(self) -> None:
        super().close()
        self.end_cell()

    def end_cell(self) -> None:
        text = "\n".join(" ".join(line.split()) for line in "".join(self.words).split("\v")).strip()
        if self.cell and text:
            cursor, row, column = self.cell
            cursor.rows.setdefault(row, {})[column] = text
            self.count += 1
            if self.count > MOST_CELLS:
                raise TooLarge
        self.cell, self.words = None, []


def _xml_book(data: bytes) -> Book:
    book, codes = dict[str, Callable[[], Grid]](), dict[str | None, str]()
    sheet, row, count = Sheet(""), 0, 0
    for _, element in ElementTree.iterparse(io.BytesIO(data.lstrip())):
        if element.tag == _SS + "Style" and (style := element.find(_SS + "NumberFormat")) is not None:
            code = style.get(_SS + "Format", "")
            # Formats such as "General Number" are names, and no codes.
            codes[element.get(_SS + "ID")] = "0%" if code == "Percent" else code if "0" in code else ""
        elif element.tag == _SS + "Row":
            row, column = int(element.get(_SS + "Index", row + 1)), 0
            if element.get(_SS + "Hidden") == "1":
                sheet.hidden.add(row)
            for cell in element.iterfind(_SS + "Cell"):
                column = int(cell.get(_SS + "Index", column + 1))
                sheet.put(row, column, _xml_value(cell), Look(codes.get(cell.get(_SS + "StyleID"), "")))
                across, down = (int(cell.get(f"{_SS}Merge{way}", 0)) for way in ("Across", "Down"))
                if across or down:
                    sheet.merged.append([column, row, column + across, row + down])
                column, count = column + across, count + 1
            if count > MOST_CELLS:
                raise TooLarge
            row += int(element.get(_SS + "Span", 0))
            element.clear()
        elif element.tag == _SS + "Worksheet":
            sheet.name = element.get(_SS + "Name", f"Sheet{len(book) + 1}")
            book[sheet.name], sheet, row = sheet.grid, Sheet(""), 0
    return book


def _xml_value(cell: ElementTree.Element) -> Value | None:
    if (data := cell.find(_SS + "Data")) is None:
        return None
    kind, text = data.get(_SS + "Type"), "".join(data.itertext())
    if kind == "Number" and text.strip():
        return float(text)
    if kind == "Boolean":
        return "TRUE" if text.strip() == "1" else "FALSE"
    return dated(text) if kind == "DateTime" else error_cell(text) if kind == "Error" else text
