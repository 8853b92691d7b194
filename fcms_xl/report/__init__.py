"""From a Design to result tables, workbooks, text and JSON."""
