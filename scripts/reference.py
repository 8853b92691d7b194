"""Writes docs/reference/sheets.md again, from the schema and the layouts."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from fcms_xl.report.filling import LAYOUTS
from fcms_xl.tables.schema import MOST_ROWS, SETTING_ROWS, SETTINGS, TABLES, Column

REFERENCE = Path(__file__).parents[1] / "docs/reference/sheets.md"


def reference() -> str:
    return "\n".join(_lines()) + "\n"


def _lines() -> Iterator[str]:
    yield "# Sheets and columns\n\n<!-- Written by: python -m scripts.reference -->\n"
    yield "Names in **bold** are required. Every input sheet may also have a Notes column."
    yield "[Your data](data.md) says which other layouts and spellings are read.\n"
    for table in TABLES:
        yield f"## {table.title}\n"
        need = "Required" if table.required else "Optional"
        limit = "" if table is SETTINGS or table.most == MOST_ROWS else f", up to {table.most:,} rows"
        yield f"{need}{limit}. {table.help}\n"
        if table is SETTINGS:
            yield "The columns are Setting and Value. The defaults are: Present value No, Time limit 60, Gap tolerance"
            yield "0.01%, Solver Auto, and no added cost or cap.\n"
        yield from _table(*(("Setting", SETTING_ROWS) if table is SETTINGS else ("Column", table.columns)))
    yield "## Result sheets\n\n| Sheet | Filled by | Shows |\n|---|---|---|"
    for layout in LAYOUTS:
        yield f"| {layout.title} | {'every button' if layout is LAYOUTS[-1] else layout.button} | {layout.about} |"
    yield "\n## Named cells\n\nThese cells keep their place, so your own formulas can use them.\n"
    yield "| Name | Sheet | Cell |\n|---|---|---|"
    for layout in LAYOUTS:
        yield from (f"| `{name}` | {layout.title} | {cell} |" for name, cell in layout.names.items())


def _table(noun: str, columns: Iterable[Column]) -> Iterator[str]:
    yield f"| {noun} | Unit | Meaning |\n|---|---|---|"
    for column in columns:
        title = f"**{column.title}**" if column.required else column.title
        aliases = f" Also read as {' or '.join(column.aliases)}." if column.aliases else ""
        yield f"| {title} | {column.unit} | {column.help}{aliases} |"
    yield ""


if __name__ == "__main__":
    REFERENCE.write_text(reference(), "utf-8", newline="\n")
