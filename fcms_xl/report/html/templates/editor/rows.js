// The rows for the Layouts sheet: Layout, Machine, Cell, X, Y and Bought, with tabs between them.

// A spreadsheet keeps a value that starts with this invisible sign as text. The workbook's reader strips it.
const ZERO_WIDTH_SPACE = "\u200B";
// These are True and False in the languages of Excel that have words of their own for them.
const TRUTH_VALUES = new Set(
  `true false wahr falsch vrai faux verdadero verdadeiro vero falso waar onwaar sant falskt usann sann sand falsk
  tosi epätosi prawda fałsz pravda nepravda igaz hamis doğru yanliş yanlış истина ложь`.split(/\s+/),
);

// Dates and amounts of money can start with letters, as in "Mar 1" and "R 5". So only a name that starts with a letter
// and has no digit is safe as it is.
function pastedName(name) {
  const text = name.replace(/\s+/g, " ").trim();
  const safe = /^\p{L}\P{N}*$/u.test(text) && !TRUTH_VALUES.has(text.toLowerCase());
  return safe ? text : ZERO_WIDTH_SPACE + text;
}

// Only the decimal mark is the browser's. Its digits and its minus sign may be ones that a spreadsheet does not read.
function pastedNumber(number) {
  const parts = new Intl.NumberFormat(undefined, { numberingSystem: "latn" }).formatToParts(1.5);
  const decimalMark = parts.find((part) => part.type === "decimal").value;
  const text = number.toLocaleString("en-US", { useGrouping: false, maximumFractionDigits: 9 });
  return text === "-0" ? "0" : text.replace(".", decimalMark);
}

function layoutRows(data, layout, layoutName) {
  const rows = layout.map(({ spot, cell }, copy) => [
    pastedName(layoutName),
    pastedName(machineOf(data, copy).name),
    cell === null ? "" : pastedName(data.cells[cell].name),
    pastedNumber(spot.x),
    pastedNumber(spot.y),
    data.copies[copy].bought ? "Yes" : "",
  ]);
  return rows.map((row) => `${row.join("\t")}\n`).join("");
}

// The button that copies the rows, and the box that shows them.
class RowsBox {
  constructor(editor) {
    this.editor = editor;
    this.box = editorPart("rows");
    this.nameField = editorPart("name");
    this.nameField.addEventListener("input", () => this.withdraw());
    editorPart("copy").addEventListener("click", () => this.copy());
  }

  async copy() {
    const { data, ground, layout } = this.editor;
    const name = this.nameField.value.trim() || this.nameField.defaultValue;
    this.nameField.value = name;
    this.box.value = layoutRows(data, layout, name);
    this.box.hidden = false;
    this.box.focus();
    this.box.select();
    this.box.scrollTop = 0;

    const sentences = [];
    try {
      await navigator.clipboard.writeText(this.box.value);
      sentences.push("The rows are copied. Paste them into the column Layout of the Layouts sheet.");
    } catch {
      sentences.push("The browser did not let this page copy the rows. They are selected below: press Ctrl+C, or ⌘C.");
    }
    if (data.layoutNames.some((taken) => taken.toLowerCase() === name.toLowerCase())) {
      sentences.push("The sheet already has a layout of this name. Delete its rows first, or choose another name.");
    }
    sentences.push(overlapSentences(data, ground.overlaps(layout)));
    editorPart("copied").textContent = sentences.join(" ");
  }

  // Takes the rows away, because they no longer describe the layout.
  withdraw() {
    if (this.box.hidden) return;
    this.box.hidden = true;
    editorPart("copied").textContent = "The layout has changed since you copied its rows. Copy them again.";
  }
}
