// How far a trip goes. This repeats `straight` and `Crossings.distances` of core/distance.py.

function straightDistance(one, other) {
  return Math.abs(one.x - other.x) + Math.abs(one.y - other.y);
}

// Returns a function that gives the distance between two spots along the aisles. It looks the ways up in the table.
function distanceAlongAisles(ways, tolerance) {
  const known = new WeakMap();

  function pieceUnder(spot) {
    if (!known.has(spot)) {
      const holdsSpot = ({ left, right, y }) =>
        Math.abs(y - spot.y) <= tolerance && left - tolerance <= spot.x && spot.x <= right + tolerance;
      const number = ways.pieces.findIndex(holdsSpot);
      const { left, right } = ways.pieces[number];
      known.set(spot, { number, toLeft: Math.abs(spot.x - left), toRight: Math.abs(spot.x - right) });
    }
    return known.get(spot);
  }

  return (one, other) => {
    const leaving = pieceUnder(one);
    const entering = pieceUnder(other);
    const between = ways.between[leaving.number][entering.number];
    if (between === null) return straightDistance(one, other);
    return Math.min(
      leaving.toLeft + between[0] + entering.toLeft,
      leaving.toLeft + between[1] + entering.toRight,
      leaving.toRight + between[2] + entering.toLeft,
      leaving.toRight + between[3] + entering.toRight,
    );
  };
}
