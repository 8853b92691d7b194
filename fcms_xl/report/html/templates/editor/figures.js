// The figures of a layout that need no new routing.

function figuresOf(data, ground, layout) {
  return { travel: travelOf(data, ground, layout), relocation: relocationCostOf(data, layout) };
}

// Each copy takes its share of the design's trips with it.
function travelOf(data, ground, layout) {
  let travel = 0;
  for (const [one, other, trips] of data.flows) {
    travel += trips * ground.distance(layout[one].spot, layout[other].spot);
  }
  return travel;
}

// An owned copy pays once if it changes its cell or its place.
function relocationCostOf(data, layout) {
  if (!data.hasToday) return 0;
  let cost = 0;
  for (const machine of data.machines) {
    const owned = layout.filter((_, copy) => machineOf(data, copy) === machine && !data.copies[copy].bought);
    cost += (owned.length - copiesThatStay(machine, owned)) * machine.relocationCost;
  }
  return cost;
}

// Where the places of today are not known for all copies of a machine, only their cells count.
function copiesThatStay(machine, positions) {
  let candidates = positions;
  if (machine.today.length >= machine.owned) {
    candidates = positions.filter(({ spot }) => machine.today.some((today) => samePoint(today.spot, spot)));
  }
  let staying = 0;
  for (const { cell, copies } of machine.cellsToday) {
    const inCell = candidates.filter((position) => position.cell === cell);
    staying += Math.min(copies, inCell.length);
  }
  return staying;
}
