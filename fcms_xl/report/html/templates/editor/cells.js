// Which cell a copy belongs to after it is dropped.

// A machine that is further away than this many typical widths is no neighbour.
const NEIGHBOURHOOD = 3;

// Returns the cell for a copy that is dragged to a spot. The layout is the one from before the drag.
function cellAfterDrop(data, ground, layout, copy, spot) {
  if (machineOf(data, copy).shared) return null;
  const formerPosition = [layout[copy], data.design[copy]].find((position) => sameSpot(position.spot, spot));
  if (formerPosition) return formerPosition.cell;
  const positionToday = positionsToday(data, copy).find((position) => sameSpot(position.spot, spot));
  return cellAround(ground, layout, copy, spot) ?? positionToday?.cell ?? layout[copy].cell;
}

// Returns the cell that has most of the neighbours of a spot, or undefined. The neighbours are the two nearest machines
// that have a cell, and any others that are just as near.
function cellAround(ground, layout, copy, spot) {
  const reach = NEIGHBOURHOOD * typicalWidth(layout);
  const others = layout
    .filter((position, other) => other !== copy && position.cell !== null)
    .map((position) => ({ cell: position.cell, distance: ground.distance(spot, position.spot) }))
    .filter((other) => other.distance <= reach)
    .sort((one, other) => one.distance - other.distance);
  const furthest = others[1]?.distance ?? Infinity;
  const cells = others.filter((other) => other.distance <= furthest + 1e-6).map((other) => other.cell);
  return cells.find((cell) => cells.filter((other) => other === cell).length > cells.length / 2);
}
