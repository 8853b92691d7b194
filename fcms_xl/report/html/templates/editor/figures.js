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

function relocationCostOf(data, layout) {
  let cost = 0;
  for (const copy of relocatedCopies(data, layout)) cost += machineOf(data, copy).relocationCost;
  return cost;
}

// Returns the owned copies that change their cell or their place. Each pays its Relocation cost once.
function relocatedCopies(data, layout) {
  const relocated = new Set();
  if (!data.hasToday) return relocated;
  for (const machine of data.machines) {
    const owned = [...layout.keys()].filter((copy) => machineOf(data, copy) === machine && !data.copies[copy].bought);
    const staying = copiesThatStay(machine, owned, layout);
    for (const copy of owned) {
      if (!staying.includes(copy)) relocated.add(copy);
    }
  }
  return relocated;
}

// Where the places of today are not known for all copies of a machine, only their cells count.
function copiesThatStay(machine, owned, layout) {
  let candidates = owned;
  if (machine.today.length >= machine.owned) {
    candidates = owned.filter((copy) => machine.today.some((today) => samePoint(today.spot, layout[copy].spot)));
  }
  const staying = [];
  for (const { cell, copies } of machine.cellsToday) {
    const inCell = candidates.filter((copy) => layout[copy].cell === cell);
    staying.push(...inCell.slice(0, copies));
  }
  return staying;
}
