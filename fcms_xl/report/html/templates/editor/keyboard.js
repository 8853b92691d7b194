// Moving machines with the keyboard. The arrows never change a machine's cell.

function listenToKeyboard(editor) {
  const { data, ground, drawing } = editor;
  const up = ground.yRunsUp ? 1 : -1;
  const directions = {
    ArrowLeft: { x: -1, y: 0 },
    ArrowRight: { x: 1, y: 0 },
    ArrowUp: { x: 0, y: up },
    ArrowDown: { x: 0, y: -up },
  };
  // A walk is a series of steps by one copy. Each step starts from the layout before the walk, so that a copy which
  // passes over taken places swaps only with the last of them.
  let walk = null;

  function step(copy, direction, longStep) {
    if (editor.refusesFixed(copy)) return;
    const spot = ground.spotToward(editor.layout, copy, direction, longStep);
    if (!spot) {
      editor.panel.say(`${copyName(data, copy)} can go no further that way.`);
      return;
    }
    if (walk?.copy !== copy || walk.latest !== editor.layout) walk = { copy, start: editor.layout };
    editor.change(ground.withCopyAt(walk.start, copy, spot));
    walk.latest = editor.layout;
    drawing.copies[copy].scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  function goToNextCell(copy) {
    if (editor.refusesFixed(copy)) return;
    const { cell } = editor.layout[copy];
    if (cell === null) editor.panel.say(`${copyName(data, copy)} is shared, so it has no cell.`);
    else editor.putInCell(copy, (cell + 1) % data.cells.length);
  }

  for (const [copy, element] of drawing.copies.entries()) {
    element.addEventListener("focus", () => editor.choose(copy));
    element.addEventListener("keydown", (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      if (event.key in directions) step(copy, directions[event.key], event.shiftKey);
      else if (isLetterKey(event, "c")) goToNextCell(copy);
      else return;
      event.preventDefault();
    });
  }

  document.addEventListener("keydown", (event) => {
    const asksToUndo = (event.ctrlKey || event.metaKey) && !event.shiftKey && isLetterKey(event, "z");
    if (!asksToUndo || event.target.matches("input")) return;
    event.preventDefault();
    editor.undo();
  });
}

// On a keyboard without Latin letters, the key counts that has the letter on an English one.
function isLetterKey(event, letter) {
  if (/^[a-z]$/i.test(event.key)) return event.key.toLowerCase() === letter;
  return event.code === `Key${letter.toUpperCase()}`;
}
