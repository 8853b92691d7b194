"""Importing into a workbook that the user has worked in: what an export gives is renewed, and what was typed stays."""
