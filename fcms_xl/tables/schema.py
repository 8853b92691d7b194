"""The input sheets, declared once. The reader, the template and the reference in the docs all come from here."""

from __future__ import annotations

from dataclasses import replace

from ..core import plant
from ..core.present_value import MAX_YEARS
from .table import LARGEST_NUMBER as LARGEST_NUMBER
from .table import MOST_ROWS as MOST_ROWS
from .table import NOTES as NOTES
from .table import SWITCH
from .table import Column as Column
from .table import Table as Table

LONGEST_NAME = 255
MOST_COPIES = 1000
"""Of one machine."""
MOST_COPIES_IN_ALL = 20_000
MOST_ALTERNATIVES = 200
"""Of one step."""
LAST_YEAR = 2999


def _name(title: str, help: str, *aliases: str, required: bool = True) -> Column:
    return Column(title, "name", "name", help, required, aliases=aliases)


def _rate(title: str, help: str) -> Column:
    return Column(title, "rate", "% a year", help, least=-1, above=True, most=100)


def _switch(title: str, help: str) -> Column:
    return Column(title, "choice", "Yes or No", help, choices=SWITCH, added=True)


def _position(title: str, help: str) -> Column:
    return Column(title, "number", "distance", help, least=-1e9, most=1e9, added=True)


def _variability(title: str, help: str) -> Column:
    return Column(title, "number", "ratio", help, most=10, added=True)


_DAYS = "working days"
_PART = _name("Part", "A part from the Parts sheet.")
_ROUTE = _name("Route", "One of that part's routes. Not needed if it has only one.", "Alternative route", "Routing",
               required=False)  # fmt: skip
_MACHINE = _name("Machine", "A machine from the Machines sheet.")
_TOOL = _name("Tool", "The tool type.")
_PER_TIME = "money per time unit"

TERMS = (
    Column("Planning horizon", "whole", "years", "How many years the design runs.", least=1, most=MAX_YEARS),
    _rate("Annual cost increase", "How fast yearly costs grow."),
    _rate("Real interest rate", "The rate at which later years are discounted."),
)
SETTING_GROUPS = {
    "Costs": (
        Column("Present value", "choice", "Yes or No", "Yes discounts yearly costs over the horizon, and needs the "
               "next three settings. No counts one undiscounted year.", choices=SWITCH),
        *TERMS,
        Column("Intercell move cost", "number", "money per trip", "Of one trip to another cell. A trip carries one "
               "unit, or the part's Units per move."),
        Column("Intracell move cost", "number", "money per trip", "Of one trip within a cell."),
    ),
    "Energy and carbon": (
        Column("Energy price", "number", "money per kWh", "Needs Energy use on the Machines sheet."),
        Column("Emission factor", "number", "kg CO2e per kWh", "Turns energy into emissions."),
        Column("Carbon price", "number", "money per tonne", "Charged on the emissions."),
        Column("Carbon cap", "number", "tonnes a year", "The most that the plant may emit. Blank: no cap.", limit=True),
    ),
    "Search": (
        Column("Time limit", "number", "seconds", "For all stages of one solve together.", above=True, most=1e6),
        Column("Gap tolerance", "rate", "%", "Optimal means proven to be within this of the cheapest design.", most=1),
        Column("Solver", "choice", "Auto, CBC or HiGHS", "Auto gives small plants to CBC, and the rest to HiGHS.",
               choices=("Auto", "CBC", "HiGHS")),
    ),
    "Shop": (
        _switch("Alternative machines", "Yes: a step may run on any one of several machines. Give them the same "
                "Step in Routes, or list them in one Machine cell. Blank: No."),
        _switch("Use groups", "Yes: a step on a machine may run on any machine of its Group, in the same time. "
                "Blank: No."),
        _switch("Split demand", "Yes: a part may follow several routes or machines, in any shares. Blank: No."),
        Column("Place extra machines", "choice", "Beside or Anywhere", "Beside: a bought copy joins an owned one, "
               "and does not count toward the cell's size. Anywhere: it may go to any cell, and counts. Blank: Beside.",
               choices=("Beside", "Anywhere"), added=True),
        Column("Number of families", "whole", "families", "How many families to find. Blank: the number that groups "
               "best.", least=1, most=500, added=True),
        Column("Max relocations", "whole", "copies", "The most machines that may change their cell or their "
               "place. Blank: no limit.", limit=True, added=True),
        Column("Currency", "text", "symbol or code", "Shown with all money, such as EUR.", added=True),
        Column("Time unit", "text", "word", "What the times and capacities are in: seconds, minutes or hours. "
               "Times are never converted.", added=True),
        Column("Distance unit", "choice", "m, cm, mm, ft or in", "Of all widths, bays and places, for the drawing. "
               "Blank: guessed from the widths.", choices=("m", "cm", "mm", "ft", "in"), added=True),
        _switch("Keep cells together", "Yes: on the floor, no machine of another cell stands within the rectangle "
                "around a cell. Blank: Yes with Bays, No with Places."),
    ),
    "Lead time": (
        Column("Max load", "rate", "%", "The most work that a station may get, as a share of its Capacity less "
               "Downtime. Queues grow fast above 85%. Blank: 100%.", above=True, most=1, added=True),
        Column("Max lead time", "number", _DAYS, "The longest that the mean lead time may be, in any year. Blank: no "
               "limit.", above=True, most=1e6, limit=True, added=True),
        Column("Holding rate", "rate", "% a year", "Charged on the Unit value of the work in progress. Blank: 0.",
               most=10, added=True),
        Column("Working days", "number", "days a year", "In which a copy works through its Capacity. Blank: 250.",
               least=1, most=366, added=True),
        _variability("Order variability", "Of the time between a part's lots: 0 is like clockwork, 1 is at random. "
                     "Blank: 1."),
        _variability("Time variability", "Of a lot's time on a machine: its standard deviation over its mean. Blank: "
                     "0.5."),
        Column("Intercell move time", "number", _DAYS, "Of one move to another cell, or to or from a shared machine.",
               most=1e4, added=True),
        Column("Intracell move time", "number", _DAYS, "Of one move within a cell.", most=1e4, added=True),
        _switch("Overlap in a cell", "Yes: within a cell, pieces go ahead to the next station while their lot is "
                "still running. Blank: No."),
        Column("Operator capacity", "number", "time units a year", "How long one person works. Gives each cell's "
               "crew.", above=True, added=True),
    ),
    "Floor": (
        Column("Travel cost", "number", "money per trip and distance", "The price of one trip over one unit of "
               "distance. It comes on top of the move costs. Blank: 0.", added=True),
    ),
}  # fmt: skip
"""The usual ones come first."""
SETTING_ROWS = tuple(column for group in SETTING_GROUPS.values() for column in group)
DEMAND_FACTOR = Column("Demand factor", "number", "factor", "Multiplies demand: 1.2 is 20% more.", most=1e6)

