"""What programs written for formats 1 and 2 rely on. Names may be added after these, but none may go or move."""

import dataclasses
import inspect
import json
import pickle

import pytest

import fcms_xl
from fcms_xl import business, design, families, floor, plant, problems
from fcms_xl.cli.arguments import parse

from .sheets import PAPER_TOTAL, save_csv, tiny

FIELDS = {
    plant.Plant: "settings parts machines routes operating_costs tool_use tool_costs cells employees employee_costs "
    "rules scenarios warnings places scenario_errors",
    plant.Settings: "present_value planning_horizon annual_cost_increase real_interest_rate intercell_move_cost "
    "intracell_move_cost energy_price emission_factor carbon_price carbon_cap time_limit gap_tolerance solver notes",
    plant.Part: "part demand notes",
    plant.Machine: "machine capacity operating_cost maintenance_cost energy_use purchase_cost max_extra notes",
    plant.Operation: "part route step machine time notes",
    plant.OperatingCost: "part machine cost notes",
    plant.ToolUse: "part route machine tool quantity notes",
    plant.ToolCost: "machine tool cost notes",
    plant.Cell: "cell min_machines max_machines min_employees max_employees notes",
    plant.Employee: "employee max_cells notes",
    plant.EmployeeCost: "employee cell cost notes",
    plant.Rule: "rule part route machine employee cell notes",
    plant.Change: "scenario change item value notes",
    design.Design: "status problems routes machines employees extra_machines costs parts loads flows emissions bound "
    "traffic_status solver stopped sensitivity seconds",
    design.PartResult: "part route path demand family operation tools other intercell intracell",
    design.WhatIf: "status total_cost change route",
    design.RouteEffect: "part route without",
    design.MachineEffect: "machine without parts_lost more_capacity",
    design.Sensitivity: "routes machines",
    problems.Problem: "message place severity fix",
    problems.Place: "sheet cell",
}
SECOND_FIELDS = {
    plant.Plant: "demand_by_year floor_places",
    plant.Settings: "alternative_machines split_demand place_extra_machines number_of_families max_relocations",
    plant.Part: "lot_size units_per_move current_route",
    plant.Machine: "count shared current_cell relocation_cost",
    plant.Operation: "setup alternatives",
    plant.YearDemand: "part year demand notes",
    plant.FloorPlace: "place x y cell current_machine notes",
    design.Design: "plans stations purchases relocations trips running_costs cells_are_families today business_case "
    "stages floor",
    design.Stop: "machine cell",
    design.Plan: "part route share steps",
    design.Station: "machine cell count load bought setup_load peak_year",
    design.Purchase: "machine cell year count",
    design.Relocation: "machine source target count",
    business.CashFlow: "year amount discounted running",
    business.BusinessCase: "investment saving payback_years irr cash_flows least_saving",
    business.Stage: "most total_cost saving relocations proven",
    floor.Placed: "place machine cell x y bought pinned source travel",
    floor.FloorPlan: "places travel proven today_places today_travel warnings",
    families.Families: "status problems grouping_efficacy machines families by_count seconds",
    problems.Problem: "more_fixes",
}
"""What format 2 added."""
FUNCTIONS = {
    "read": "path settings encoding",
    "import_routings": "export book columns sheet encoding",
    "find_families": "plant progress",
    "with_grid_of_places": "plant size spacing",
    "from_frames": "frames settings",
    "solve": "plant sensitivity executor progress",
    "compare": "plant executor progress",
    "to_frames": "plant result",
    "write": "path plant result",
    "export": "plant path",
    "present_value": "cost increase interest years",
    "present_value_factor": "increase interest years",
    "cost_in_year": "cost increase year",
}
FRAMES = {
    "Summary": "Item|Value|Remark",
    "Costs": "Cost element|Cost|Share",
    "Chosen routes": "Part|Route|Machines|Family|Demand|Operation|Tools|Moves and other|Total|Intercell traffic",
    "Cell layout": "Cell|Machines|Employees|Number of machines|Parts in family|Employee cost",
    "Machine load": "Machine|Utilisation|Load|Capacity|Spare|Extra copies|Cell",
    "Present value": "Year|Cost in that year|Discount factor|Present value",
    "Matrix": "Part|Route|Family|M1|M3|M2|M4|M5",
    "Traffic": "From \\ to|All other cells|C1|C2",
    "Sensitivity": "Part|Rise in cost|Rise|Total cost|Route forbidden|Route instead|Result",
    "Resilience": "Machine|Rise in cost without it|Total cost without it|Result|What could not be made|"
    "Saving with 10% more capacity|Result of the saving",
    "Problems": "Severity|Sheet|Cell|What is wrong, and what to do",
    "Comparison": "Scenario|Base|One year|Demand up 20%|M4 breaks down",
    "Differences": "Scenario|What|Item|In the base|In the scenario",
}
ANSWER = {
    "status": "optimal",
    "total_cost": pytest.approx(PAPER_TOTAL),
    "bound": pytest.approx(PAPER_TOTAL),
    "gap": pytest.approx(0),
    "costs": pytest.approx({"operation": PAPER_TOTAL - 7464, "tools": 1364, "employees": 6100}),
    "routes": {"P1": "R2", "P2": "R3", "P3": "R2", "P4": "R1", "P5": "R3"},
    "machines": {"M1": "C1", "M2": "C2", "M3": "C1", "M4": "C2", "M5": "C2"},
    "employees": {"C1": ["E1"], "C2": ["E3"]},
    "extra_machines": {},
    "intercell_traffic": 65,
    "traffic_status": "optimal",
    "intracell_traffic": 170,
    "grouping_efficacy": pytest.approx(10 / 17),
    "emissions": 0,
    "loads": {"M1": 150, "M2": 400, "M3": 110, "M4": 410, "M5": 620},
    "stopped": "finished",
}


