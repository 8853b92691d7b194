"""The writer of new workbooks."""
