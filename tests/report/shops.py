"""A small shop with a design made by hand, so that each figure on its sheets can be worked out by hand too."""

from dataclasses import replace

from fcms_xl.business.case import business_case
from fcms_xl.core.costing import cost_design
from fcms_xl.core.design import Plan, Stop

from ..sheets import read_sheets

SHEETS = {
    "Settings": [
        ["Setting", "Value"], ["Present value", "Yes"], ["Planning horizon", 3], ["Annual cost increase", "0%"],
        ["Real interest rate", "25%"], ["Intercell move cost", 50], ["Alternative machines", "Yes"],
        ["Split demand", "Yes"],
    ],
    "Parts": [["Part", "Demand", "Lot size", "Units per move"], ["Pin", 100, 10, 5], ["Hub", 40, None, None]],
    "Machines": [
        ["Machine", "Capacity", "Operating cost", "Count", "Shared", "Purchase cost", "Max extra", "Current cell",
         "Relocation cost"],
        ["Lathe", 400, 1, 3, None, None, None, "East, West, West", 70],
        ["Mill", 200, 2, None, None, 1000, 1, "West", None],
        ["Drill", None, 1, None, None, None, None, "East", None],
        ["Oven", 150, 1, None, "Yes", None, None, None, None],
    ],
    "Routes": [
        ["Part", "Step", "Machine", "Time", "Setup"], ["Pin", 10, "Lathe", 3, 10], ["Pin", 20, "Oven", 1, None],
        ["Pin", 30, "Drill, Mill", 1, None], ["Hub", 10, "Lathe", 2, None], ["Hub", 20, "Mill", 4, None],
    ],
    "Cells": [["Cell"], ["East"], ["West"]],
    "Demand by year": [["Part", "Year", "Demand"], ["Hub", 2030, 40], ["Hub", 2032, 70]],
}  # fmt: skip
SHOP = read_sheets(SHEETS)
EAST, WEST = Stop("Lathe", "East"), Stop("Lathe", "West")
MILL, DRILL, OVEN = Stop("Mill", "West"), Stop("Drill", "East"), Stop("Oven", None)


def _design(lathes_in_east, share):
    plans = [Plan("Pin", "1", share, (EAST, OVEN, DRILL)), Plan("Pin", "1", 1 - share, (EAST, OVEN, MILL))]
    owned = {EAST: lathes_in_east, WEST: 3 - lathes_in_east, MILL: 1, DRILL: 1, OVEN: 1}
    return cost_design(SHOP, [*plans, Plan("Hub", "1", 1, (WEST, MILL))], owned, {"East": [], "West": []})


_TODAY, _NEW = (replace(it, status="optimal", bound=it.total_cost) for it in (_design(1, 0.625), _design(2, 0.75)))
DESIGN = replace(_NEW, today=_TODAY, business_case=business_case(SHOP, _TODAY, _NEW))
