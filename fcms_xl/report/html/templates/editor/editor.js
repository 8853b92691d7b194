// The editor keeps the layout and its history, and tells the drawing and the panel what to show.
// The module editor_data.py describes its data.
class LayoutEditor {
  constructor(data) {
    this.data = data;
    this.ground = data.hall ? new Hall(data) : new Places(data);
    this.layout = data.design;
    this.history = [];
    this.chosen = null;
    this.drawing = new Drawing(document.querySelector(".editor-floor svg"), data, this.ground);
    this.panel = new Panel(this);
    this.rowsBox = new RowsBox(this);
    listenToPointer(this);
    listenToKeyboard(this);
    this.show();
  }

  // Shows the present layout or, during a drag, the one that a drop would give.
  show(layout = this.layout) {
    const overlaps = this.ground.overlaps(layout);
    this.drawing.show(layout, this.chosen, overlaps);
    this.panel.show(layout, overlaps);
  }

  choose(copy) {
    this.chosen = copy;
    this.show();
  }

  // Returns whether the copy is fixed, and if so tells the user.
  refusesFixed(copy) {
    const { fixed } = machineOf(this.data, copy);
    if (fixed) this.panel.say(fixedSentence(this.data, copy));
    return fixed;
  }

  putInCell(copy, cell) {
    this.change(withPosition(this.layout, copy, { cell }));
  }

  // Takes a step that can be undone.
  change(layout, message = changeSentences(this.data, this.ground, this.layout, layout)) {
    if (sameLayout(layout, this.layout)) return;
    this.history.push(this.layout);
    this.adopt(layout, message);
  }

  undo() {
    if (this.history.length > 0) this.adopt(this.history.pop(), "The last step is undone.");
  }

  startAgain() {
    this.change(this.data.design, "This is the design again. Undo brings your layout back.");
  }

  adopt(layout, message) {
    this.layout = layout;
    this.show();
    this.rowsBox.withdraw();
    const figures = figuresSentence(figuresOf(this.data, this.ground, layout));
    const overlaps = overlapSentences(this.data, this.ground.overlaps(layout));
    this.panel.say(message, `${figures} ${overlaps}`);
  }
}

// A page without a floor, or with one that is too large, has no data. Once it is read, the page no longer needs it.
const editorData = editorPart("data");
editorData?.remove();
const layoutEditor = editorData && new LayoutEditor(JSON.parse(editorData.textContent));
