// A layout is a list with a position for each copy, and a position is a spot and a cell. Copies and cells go by their
// numbers, and a shared machine has the cell null. A layout never changes: each step makes a new one.

function machineOf(data, copy) {
  return data.machines[data.copies[copy].machine];
}

// Returns the positions of today that a copy could keep. A bought copy has none.
function positionsToday(data, copy) {
  return data.copies[copy].bought ? [] : machineOf(data, copy).today;
}

// Returns a layout in which one copy has another spot or cell.
function withPosition(layout, copy, change) {
  const changed = [...layout];
  changed[copy] = { ...layout[copy], ...change };
  return changed;
}

// Two bays can share a front, so the same point need not be the same spot.
function sameSpot(one, other) {
  return samePoint(one, other) && one.bay === other.bay;
}

function sameLayout(one, other) {
  return one.every(({ spot, cell }, copy) => sameSpot(spot, other[copy].spot) && cell === other[copy].cell);
}
