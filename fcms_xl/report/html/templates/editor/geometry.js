// Small sums about points and rectangles. An area has left, right, low and high, in the units of the floor.

function middleOf(area) {
  return { x: (area.left + area.right) / 2, y: (area.low + area.high) / 2 };
}

function areaAround(areas) {
  return {
    left: Math.min(...areas.map((area) => area.left)),
    right: Math.max(...areas.map((area) => area.right)),
    low: Math.min(...areas.map((area) => area.low)),
    high: Math.max(...areas.map((area) => area.high)),
  };
}

// Touching is not overlapping.
function areasOverlap(one, other, tolerance) {
  const along = Math.min(one.right, other.right) - Math.max(one.left, other.left);
  const across = Math.min(one.high, other.high) - Math.max(one.low, other.low);
  return along > tolerance && across > tolerance;
}

function samePoint(one, other) {
  return Math.abs(one.x - other.x) <= 1e-6 && Math.abs(one.y - other.y) <= 1e-6;
}

// Returns the first item with the least measure, or undefined if there are no items.
function leastBy(items, measure) {
  let best;
  let least = Infinity;
  for (const item of items) {
    const value = measure(item);
    if (value < least) {
      best = item;
      least = value;
    }
  }
  return best;
}

// Returns the spot whose area has its middle nearest to the point.
function nearestSpot(spots, point) {
  return leastBy(spots, (spot) => {
    const middle = middleOf(spot.area);
    return Math.hypot(middle.x - point.x, middle.y - point.y);
  });
}

// Returns the next spot in a direction such as {x: 1, y: 0}, or undefined. One that lies straight ahead is preferred.
function nextSpot(spots, from, direction) {
  const start = middleOf(from.area);
  const ahead = (spot) => {
    const middle = middleOf(spot.area);
    return (middle.x - start.x) * direction.x + (middle.y - start.y) * direction.y;
  };
  const aside = (spot) => {
    const middle = middleOf(spot.area);
    return Math.abs((middle.x - start.x) * direction.y + (middle.y - start.y) * direction.x);
  };
  const candidates = spots.filter((spot) => ahead(spot) > 1e-6);
  return leastBy(candidates, (spot) => ahead(spot) + 3 * aside(spot));
}

// Returns the largest number such as 0.5, 1, 2 or 5 that is not above the length.
function roundLength(length) {
  const power = 10 ** Math.floor(Math.log10(length));
  const factor = [5, 2].find((each) => each * power <= length) ?? 1;
  return factor * power;
}

// Returns the width of the typical copy of a layout.
function typicalWidth(layout) {
  const widths = layout.map(({ spot }) => spot.area.right - spot.area.left);
  widths.sort((one, other) => one - other);
  return widths[Math.floor(widths.length / 2)];
}
