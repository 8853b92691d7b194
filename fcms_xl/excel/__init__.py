"""The spreadsheet side: buttons, formulas, VBA and the add-in."""
