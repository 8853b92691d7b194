"""A shop with a today that is small enough to work out by hand."""

from ..sheets import read_sheets

PRESENT_VALUE = ["Present value,Yes", "Planning horizon,3", "Annual cost increase,0", "Real interest rate,10%"]
FACTOR = 1 / 1.1 + 1 / 1.1**2 + 1 / 1.1**3
MACHINES = "Machine,Operating cost,Current cell,Relocation cost,Capacity,Max extra,Purchase cost"


def crossed(*settings, **changes):
    """P goes from A to B and Q from C to D, and today both cross from X to Y at 1 a unit. Running costs 320 a year.

    Moving A saves 100 a year for 50, and moving D 60 a year for 70. A keyword replaces a sheet, as for ``tiny``.
    """
    sheets = {
        "Settings": ["Setting,Value", "Intercell move cost,1", "Gap tolerance,0", *PRESENT_VALUE, *settings],
        "Parts": ["Part,Demand", "P,100", "Q,60"],
        "Machines": [MACHINES, "A,1,X,50", "B,1,Y,90", "C,1,X,80", "D,1,Y,70"],
        "Routes": ["Part,Route,Step,Machine,Time", "P,a,1,A,1", "P,a,2,B,1", "Q,a,1,C,1", "Q,a,2,D,1"],
        "Cells": ["Cell,Min machines,Max machines", "X,1,3", "Y,1,3"],
    } | changes
    return read_sheets({name.replace("_", " "): [row.split(",") for row in rows] for name, rows in sheets.items()})
