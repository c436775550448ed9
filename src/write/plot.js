// A canvas with axes, for the report and the page.
"use strict";

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function rangeOf(values, range = [Infinity, -Infinity]) {
  for (const value of values) {
    if (value !== null) range = [Math.min(range[0], value), Math.max(range[1], value)];
  }
  return range;
}

const short = (value, digits = 4) => String(Number(value.toPrecision(digits)));

/**
 * Adds a canvas that the mouse and the keys steer alike. `view` has `zoom(factor, [x, y])`,
 * `drag([x, y], shifted)` and `reset()`, all in pixels.
 */
function addCanvas(parent, label, view) {
  const canvas = add(parent, "canvas", {tabIndex: 0, role: "img", ariaLabel: label});
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    view.zoom(Math.exp(-event.deltaY / 400), [event.offsetX, event.offsetY]);
  }, {passive: false});
  canvas.addEventListener("pointermove", (event) => {
    if (event.buttons) view.drag([event.movementX, event.movementY], event.shiftKey);
  });
  canvas.addEventListener("dblclick", () => view.reset());
  const arrows = {ArrowLeft: [40, 0], ArrowRight: [-40, 0], ArrowUp: [0, 40], ArrowDown: [0, -40]};
  const zooms = {"+": 1.25, "=": 1.25, "-": 0.8};
  canvas.addEventListener("keydown", (event) => {
    const {key} = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (key in arrows) view.drag(arrows[key], event.shiftKey);
    else if (key in zooms) view.zoom(zooms[key], [canvas.clientWidth / 2, canvas.clientHeight / 2]);
    else if (key === "0") view.reset();
    else return;
    event.preventDefault();
  });
  return canvas;
}

class Plot {
  /** `steady`: its view outlasts a new fit of the same data, even if the user has not moved it. */
  constructor(parent, title, ranges, {equal = false, yDown = false, steady = false}, paint) {
    Object.assign(this, {title, ranges, equal, steady, paint, up: yDown ? -1 : 1});
    this.canvas = addCanvas(parent, title, this);
    this.pen = this.canvas.getContext("2d");
  }

  /** Shows everything, or else what the `earlier` plot in its place was made to show. */
  reset(earlier) {
    this.size = [this.canvas.clientWidth, this.canvas.clientHeight];
    [this.canvas.width, this.canvas.height] = this.size.map((side) => side * devicePixelRatio);
    this.centre = this.ranges.map(([low, high]) => (low + high) / 2);
    // Where the scale is free, the data keeps clear of the numbers on the left.
    const gutter = this.equal ? 0 : 28;
    const fits = this.ranges.map(([low, high], a) => (this.size[a] - 44 - (a ? 0 : gutter)) / (high - low));
    const least = Math.min(...fits, 1e100);
    this.scale = fits.map((fit) => (this.equal || !isFinite(fit) ? least : fit));
    this.centre[0] -= gutter / 2 / this.scale[0];
    this.moved = earlier?.moved;
    if (earlier?.moved || earlier?.steady) [this.centre, this.scale] = [earlier.centre, earlier.scale];
    this.draw();
  }

  zoom(factor, [x, y]) {
    const offset = [x - this.size[0] / 2, this.up * (this.size[1] / 2 - y)];
    for (const a of [0, 1]) {
      this.centre[a] += (offset[a] / this.scale[a]) * (1 - 1 / factor);
      this.scale[a] *= factor;
    }
    this.moved = true;
    this.draw();
  }

  drag([x, y]) {
    this.centre[0] -= x / this.scale[0];
    this.centre[1] += (this.up * y) / this.scale[1];
    this.moved = true;
    this.draw();
  }

  pixel(x, y) {
    return [
      this.size[0] / 2 + (x - this.centre[0]) * this.scale[0],
      this.size[1] / 2 - this.up * (y - this.centre[1]) * this.scale[1],
    ];
  }

  draw() {
    this.pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    this.pen.clearRect(0, 0, ...this.size);
    this.paint(this);
    this.pen.fillStyle = "#6b7280";
    this.pen.font = "11px system-ui, sans-serif";
    this.pen.textAlign = "right";
    this.pen.fillText(this.title, this.size[0] - 6, 13);
    this.pen.textAlign = "left";
    for (const a of [0, 1]) this.labelAxis(a);
  }

  labelAxis(a) {
    const least = (a ? 35 : 90) / this.scale[a];
    const power = 10 ** Math.floor(Math.log10(least));
    const step = power * [1, 2, 5, 10].find((factor) => factor * power >= least);
    const first = Math.ceil((this.centre[a] - (this.size[a] / 2 - 18) / this.scale[a]) / step);
    for (let k = 0; k < (this.size[a] - 18) / (step * this.scale[a]); ++k) {
      const value = (first + k) * step;
      const place = this.pixel(value, value)[a];
      if (a ? place < 8 : place + 2 + this.pen.measureText(short(value, 12)).width > this.size[0]) continue;
      if (a) this.pen.fillRect(0, place, 4, 1);
      else this.pen.fillRect(place, this.size[1] - 4, 1, 4);
      this.pen.fillText(short(value, 12), ...(a ? [6, place + 4] : [place + 2, this.size[1] - 5]));
    }
  }

  /** Strokes runs of `run` points: lines, or with `cubic` Bézier curves. */
  stroke(points, run, colour, width, cubic = false) {
    const pixels = points.map((point) => this.pixel(...point));
    this.pen.beginPath();
    for (let i = 0; i < pixels.length; i += run) {
      const [first, ...rest] = pixels.slice(i, i + run);
      this.pen.moveTo(...first);
      if (cubic) this.pen.bezierCurveTo(...rest.flat());
      else rest.forEach((pixel) => this.pen.lineTo(...pixel));
    }
    Object.assign(this.pen, {strokeStyle: colour, lineWidth: width});
    this.pen.stroke();
  }

  fill(points, colour) {
    this.pen.beginPath();
    for (const point of points) this.pen.lineTo(...this.pixel(...point));
    this.pen.fillStyle = colour;
    this.pen.fill();
  }

  dots(points, colour, radius) {
    this.pen.fillStyle = colour;
    let last = [Infinity, Infinity];
    for (const point of points) {
      const [x, y] = this.pixel(point[0], point[1]);
      // Dots are slow to draw. One on top of the last adds nothing, and a tiny one may be a square.
      if (Math.abs(x - last[0]) + Math.abs(y - last[1]) < radius) continue;
      last = [x, y];
      if (radius < 1.5) {
        this.pen.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
        continue;
      }
      this.pen.beginPath();
      this.pen.arc(x, y, radius, 0, 2 * Math.PI);
      this.pen.fill();
    }
  }
}
