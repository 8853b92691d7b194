"""Writes workbook_template.xlsm again, after a change to the schema, the layout or the VBA."""

from pathlib import Path

from fcms_xl.cli import main

TEMPLATE = Path(__file__).parents[1] / "workbook_template.xlsm"

if __name__ == "__main__":
    TEMPLATE.unlink(missing_ok=True)
    raise SystemExit(main(["new", str(TEMPLATE)]))
