// Draws the floor, and a layout on it. Names go into the drawing only as text.

const MOST_FLOWS_DRAWN = 120;

function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
}

function addShape(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS(parent.namespaceURI, tag);
  setAttributes(element, attributes);
  element.textContent = text;
  parent.append(element);
  return element;
}

// Gives an element the colours of a cell. Without a cell, it gets those of a shared machine.
function paintAsCell(element, cell) {
  element.style.setProperty("--colour", cell?.colour ?? "");
  element.style.setProperty("--edge", cell?.edge ?? "");
}

class Drawing {
  constructor(svg, data, ground) {
    this.svg = svg;
    this.data = data;
    this.ground = ground;
    const spotsToday = data.machines.flatMap((machine) => machine.today.map((position) => position.spot));
    const spots = data.places?.spots ?? [...spotsToday, ...data.design.map((position) => position.spot)];
    const areas = spots.map((spot) => spot.area);
    if (data.hall) areas.push(data.hall.walls);
    this.view = new FloorView(areaAround(areas), typicalWidth(data.design), ground.yRunsUp);
    setAttributes(svg, { width: this.view.width, height: this.view.height });

    this.bays = [];
    const groundLayer = addShape(svg, "g", { "aria-hidden": true });
    if (data.hall) this.drawHall(groundLayer);
    else this.drawPlaces(groundLayer);
    this.flowLayer = addShape(svg, "g", { class: "overlay", "aria-hidden": true });
    this.copies = this.addCopies(addShape(svg, "g"));
    this.ownFlowLayer = addShape(svg, "g", { class: "overlay", "aria-hidden": true });
    this.todayLayer = addShape(svg, "g", { class: "overlay", "aria-hidden": true });
    this.held = addShape(svg, "rect", { class: "held overlay", rx: 3, display: "none" });
  }

  addArea(parent, area, attributes) {
    return addShape(parent, "rect", { ...this.view.rectangle(area), ...attributes });
  }

  drawHall(layer) {
    const { walls, aisles, bays } = this.data.hall;
    this.addArea(layer, walls, { class: "walls" });
    for (const aisle of aisles) this.addArea(layer, aisle, { class: "aisle" });
    this.bays = bays.map((bay) => this.addArea(layer, bay.area, { class: "bay" }));
    for (const machine of this.data.machines) {
      for (const { spot } of machine.today) {
        this.addArea(layer, spot.area, { class: "today", rx: 3 });
        if (spot.bay === null) this.addGroundName(layer, spot, machine.name);
      }
    }
    for (const bay of bays) {
      // The name stands at the edge of the aisle, where no machine hides it.
      const corner = this.view.toPixels({ x: bay.area.left, y: bay.y });
      const where = { x: corner.x + 5, y: corner.y + 9 * Math.sign(bay.depth), style: "text-anchor: start" };
      addShape(layer, "text", { ...where, class: "ground-name", "font-size": 11 }, bay.name);
    }
  }

  drawPlaces(layer) {
    for (const spot of this.data.places.spots) {
      this.addArea(layer, spot.area, { class: "place", rx: 3 });
      this.addGroundName(layer, spot, spot.place);
    }
  }

  addGroundName(layer, spot, name) {
    const { size, lines } = fittedName(name, this.view.rectangle(spot.area).width - 6, 0);
    const middle = this.view.toPixels(middleOf(spot.area));
    addShape(layer, "text", { ...middle, class: "ground-name", "font-size": size }, lines[0]);
  }

  // Returns an element for each copy. They are added in the order of reading, which the Tab key then follows.
  addCopies(layer) {
    const corners = this.data.design.map(({ spot }, copy) => ({ copy, ...this.view.toPixels(spot) }));
    corners.sort((one, other) => one.y - other.y || one.x - other.x);
    const elements = [];
    for (const { copy } of corners) {
      const attributes = { class: "copy", tabindex: 0, role: "button", "aria-roledescription": "machine" };
      elements[copy] = addShape(layer, "g", attributes);
      elements[copy].classList.toggle("fixed", machineOf(this.data, copy).fixed);
      addShape(elements[copy], "title");
      addShape(elements[copy], "rect", { class: "body", rx: 3 });
      addShape(elements[copy], "g", { class: "overlay" });
    }
    return elements;
  }

