"""The hints that Excel shows beside a selected cell."""

from fcms_xl.tables.schema import SETTING_ROWS, TABLES


def test_each_hint_fits_excels_box_and_ends_its_sentence():
    columns = [*SETTING_ROWS, *(column for table in TABLES for column in table.all_columns)]
    assert [column.title for column in columns if len(column.help) > 255 or not column.help.endswith(".")] == []
