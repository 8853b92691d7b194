"""Moved to vba/project.py."""

from ..vba.project import workbook_project as workbook_project
