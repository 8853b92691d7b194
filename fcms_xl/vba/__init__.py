"""The macros of a workbook and of the add-in, and how they are built into one."""
