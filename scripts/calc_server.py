"""Drives a headless LibreOffice: one JSON request a line in, one reply a line out. Needs a Python that has uno."""

import json
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException

ALWAYS_RUN_MACROS = 4


def options(**values: Any) -> tuple[Any, ...]:
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


class Office:
    def __init__(self, profile: Path) -> None:
        pipe = f"pipe,name=fcms{time.time_ns()};urp;"
        command = ["soffice", "--headless", "--norestore", f"-env:UserInstallation={profile.as_uri()}"]
        self.process = subprocess.Popen([*command, f"--accept={pipe}"], stdout=subprocess.DEVNULL)
        local = uno.getComponentContext()
        resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
        deadline = time.monotonic() + 120
        while True:
            try:
                context = resolver.resolve(f"uno:{pipe}StarOffice.ComponentContext")
                break
            except NoConnectException:
                if time.monotonic() > deadline:
                    raise
                time.sleep(0.1)
        self.desktop = context.ServiceManager.createInstance("com.sun.star.frame.Desktop")
        self.dispatcher = context.ServiceManager.createInstance("com.sun.star.frame.DispatchHelper")
        self.book: Any = None

    def cells(self, sheet: str, address: str) -> Any:
        return self.book.Sheets.getByName(sheet).getCellRangeByName(address)

    def open(self, path: str) -> None:
        if self.book:
            self.book.close(True)
        settings = options(MacroExecutionMode=ALWAYS_RUN_MACROS)
        self.book = self.desktop.loadComponentFromURL(Path(path).as_uri(), "_blank", 0, settings)

    def save(self, path: str) -> None:
        self.book.storeToURL(Path(path).as_uri(), options(FilterName="Calc MS Excel 2007 VBA XML"))

    def type_in(self, sheet: str, address: str, text: str) -> None:
        """As at the keyboard, so that the workbook's events fire. A range takes an array formula."""
        if ":" in address:
            self.cells(sheet, address).setArrayFormula(text)
        else:
            self.book.CurrentController.select(self.cells(sheet, address))
            frame = self.book.CurrentController.Frame
            self.dispatcher.executeDispatch(frame, ".uno:EnterString", "", 0, options(StringName=text))

    def values(self, sheet: str, address: str) -> Any:
        return self.cells(sheet, address).getDataArray()

    def shown(self, sheet: str, address: str) -> Any:
        """A cell's text, its formula, and its error number or 0."""
        cell = self.cells(sheet, address)
        return cell.String, cell.Formula, cell.getError()

    def buttons(self) -> dict[str, Any]:
        page = self.book.Sheets.getByName("Start").DrawPage
        form = page.Forms.getByIndex(0)
        return {form.getByIndex(n).Label: form.getScriptEvents(n)[0].ScriptCode for n in range(form.Count)}

    def click(self, caption: str) -> None:
        """Run the macro that is bound to the button."""
        self.book.getScriptProvider().getScript(self.buttons()[caption]).invoke((), (), ())

    def sheets(self) -> Any:
        return self.book.Sheets.ElementNames, self.book.CurrentController.ActiveSheet.Name

    def delete(self, sheet: str) -> None:
        self.book.Sheets.removeByName(sheet)

    def add(self, sheet: str) -> None:
        self.book.Sheets.insertNewByName(sheet, self.book.Sheets.Count)

    def charted(self, sheet: str) -> Any:
        """The values of each series."""
        diagram = self.book.Sheets.getByName(sheet).Charts.getByIndex(0).EmbeddedObject.FirstDiagram
        return [series.DataSequences[0].Values.Data for series in diagram.CoordinateSystems[0].ChartTypes[0].DataSeries]

    def pdf(self, path: str, sheet: str) -> None:
        """On one page, with the buttons and without footers."""
        for shape in self.book.Sheets.getByName("Start").DrawPage:
            shape.Control.Printable = True
        for style in self.book.StyleFamilies.getByName("PageStyles"):
            style.FooterIsOn, style.ScaleToPagesY = False, 1
        chosen = options(Selection=self.book.Sheets.getByName(sheet))
        data = uno.Any("[]com.sun.star.beans.PropertyValue", chosen)
        self.book.storeToURL(Path(path).as_uri(), options(FilterName="calc_pdf_Export", FilterData=data))


def main() -> None:
    office = Office(Path(sys.argv[1]))
    try:
        for line in sys.stdin:
            name, *arguments = json.loads(line)
            try:
                reply = {"result": getattr(office, name)(*arguments)}
            except Exception as error:
                reply = {"error": repr(error)}
            print(json.dumps(reply), flush=True)
    finally:
        if office.book:
            office.book.close(True)
        office.desktop.terminate()
        office.process.wait(30)


if __name__ == "__main__":
    main()
