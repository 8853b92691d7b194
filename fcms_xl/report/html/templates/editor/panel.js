// The figures, the buttons, the cell selector and the legend around the drawing.

function editorPart(name) {
  return document.getElementById(`editor-${name}`);
}

class Panel {
  constructor(editor) {
    this.editor = editor;
    this.designed = figuresOf(editor.data, editor.ground, editor.data.design);
    this.selector = editorPart("cell");
    this.selector.addEventListener("change", () => editor.putInCell(editor.chosen, Number(this.selector.value)));
    editorPart("undo").addEventListener("click", () => editor.undo());
    editorPart("restart").addEventListener("click", () => editor.startAgain());
    this.addLegend();
  }

  addLegend() {
    const { data, ground } = this.editor;
    const entries = data.cells.map((cell) => {
      const sample = document.createElement("span");
      sample.className = "sample";
      paintAsCell(sample, cell);
      const entry = document.createElement("li");
      entry.append(sample, cell.name);
      return entry;
    });
    document.querySelector(".editor-legend").prepend(...entries);
    editorPart("scale").textContent = ground.yRunsUp ? "X runs right, Y up." : "X runs right, Y down.";
  }

  show(layout, overlaps) {
    const { data, ground, history } = this.editor;
    for (const [name, figure] of Object.entries(figuresOf(data, ground, layout))) {
      this.showFigure(editorPart(name), figure, this.designed[name]);
    }
    this.showChosen(layout);
    editorPart("overlaps").textContent = overlapSentences(data, overlaps);
    // A button that is really disabled would lose the keyboard's focus.
    editorPart("undo").setAttribute("aria-disabled", history.length === 0);
    editorPart("restart").setAttribute("aria-disabled", sameLayout(layout, data.design));
  }

  showFigure(element, figure, designed) {
    const shown = element.querySelector("b");
    shown.textContent = figureText(figure);
    shown.dataset.exact = figure;
    element.querySelector(".designed").textContent = figureText(designed);
    const change = element.querySelector(".change");
    change.textContent = differenceText(figure - designed);
    change.classList.toggle("better", figure < designed);
    change.classList.toggle("worse", figure > designed);
  }

  showChosen(layout) {
    const { data, chosen } = this.editor;
    if (chosen === null) {
      this.showChoices("Cell", [new Option("Choose a machine")], false);
      return;
    }
    const machine = machineOf(data, chosen);
    const label = `Cell of ${copyName(data, chosen)}`;
    if (machine.shared) {
      this.showChoices(label, [new Option("Shared by all cells")], false);
      return;
    }
    const options = data.cells.map((cell, number) => new Option(cell.name, number));
    this.showChoices(label, options, !machine.fixed);
    this.selector.value = layout[chosen].cell;
  }

  showChoices(label, options, enabled) {
    editorPart("chosen").textContent = label;
    this.selector.replaceChildren(...options);
    this.selector.disabled = !enabled;
  }

  // Shows a message below the floor. Screen readers read it out, and then the part that only they need.
  say(message, onlySpoken = "") {
    const spoken = document.createElement("span");
    spoken.className = "only-spoken";
    spoken.textContent = ` ${onlySpoken}`;
    editorPart("status").replaceChildren(message, spoken);
  }
}