  show(layout, chosen, overlaps) {
    const overlapping = new Set(overlaps.flat());
    const relocated = relocatedCopies(this.data, layout);
    for (const [copy, element] of this.copies.entries()) {
      const moved = relocated.has(copy);
      const isDrawn = layout[copy] === this.shown?.[copy] && moved === element.classList.contains("moved");
      if (!isDrawn) this.drawCopy(layout, copy, moved);
      element.classList.toggle("moved", moved);
      element.classList.toggle("chosen", copy === chosen);
      element.classList.toggle("overlapping", overlapping.has(copy));
    }
    this.shown = layout;
    this.drawFlows(layout, chosen);
    this.todayLayer.replaceChildren();
    if (chosen === null) return;
    for (const { spot } of positionsToday(this.data, chosen)) {
      this.addArea(this.todayLayer, spot.area, { class: "today own", rx: 3 });
    }
    for (const [number, element] of this.bays.entries()) {
      element.classList.toggle("too-small", !this.ground.fits(chosen, this.data.hall.bays[number]));
    }
  }

  drawCopy(layout, copy, moved) {
    const element = this.copies[copy];
    const [title, body, label] = element.children;
    const { x, y, width, height } = this.view.rectangle(layout[copy].spot.area);
    element.setAttribute("transform", `translate(${x + width / 2} ${y + height / 2})`);
    paintAsCell(element, this.data.cells[layout[copy].cell]);
    title.textContent = copyDescription(this.data, this.ground, layout, copy);
    setAttributes(body, { x: -width / 2, y: -height / 2, width, height });

    const machine = machineOf(this.data, copy);
    const remarks = [];
    if (machine.fixed) remarks.push("fixed");
    if (this.data.copies[copy].bought) remarks.push("bought");
    if (moved) remarks.push("moved");
    const remarkHeight = remarks.length > 0 ? 10 : 0;
    const { size, lines } = fittedName(machine.name, width - 7, height - 3 - remarkHeight);
    const lineHeight = size * LINE_HEIGHT;
    const top = -(lines.length * lineHeight + remarkHeight) / 2;
    label.replaceChildren();
    for (const [number, line] of lines.entries()) {
      addShape(label, "text", { y: top + (number + 0.5) * lineHeight, "font-size": size }, line);
    }
    addShape(label, "text", { y: -top - remarkHeight / 2, class: "remark" }, remarks.join(", "));
  }

  // Draws the heaviest flows, and all those of the chosen copy. A line joins two copies, and is not the way of a trip.
  drawFlows(layout, chosen) {
    this.flowLayer.replaceChildren();
    this.ownFlowLayer.replaceChildren();
    for (const [rank, [one, other, trips]] of this.data.flows.entries()) {
      const own = one === chosen || other === chosen;
      if (!own && rank >= MOST_FLOWS_DRAWN) continue;
      const mostTrips = this.data.flows[0][2];
      const d = this.curve(layout[one].spot, layout[other].spot);
      const layer = own ? this.ownFlowLayer : this.flowLayer;
      const line = addShape(layer, "path", { d, class: "trips", "stroke-width": 0.8 + (6 * trips) / mostTrips });
      const cells = [layout[one].cell, layout[other].cell];
      line.classList.toggle("crossing", !cells.includes(null) && cells[0] !== cells[1]);
      line.classList.toggle("own", own);
      line.classList.toggle("other", chosen !== null && !own);
    }
  }

  // The line bends away from a machine's front, so that it shows between two machines that stand side by side.
  curve(oneSpot, otherSpot) {
    const start = this.frontOf(oneSpot);
    const end = this.frontOf(otherSpot);
    const bend = Math.min(12 + Math.abs(end.x - start.x) / 8, 1.3 * VIEW.margin);
    const startBend = bend * this.facing(oneSpot);
    const endBend = bend * this.facing(otherSpot);
    return `M${start.x} ${start.y}C${start.x} ${start.y + startBend} ${end.x} ${end.y + endBend} ${end.x} ${end.y}`;
  }

  // Returns the pixels of the middle of a spot's front. Outside a bay, the lower edge counts as the front.
  frontOf(spot) {
    const { x, y, width, height } = this.view.rectangle(spot.area);
    return { x: x + width / 2, y: this.facing(spot) > 0 ? y + height : y };
  }

  // Returns 1 for a spot whose front looks down the drawing, and -1 for one whose front looks up.
  facing(spot) {
    const bay = this.data.hall?.bays[spot.bay];
    return Math.sign(bay?.depth ?? 1);
  }

  // Shows an outline of the area with its middle at the point, which follows the pointer between the spots.
  showHeld(area, point) {
    const { width, height } = this.view.rectangle(area);
    const { x, y } = this.view.toPixels(point);
    setAttributes(this.held, { x: x - width / 2, y: y - height / 2, width, height, display: "inline" });
    this.svg.classList.add("dragging");
  }

  hideHeld() {
    this.held.setAttribute("display", "none");
    this.svg.classList.remove("dragging");
  }

  // Returns the point of the floor that is under the pointer.
  pointOf(event) {
    const corner = this.svg.getBoundingClientRect();
    return this.view.toFloor({ x: event.clientX - corner.left, y: event.clientY - corner.top });
  }
}
