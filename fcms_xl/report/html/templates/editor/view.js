// Turns the units of the floor into the pixels of the drawing, and back.

const VIEW = {
  margin: 26,
  // The floor is fitted into this width and height, as long as the typical machine stays between the next two widths.
  width: 1024,
  height: 480,
  narrowestMachine: 48,
  widestMachine: 120,
  // However far apart the machines are, no side of the drawing is longer than this.
  longestSide: 4000,
};

class FloorView {
  constructor(extent, machineWidth, yRunsUp) {
    const along = extent.right - extent.left;
    const across = extent.high - extent.low;
    const fitting = Math.min(VIEW.width / along, VIEW.height / across, VIEW.widestMachine / machineWidth);
    const legible = Math.max(fitting, VIEW.narrowestMachine / machineWidth);
    this.scale = Math.min(legible, VIEW.longestSide / Math.max(along, across));
    this.scaleY = yRunsUp ? -this.scale : this.scale;
    this.corner = { x: extent.left, y: yRunsUp ? extent.high : extent.low };
    this.width = along * this.scale + 2 * VIEW.margin;
    this.height = across * this.scale + 2 * VIEW.margin;
  }

  toPixels(point) {
    return {
      x: VIEW.margin + (point.x - this.corner.x) * this.scale,
      y: VIEW.margin + (point.y - this.corner.y) * this.scaleY,
    };
  }

  toFloor(pixels) {
    return {
      x: this.corner.x + (pixels.x - VIEW.margin) / this.scale,
      y: this.corner.y + (pixels.y - VIEW.margin) / this.scaleY,
    };
  }

  // Returns the attributes of the SVG rectangle that shows an area.
  rectangle(area) {
    const width = (area.right - area.left) * this.scale;
    const height = (area.high - area.low) * this.scale;
    const middle = this.toPixels(middleOf(area));
    return { x: middle.x - width / 2, y: middle.y - height / 2, width, height };
  }
}
