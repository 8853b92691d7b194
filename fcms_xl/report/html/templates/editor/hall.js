// Where a copy may stand in a hall of bays. The class Places answers the same questions for a floor of places.
class Hall {
  constructor(data) {
    this.data = data;
    this.bays = data.hall.bays;
    this.yRunsUp = true;
    this.step = roundLength(typicalWidth(data.design) / 6);
    this.distance = distanceAlongAisles(data.ways, data.tolerance);
  }

  // Returns the spot for a copy whose middle is dragged to a point. It snaps to what lies within the reach.
  spotNear(layout, copy, point, reach) {
    const nearest = nearestSpot(this.spotsLevelWith(copy, point.x), point);
    if (nearest.bay === null) return nearest;

    // A spot that the copy has had pulls twice as hard as an edge, so that it is easy to put a machine back.
    const known = this.knownSpots(copy).filter((spot) => spot.bay === nearest.bay);
    const gapTo = (spot) => Math.abs(spot.x - nearest.x);
    const weighed = (spot) => gapTo(spot) / (known.includes(spot) ? 2 : 1);
    const magnet = leastBy([...known, ...this.spotsAtEdges(layout, copy, nearest.bay)], weighed);
    if (gapTo(magnet) <= reach) return magnet;
    return this.spotIn(nearest.bay, copy, Math.round(nearest.x / this.step) * this.step);
  }

  // Returns the spot to which an arrow key takes a copy, or undefined. A long step passes over the round steps.
  spotToward(layout, copy, direction, longStep) {
    const from = layout[copy].spot;
    const elsewhere = this.spotsLevelWith(copy, from.x).filter((spot) => spot.bay === null || spot.bay !== from.bay);
    if (direction.x === 0 || from.bay === null) return nextSpot(elsewhere, from, direction);

    const stops = this.knownSpots(copy).filter((spot) => spot.bay === from.bay);
    stops.push(...this.spotsAtEdges(layout, copy, from.bay));
    if (!longStep) {
      const steps = Math.round(from.x / this.step);
      stops.push(this.spotIn(from.bay, copy, steps * this.step));
      stops.push(this.spotIn(from.bay, copy, (steps + direction.x) * this.step));
    }
    const inSameRow = elsewhere.filter((spot) => spot.area.low < from.area.high && from.area.low < spot.area.high);
    return nextSpot(stops, from, direction) ?? nextSpot(inSameRow, from, direction);
  }

  // Returns the layout with the copy on the spot. Other copies stay, even if it overlaps them.
  withCopyAt(layout, copy, spot) {
    return withPosition(layout, copy, { spot });
  }

  // Returns each two copies that overlap.
  overlaps(layout) {
    const pairs = [];
    for (let one = 0; one < layout.length; one++) {
      for (let other = one + 1; other < layout.length; other++) {
        if (areasOverlap(layout[one].spot.area, layout[other].spot.area, this.data.tolerance)) pairs.push([one, other]);
      }
    }
    return pairs;
  }

  describe(spot) {
    if (spot.bay === null) return `at ${spot.place}, outside the bays`;
    return `in bay ${this.bays[spot.bay].name} at X ${lengthText(spot.x)}`;
  }

  // This repeats `fits` of core/hall.py.
  fits(copy, bay) {
    const machine = machineOf(this.data, copy);
    const length = bay.area.right - bay.area.left;
    return machine.width <= length + this.data.tolerance && machine.depth <= Math.abs(bay.depth);
  }

  // Returns the spot that is nearest to X and wholly within the bay. Its area repeats `footprint` of core/hall.py.
  spotIn(number, copy, wantedX) {
    const machine = machineOf(this.data, copy);
    const bay = this.bays[number];
    const half = machine.width / 2;
    const x = Math.max(bay.area.left + half, Math.min(wantedX, bay.area.right - half));
    const back = bay.y + Math.sign(bay.depth) * (machine.depth || Math.abs(bay.depth));
    const area = { left: x - half, right: x + half, low: Math.min(bay.y, back), high: Math.max(bay.y, back) };
    return { x, y: bay.y, area, place: bay.name, bay: number };
  }

  // Returns a spot near X in each bay that the copy fits into, and the spots that it may have outside the bays.
  spotsLevelWith(copy, x) {
    const spots = this.knownSpots(copy).filter((spot) => spot.bay === null);
    for (const [number, bay] of this.bays.entries()) {
      if (this.fits(copy, bay)) spots.push(this.spotIn(number, copy, x));
    }
    return spots;
  }

  // Returns the spots of today, and the one that the design gives to the copy.
  knownSpots(copy) {
    const positions = [...positionsToday(this.data, copy), this.data.design[copy]];
    return positions.map((position) => position.spot);
  }

  // Returns the spots at which the copy touches a neighbour or an end of the bay.
  spotsAtEdges(layout, copy, number) {
    const bay = this.bays[number];
    const half = machineOf(this.data, copy).width / 2;
    const xs = [bay.area.left, bay.area.right];
    for (const [other, { spot }] of layout.entries()) {
      if (other !== copy && areasOverlap(spot.area, bay.area, this.data.tolerance)) {
        xs.push(spot.area.left - half, spot.area.right + half);
      }
    }
    return xs.map((x) => this.spotIn(number, copy, x));
  }
}
