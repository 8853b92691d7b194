"""A shop that is small enough to price by hand. Its sheets are lists of rows such as "A,10,1"."""

from ..sheets import read_sheets

ROW = {
    "Parts": ["Part,Demand", "P,100", "Q,10"],
    "Machines": [
        "Machine,Operating cost,Width,Current cell,Relocation cost,Fixed",
        "A,1,2,West,100,",
        "B,1,2,West,200,",
        "C,1,2,East,300,",
        "D,1,2,East,400,",
    ],
    "Routes": ["Part,Step,Machine,Time", "P,1,A,1", "P,2,D,1", "Q,1,B,1", "Q,2,C,1"],
    "Cells": ["Cell,Max machines", "West,2", "East,2"],
    "Places": ["Place,X,Y,Current machine", "1,1,0,A", "2,3,0,B", "3,5,0,C", "4,7,0,D"],
    "Bays": ["Bay,X,Y,Length,Depth", "Row,0,0,8,2"],
    "Settings": ["Setting,Value", "Intercell move cost,10", "Time limit,30"],
}
"""Four machines fill one bay. Operations cost 220, and all 110 trips cross between the cells today."""
TODAY_TOTAL = 220 + 110 * 10
LAYOUTS = "Layout,Machine,Cell,X,Y,Bought"
SWAPPED = ["Swap,A,East,5,0,", "Swap,C,West,1,0,"]
"""A and C change places and cells, so that no trip crosses."""


def sheets(settings=(), **changes):
    """A keyword replaces a sheet, and None removes it. ``settings`` are further rows of Settings."""
    tables = ROW | changes
    tables["Settings"] = [*tables["Settings"], *settings]
    return {name.replace("_", " "): [row.split(",") for row in rows] for name, rows in tables.items() if rows}


def row_shop(settings=(), overrides=None, **changes):
    return read_sheets(sheets(settings, **changes), overrides)


def machines(**rows):
    """Return the Machines sheet with these machines' rows, after the name, replaced."""
    return [f"{row[0]},{rows[row[0]]}" if row[1] == "," and row[0] in rows else row for row in ROW["Machines"]]


def spots(design):
    return {row.machine: (row.cell, row.x) for row in design.floor.places if not row.bought}


def said(design):
    """Return the messages by their cells, but for the one that says that these trips are dear."""
    return {str(it.place): it.message for it in design.problems if "drives the answer" not in it.message}
