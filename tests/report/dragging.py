"""What a user does in the section "Try your own layout". Positions are in the units of the floor."""

from typing import NamedTuple

from fcms_xl.core.run import Run
from fcms_xl.report.html import write_report

ZERO_WIDTH_SPACE = "\u200b"


class Figures(NamedTuple):
    travel: float
    relocation: float


class Row(NamedTuple):
    layout: str
    machine: str
    cell: str | None
    x: float
    y: float
    bought: bool


def open_editor(browser, file, plant, design, noise, **options):
    """Write the page and open it. Errors, messages of the console and requests are added to the list ``noise``."""
    write_report(file, Run(plant, design), "plant.xlsm")
    page = browser.new_page(**{"viewport": {"width": 1366, "height": 1000}, "locale": "en-US", **options})
    page.set_default_timeout(120_000)
    page.on("console", lambda message: noise.append(message.text))
    page.on("pageerror", lambda error: noise.append(error.stack))
    page.on("request", lambda request: request.url == file.as_uri() or noise.append(request.url))
    page.goto(file.as_uri())
    return page


def machine(page, name, copy=0):
    """Return the drawn copy of a machine. Copies count in the order of the design's floor, the bought ones last."""
    find = """([name, copy]) => {
        const { data, drawing } = layoutEditor;
        return drawing.copies.filter((_, number) => machineOf(data, number).name === name)[copy];
    }"""
    return page.evaluate_handle(find, [name, copy]).as_element()


def grip(page, name, x, y, copy=0):
    """Return the two points of the window between which a pointer takes the middle of a copy's front to (x, y)."""
    find = """(element, target) => {
        const { drawing, ground, layout } = layoutEditor;
        element.scrollIntoView({ block: "center", inline: "center" });
        const copy = drawing.copies.indexOf(element);
        const onFront = (ground.bays ?? []).map((_, bay) => ground.spotIn(bay, copy, target.x));
        const there = onFront.find((spot) => samePoint(spot, target));
        const corner = drawing.svg.getBoundingClientRect();
        const ends = [middleOf(layout[copy].spot.area), there ? middleOf(there.area) : target];
        return ends.map((point) => drawing.view.toPixels(point)).map(({ x, y }) => [corner.x + x, corner.y + y]);
    }"""
    return machine(page, name, copy).evaluate(find, {"x": x, "y": y})


def drag(page, name, x, y, copy=0, *, drop=True):
    """Drag a copy with the mouse. It snaps as it would for a user, so read from the rows where it has landed."""
    start, end = grip(page, name, x, y, copy)
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    if drop:
        page.mouse.up()


def press(page, name, *keys, copy=0):
    machine(page, name, copy).focus()
    for key in keys:
        page.keyboard.press(key)


def choose_cell(page, name, cell, copy=0):
    machine(page, name, copy).focus()
    page.select_option("#editor-cell", label=cell)


def figures(page):
    """Return the figures of the user's layout, before they are rounded."""
    return Figures(*(float(page.get_attribute(f"#editor-{name} b", "data-exact")) for name in Figures._fields))


def rows_text(page, layout=None):
    """Click the button, and return the text that the user would paste."""
    if layout is not None:
        page.fill("#editor-name", layout)
    page.click("#editor-copy")
    return page.input_value("#editor-rows")


def rows(page, layout=None):
    """Return the rows for the Layouts sheet, as they read after pasting."""
    found = []
    for line in rows_text(page, layout).replace(ZERO_WIDTH_SPACE, "").splitlines():
        name, machine_name, cell, x, y, bought = line.split("\t")
        assert bought in ("Yes", "")
        found.append(Row(name, machine_name, cell or None, float(x), float(y), bought == "Yes"))
    return found


def position(page, name, copy=0):
    """Return the cell, X and Y that the rows give to a copy."""
    row = [row for row in rows(page) if row.machine == name][copy]
    return row.cell, row.x, row.y
