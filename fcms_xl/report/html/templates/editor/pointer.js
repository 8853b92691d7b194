// Dragging with a mouse, a pen or a finger.

// A pointer that moves fewer pixels than this makes a click, and not a drag.
const LEAST_DRAG = 4;
// A copy snaps to an edge or to a spot of today that is within this many pixels.
const SNAP_REACH = 10;

function listenToPointer(editor) {
  const { data, ground, drawing } = editor;
  const svg = drawing.svg;
  let drag = null;

  // Of copies that overlap, the chosen one is taken, or else the smallest, so that none is out of reach.
  function copyUnder(event) {
    const elements = document.elementsFromPoint(event.clientX, event.clientY);
    const copies = elements.map((element) => drawing.copies.indexOf(element.closest(".copy")));
    if (copies.includes(editor.chosen)) return editor.chosen;
    const size = ({ left, right, low, high }) => (right - left) * (high - low);
    const found = copies.filter((copy) => copy >= 0);
    return leastBy(found, (copy) => size(editor.layout[copy].spot.area)) ?? null;
  }

  function begin(event) {
    if (event.button !== 0 || drag) return;
    const copy = copyUnder(event);
    editor.choose(copy);
    if (copy === null) return;
    drawing.copies[copy].focus({ preventScroll: true, focusVisible: false });
    if (editor.refusesFixed(copy)) return;
    drag = { copy, pointer: event.pointerId, start: drawing.pointOf(event), begun: false, layout: editor.layout };
    svg.setPointerCapture(event.pointerId);
  }

  function follow(event) {
    if (event.pointerId !== drag?.pointer) return;
    const pointer = drawing.pointOf(event);
    const shift = { x: pointer.x - drag.start.x, y: pointer.y - drag.start.y };
    if (!drag.begun && Math.hypot(shift.x, shift.y) * drawing.view.scale < LEAST_DRAG) return;
    drag.begun = true;

    const { copy } = drag;
    const before = editor.layout;
    const middle = middleOf(before[copy].spot.area);
    const point = { x: middle.x + shift.x, y: middle.y + shift.y };
    const spot = ground.spotNear(before, copy, point, SNAP_REACH / drawing.view.scale);
    const moved = ground.withCopyAt(before, copy, spot);
    drag.refused = moved === null;
    if (drag.refused) drag.layout = before;
    else drag.layout = withPosition(moved, copy, { cell: cellAfterDrop(data, ground, before, copy, spot) });
    editor.show(drag.layout);
    drawing.showHeld(before[copy].spot.area, point);
  }

  function drop(event) {
    if (event.pointerId !== drag?.pointer) return;
    const { layout, refused } = drag;
    letGo();
    if (refused) editor.panel.say("That place holds a fixed machine, so nothing has moved.");
    else editor.change(layout);
  }

  function letGo() {
    drag = null;
    drawing.hideHeld();
    editor.show();
  }

  // During a drag, Escape gives it up. The editor's other keys wait until it is over.
  function interceptKey(event) {
    if (!drag) return;
    event.stopPropagation();
    if (event.key === "Escape") letGo();
  }

  svg.addEventListener("pointerdown", begin);
  svg.addEventListener("pointermove", follow);
  svg.addEventListener("pointerup", drop);
  svg.addEventListener("pointercancel", letGo);
  window.addEventListener("keydown", interceptKey, { capture: true });
  // Otherwise the browser would give the focus to whatever lies on top, or scroll the page under the finger.
  svg.addEventListener("mousedown", (event) => {
    if (editor.chosen !== null) event.preventDefault();
  });
  svg.addEventListener("touchstart", (event) => {
    if (drag) event.preventDefault();
  });
}