SETTINGS = Table("Settings", None, "How costs are counted, and how long to search. A blank value keeps its default.", (
    _name("Setting", "The setting's name.", "Parameter"),
    Column("Value", "any", "", "Its value.", True),
), most=1000)  # fmt: skip
PARTS = Table("Parts", plant.Part, "What the plant makes: one row for each part.", (
    _name("Part", "The part's name or number."),
    Column("Demand", "number", "units a year", "How many are made.", True, aliases=("Annual demand",)),
    Column("Lot size", "number", "units", "How many are made after each setup. Needed if the part has a Setup.",
           above=True, added=True),
    Column("Units per move", "number", "units", "How many travel together on one trip. Blank: 1.", above=True,
           added=True),
    replace(_name("Current route", "The route in use today. Blank: its cheapest.", required=False), added=True),
    Column("Unit value", "number", "money per unit", "What one unit ties up while it is in the shop. For the Holding "
           "rate.", added=True),
), required=True, declares="part", most=100_000)  # fmt: skip
MACHINES = Table("Machines", plant.Machine, "One row for each machine. Use one time unit here and in Routes.", (
    _name("Machine", "The machine's name."),
    Column("Capacity", "number", "time units a year", "How long one copy can run. Given the Time unit, you may type "
           "3600 h or 2 shifts. Blank: no limit.", limit=True),
    Column("Operating cost", "number", _PER_TIME, "For every part that has no cost of its own in Operating costs."),
    Column("Maintenance cost", "number", _PER_TIME, "Paid on its running time."),
    Column("Energy use", "number", "kWh per time unit", "Drawn while it runs."),
    Column("Purchase cost", "number", "money per copy", "Of one extra copy, paid once."),
    Column("Max extra", "whole", "copies", "How many copies may be bought. Each adds the Capacity. The setting Place "
           "extra machines says where they stand. Blank: none.", most=10_000),
    Column("Count", "whole", "copies", "How many identical copies there are. They may stand in different cells. "
           "Blank: 1.", least=1, most=MOST_COPIES, added=True),
    _switch("Shared", "Yes: it serves all cells and stands in none, like a furnace or inspection. Blank: No."),
    Column("Current cell", "name", "name", "Where it stands today: one name for all copies, or a list with one for "
           "each. It may be an old department that is not on the Cells sheet.", added=True, several=True),
    Column("Relocation cost", "number", "money per copy", "Paid once for each copy that changes its cell or its "
           "place. Blank: 0.", added=True),
    Column("Downtime", "rate", "%", "The share of its Capacity that is lost to failures. Blank: 0.", most=1,
           added=True),
    Column("Repair time", "number", "time units", "The mean time of one repair. Blank: the Downtime slows the machine "
           "evenly.", added=True),
    _variability("Time variability", "Of a lot's time on this machine. Blank: as on the Settings sheet."),
    Column("Attendance", "rate", "%", "The share of its run time that takes an operator. A setup always takes one. "
           "Blank: 100%.", most=10, added=True),
    Column("Width", "number", "distance", "Of its footprint along the aisle, with its clearance.", above=True,
           most=1e9, added=True),
    Column("Depth", "number", "distance", "Of its footprint, away from the aisle. Blank: that of its bay.", above=True,
           most=1e9, added=True),
    Column("Group", "text", "name", "Machines that can do each other's work. It counts only with the setting Use "
           "groups.", added=True),
    _switch("Fixed", "Yes: no copy leaves its Current cell, or the place where it stands today. Blank: No."),
), required=True, declares="machine", most=2000)  # fmt: skip
ROUTES = Table("Routes", plant.Operation, "The ways to make each part: one row for each operation of each route.", (
    _PART,
    _name("Route", "The route's name. Each part takes one of its routes. Without names, it has one route, named 1.",
          *_ROUTE.aliases, required=False),
    Column("Step", "number", "order", "The operation's place in the route: on every row or on none. With steps, a "
           "route may return to a machine.", aliases=("Sequence",)),
    replace(_MACHINE, help="A machine from the Machines sheet. With Alternative machines, it may be a list such as "
            "VMC 1, VMC 2.", several=True),
    Column("Time", "number", "time units per unit", "How long one unit is on the machine: on every row or on none.",
           aliases=("Processing time",)),
    Column("Setup", "number", "time units per lot", "How long the machine is set up for each lot. Needs the part's "
           "Lot size.", added=True),
    Column("Wait", "number", _DAYS, "After the step, on no machine: for cooling, or at a supplier.", most=1e4,
           added=True),
), required=True, across="machine", inside="time", fills=("part", "route"))  # fmt: skip
OPERATING_COSTS = Table("Operating costs", plant.OperatingCost,
                        "What it costs to run a part on a machine. It overrides the machine's own Operating cost.", (
    _PART,
    _MACHINE,
    Column("Cost", "number", _PER_TIME, "Multiplied by time and demand.", True, aliases=("Operating cost",)),
), across="machine", inside="cost", fills=("part",))  # fmt: skip
TOOL_USE = Table("Tool use", plant.ToolUse, "The tools that each route needs on each machine.", (
    _PART,
    _ROUTE,
    _MACHINE,
    _TOOL,
    Column("Quantity", "number", "tools", "How many, whatever the demand.", True, aliases=("Qty",)),
), across="tool", inside="quantity", fills=("part", "route", "machine"))  # fmt: skip
TOOL_COSTS = Table("Tool costs", plant.ToolCost, "What one tool costs on a machine. Each pair in use needs a cost.", (
    _MACHINE,
    _TOOL,
    Column("Cost", "number", "money per tool", "Paid once.", True, aliases=("Tool cost",)),
), across="tool", inside="cost", fills=("machine",))  # fmt: skip
CELLS = Table("Cells", plant.Cell, "One row for each cell. A blank minimum is 0; a blank maximum is no limit. "
              "With no cell listed, Solve makes one of each family.", (
    _name("Cell", "The cell's name."),
    Column("Min machines", "whole", "machines", "The fewest it may hold.", most=1e6),
    Column("Max machines", "whole", "machines", "The most it may hold.", limit=True),
    Column("Min employees", "whole", "employees", "The fewest it needs.", most=1e6),
    Column("Max employees", "whole", "employees", "The most it can take.", limit=True),
), declares="cell", most=500)  # fmt: skip
EMPLOYEES = Table("Employees", plant.Employee, "One row for each employee.", (
    _name("Employee", "The employee's name."),
    Column("Max cells", "whole", "cells", "How many cells they can look after. Blank: no limit.", limit=True),
), declares="employee", most=10_000)  # fmt: skip
EMPLOYEE_COSTS = Table("Employee costs", plant.EmployeeCost,
                       "What it costs to put an employee in a cell. Without a cost, they cannot work there.", (
    _name("Employee", "An employee from the Employees sheet."),
    _name("Cell", "A cell from the Cells sheet."),
    Column("Cost", "number", "money", "Paid once.", True, aliases=("Employee cost",)),
), across="cell", inside="cost", fills=("employee",))  # fmt: skip
RULES = Table("Rules", plant.Rule, "Require or forbid one of: Part + Route, Machine + Cell, Employee + Cell.", (
    Column("Rule", "choice", "Require or Forbid", "What to do with the pair.", True, choices=("Require", "Forbid")),
    _name("Part", "With Route.", required=False),
    _name("Route", "With Part.", required=False),
    _name("Machine", "With Cell.", required=False),
    _name("Employee", "With Cell.", required=False),
    _name("Cell", "With Machine or Employee.", required=False),
    _position("X", "With Require, a Machine and Y: one copy stands here. The Cell may then be blank."),
    _position("Y", "With X. In a hall, the two give the middle of the machine's front, on the front of a bay."),
))  # fmt: skip
SCENARIOS = Table("Scenarios", plant.Change, "What-ifs for Compare. Rows with the same name make one scenario.", (
    _name("Scenario", "The scenario's name."),
    _name("Change", "A setting, a numeric column of Parts or Machines, Wait, or Demand factor, Setup factor, Lot "
          "size factor or Layout."),
    _name("Item", "The part or machine. Blank for a setting, or for a factor on all.", required=False),
    Column("Value", "any", "", "The new value. Blank lifts a limit, such as a Capacity.", True),
), fills=("scenario",))  # fmt: skip
DEMAND_BY_YEAR = Table("Demand by year", plant.YearDemand,
                       "How demand changes. A year without a figure repeats the one before. Needs Present value.", (
    _PART,
    Column("Year", "whole", "year", "1, 2, 3 and so on, or calendar years, of which the earliest is year 1.", True,
           least=1, most=LAST_YEAR),
    Column("Demand", "number", "units a year", "How many are made from that year on.", True),
), across="year", inside="demand", fills=("part",), added=True)  # fmt: skip
PLACES = Table("Places", plant.FloorPlace, "The floor: one row for each place that has room for one machine.", (
    _name("Place", "The place's name."),
    Column("X", "number", "distance", "Its position along the floor.", True, least=-1e9, most=1e9),
    Column("Y", "number", "distance", "Its position across the floor.", True, least=-1e9, most=1e9),
    _name("Cell", "Keeps the place for that cell's machines. Blank: for any machine.", required=False),
    replace(_name("Current machine", "The machine that stands there today.", required=False), names="machine"),
), declares="place", most=5000, added=True, kept_as="floor_places")  # fmt: skip
BAYS = Table("Bays", plant.Bay, "The hall, to scale: one row for each strip of floor along an aisle.", (
    _name("Bay", "The bay's name."),
    Column("X", "number", "distance", "Where its front begins, along the aisle.", True, least=-1e9, most=1e9),
    Column("Y", "number", "distance", "Where its front lies, across the hall.", True, least=-1e9, most=1e9),
    Column("Length", "number", "distance", "Along the aisle, toward larger X.", True, above=True, most=1e9),
    Column("Depth", "number", "distance", "From its front toward larger Y; if negative, toward smaller Y.", True,
           least=-1e9, most=1e9),
), declares="bay", most=1000, added=True)  # fmt: skip
LAYOUTS = Table("Layouts", plant.LayoutRow, "Your own layouts, for Evaluate: one row for each copy of a machine. A "
                "machine with no row stays as it is today.", (
    _name("Layout", "The layout's name. Rows with the same name make one layout."),
    _name("Machine", "A machine from the Machines sheet. If it has rows, it needs one for each of its copies."),
    replace(_name("Cell", "Any name, also one that is not on the Cells sheet. Blank for a shared machine.",
                  required=False), names="any cell"),
    replace(_position("X", "The middle of the copy's front, on the front of a bay, or the position of a place. "
                      "Blank: the floor search places it."), added=False),
    replace(_position("Y", "With X."), added=False),
    replace(_switch("Bought", "Yes for a copy beyond the machine's Count. Blank: No."), added=False),
), fills=("layout",), most=100_000, added=True)  # fmt: skip

TABLES = (
    SETTINGS, PARTS, MACHINES, ROUTES, OPERATING_COSTS, TOOL_USE, TOOL_COSTS,
    CELLS, EMPLOYEES, EMPLOYEE_COSTS, RULES, DEMAND_BY_YEAR, PLACES, BAYS, LAYOUTS, SCENARIOS,
)  # fmt: skip
HOME = {table.declares: table for table in (PARTS, MACHINES, CELLS, EMPLOYEES)}
"""The sheet that introduces each kind of name that other sheets use."""
MARK = "fcms-xl"
"""How cell A1 ends on the sheets that we write and that are not input."""