def begins_with(names, released):
    return list(names)[: len(released)] == released


@pytest.mark.parametrize("kind", FIELDS, ids=lambda kind: kind.__name__)
def test_fields_keep_their_order_and_new_ones_have_defaults(kind):
    released = FIELDS[kind].split()
    assert begins_with(inspect.signature(kind).parameters, released)
    inspect.signature(kind).bind(*released)


@pytest.mark.parametrize("kind", SECOND_FIELDS, ids=lambda kind: kind.__name__)
def test_the_fields_of_format_2_keep_their_order_too(kind):
    released = f"{FIELDS.get(kind, '')} {SECOND_FIELDS[kind]}".split()
    assert begins_with(inspect.signature(kind).parameters, released)
    inspect.signature(kind).bind(*released)


def test_the_formulas_module_keeps_its_name_and_so_does_its_function():
    from fcms_xl.present_value import present_value

    assert fcms_xl.present_value is present_value


@pytest.mark.parametrize("name", FUNCTIONS)
def test_functions_keep_their_arguments(name):
    released, signature = FUNCTIONS[name].split(), inspect.signature(getattr(fcms_xl, name))
    assert begins_with(signature.parameters, released)
    signature.bind(**dict.fromkeys(released))


def test_the_other_names():
    assert {*FUNCTIONS, "Design", "FcmsError", "InvalidInput", "Plant", "Problem", "__version__"} <= {*fcms_xl.__all__}
    assert issubclass(fcms_xl.InvalidInput, fcms_xl.FcmsError)


@pytest.mark.parametrize(
    "line",
    ["new b.xlsm --empty --grid", "new b.xlsm --example paper", "new b.xlsm --example factory",
     "solve p -o r.xlsx --json --sensitivity --set a=b --set c=d", "solve p --output r.xlsm",
     "check p --json --set a=b", "compare p -o r.xlsx --json --set a=b", "export p m.lp --set a=b", "install",
     "uninstall", "doctor", "button solve folder", "new b.xlsm --example shop",
     "import e.csv -o b.xlsm --column a=b --sheet s --encoding cp850", "families p -o r.html -o r.xlsx --json",
     "places p --size 4x6 --spacing 5 -o b.xlsm --set a=b --encoding cp850"],
)  # fmt: skip
def test_command_lines(line):
    assert callable(parse(line.split()).command)


def test_the_json_of_solve(command, template):
    answer = json.loads(command("solve", template, "--json", "--sensitivity")[1])
    assert {key: answer[key] for key in ANSWER} == ANSWER
    assert (answer["families"]["P5"], answer["problems"], isinstance(answer["solver"], str)) == ("C1", [], True)
    assert answer["sensitivity"][0] == answer["sensitivity"][0] | {
        "part": "P1", "route": "R2", "status": "optimal", "total_cost": pytest.approx(140_992.195),
        "change": pytest.approx(3529.707), "exact": True, "route_instead": "R3",
    }  # fmt: skip
    assert answer["resilience"][0] == answer["resilience"][0] | {
        "machine": "M1", "status": "infeasible", "total_cost": None, "change": None, "exact": True,
        "parts_lost": ["P3"], "more_capacity": None,
    }  # fmt: skip


def test_the_json_of_compare_and_check(command, template, tmp_path):
    base, *_, breakdown = json.loads(command("compare", template, "--json")[1])["scenarios"]
    assert {key: base[key] for key in ("name", *ANSWER)} == {"name": "Base"} | ANSWER
    assert list(breakdown["differences"][0]) == ["what", "item", "base", "changed"]
    assert json.loads(command("check", template, "--json")[1]) == {"status": "valid", "problems": []}
    [problem] = json.loads(
        command("check", save_csv(tiny(Parts=["Part,Demand", "P,x", "Q,1"]), tmp_path), "--json")[1]
    )["problems"]
    assert (problem["severity"], problem["sheet"], problem["cell"], "x" in problem["message"]) == (
        "error",
        "Parts",
        "B2",
        True,
    )


def test_a_design_and_its_frames(template):
    read = fcms_xl.read(template)
    solved = pickle.loads(pickle.dumps(fcms_xl.solve(read, sensitivity=True)))
    assert {key: getattr(solved, key) for key in ANSWER} == ANSWER
    assert (solved.found, read.rate("P1", "M2"), read.stepped, read.open_routes["P3"]) == (
        True,
        26,
        False,
        ["R1", "R2"],
    )
    frames = fcms_xl.to_frames(read, solved) | fcms_xl.to_frames(read, fcms_xl.compare(read))
    assert [name for name, columns in FRAMES.items() if not begins_with(frames[name], columns.split("|"))] == []


def test_a_plant_built_by_position_and_changed_solves():
    parts, machines = (plant.Part("P", 10, "note"),), (plant.Machine("A", 100, 2, None, None, None, None, "note"),)
    routes, cells = (plant.Operation("P", "R", None, "A", 3, "note"),), (plant.Cell("C"),)
    built = fcms_xl.Plant(plant.Settings(), parts, machines, routes, (), (), (), cells)
    assert fcms_xl.solve(built).total_cost == 60
    assert fcms_xl.solve(dataclasses.replace(built, parts=(parts[0]._replace(demand=20),))).total_cost == 120
