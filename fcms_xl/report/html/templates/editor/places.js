// Where a copy may stand on a floor of places. The class Hall answers the same questions for a hall of bays.
class Places {
  constructor(data) {
    this.data = data;
    this.spots = data.places.spots;
    this.yRunsUp = false;
    this.distance = straightDistance;
  }

  spotNear(layout, copy, point) {
    return nearestSpot(this.spots, point);
  }

  // Returns the place to which an arrow key takes a copy, or undefined. It passes over fixed machines.
  spotToward(layout, copy, direction) {
    const open = this.spots.filter((spot) => !this.holdsFixedMachine(layout, spot));
    return nextSpot(open, layout[copy].spot, direction);
  }

  // Returns the layout with the copy on the place, whose holder swaps with it. It is null if that holder is fixed.
  withCopyAt(layout, copy, spot) {
    if (this.holdsFixedMachine(layout, spot)) return null;
    const holder = this.holderOf(layout, spot);
    const moved = withPosition(layout, copy, { spot });
    if (holder < 0) return moved;
    return withPosition(moved, holder, { spot: layout[copy].spot });
  }

  // A place holds one copy, so nothing overlaps.
  overlaps() {
    return [];
  }

  describe(spot) {
    return `at ${spot.place}`;
  }

  holderOf(layout, spot) {
    return layout.findIndex((position) => position.spot.place === spot.place);
  }

  holdsFixedMachine(layout, spot) {
    const holder = this.holderOf(layout, spot);
    return holder >= 0 && machineOf(this.data, holder).fixed;
  }
}
