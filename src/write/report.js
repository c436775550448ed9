"use strict";

const report = JSON.parse(document.getElementById("report").textContent);
const layers = {
  data: {label: "data", colour: "#a4abb5"},
  curve: {label: "curve", colour: "#1459b8"},
  band: {label: "95% band", colour: "#1459b840"},
  polygon: {label: "control polygon", colour: "#e8a23d"},
  knots: {label: "knots", colour: "#1459b8"},
  corners: {label: "corners", colour: "#d6336c"},
  comb: {label: "curvature comb", colour: "#8fd0b4"},
};
const plots = [];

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

/** A canvas with axes that zooms with the wheel, pans by dragging and resets on a double click. */
class Plot {
  constructor(parent, title, ranges, {equal = false, yDown = false}, paint) {
    Object.assign(this, {title, ranges, equal, paint, up: yDown ? -1 : 1});
    this.canvas = add(parent, "canvas");
    this.pen = this.canvas.getContext("2d");
    this.canvas.addEventListener("wheel", (event) => this.zoom(event), {passive: false});
    this.canvas.addEventListener("pointermove", (event) => this.pan(event));
    this.canvas.addEventListener("dblclick", () => this.reset());
    plots.push(this);
  }

  reset() {
    this.size = [this.canvas.clientWidth, this.canvas.clientHeight];
    [this.canvas.width, this.canvas.height] = this.size.map((side) => side * devicePixelRatio);
    this.centre = this.ranges.map(([low, high]) => (low + high) / 2);
    const fits = this.ranges.map(([low, high], a) => (this.size[a] - 44) / (high - low));
    const least = Math.min(...fits, 1e100);
    this.scale = fits.map((fit) => (this.equal || !isFinite(fit) ? least : fit));
    this.draw();
  }

  zoom(event) {
    event.preventDefault();
    const factor = Math.exp(-event.deltaY / 400);
    const offset = [event.offsetX - this.size[0] / 2, this.up * (this.size[1] / 2 - event.offsetY)];
    for (const a of [0, 1]) {
      this.centre[a] += (offset[a] / this.scale[a]) * (1 - 1 / factor);
      this.scale[a] *= factor;
    }
    this.draw();
  }

  pan(event) {
    if (!event.buttons) return;
    this.centre[0] -= event.movementX / this.scale[0];
    this.centre[1] += (this.up * event.movementY) / this.scale[1];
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
    for (const point of points) {
      this.pen.beginPath();
      this.pen.arc(...this.pixel(...point), radius, 0, 2 * Math.PI);
      this.pen.fill();
    }
  }
}

function rowsOf(values, width, axes = [0, 1], origin = []) {
  return Array.from({length: values.length / width}, (_, i) =>
    axes.map((a) => values[width * i + a] + (origin[a] ?? 0)));
}

const rangesOf = (points) => [0, 1].map((a) => rangeOf(points.map((point) => point[a])));

function addView(row, entries, axes) {
  const shapes = entries.map((entry) => Object.fromEntries(
    Object.keys(layers).map((key) => [key, rowsOf(entry[key], 3, axes, entry.origin)])));
  const all = (key) => shapes.flatMap((shape) => shape[key]);
  const painters = {
    comb: (plot, colour) => plot.stroke(all("comb"), 2, colour, 0.8),
    polygon: (plot, colour) => {
      for (const {polygon} of shapes) plot.stroke(polygon, polygon.length, colour, 0.8);
      plot.dots(all("polygon"), colour, 2.5);
    },
    data: (plot, colour) => plot.dots(all("data"), colour, 2.3),
    band: (plot, colour) => shapes.forEach(({band}) => plot.fill(band, colour)),
    curve: (plot, colour) => plot.stroke(all("curve"), 4, colour, 1.6, true),
    knots: (plot, colour) => plot.dots(all("knots"), colour, 2.6),
    corners: (plot, colour) => plot.dots(all("corners"), colour, 3.6),
  };
  const ranges = rangesOf(["data", "curve", "band", "comb"].flatMap(all));
  const style = {equal: entries[0].kind === "curve", yDown: report.yDown};
  new Plot(row, `${"xyz"[axes[1]]} against ${"xyz"[axes[0]]}`, ranges, style, (plot) => {
    for (const [key, paint] of Object.entries(painters)) {
      if (layers[key].box.checked) paint(plot, layers[key].colour);
    }
  });
}

/** Several curves lie end to end in a chart, each over one unit. */
function seriesOf(entries, key) {
  return entries.map((entry, i) => {
    const rows = rowsOf(entry[key], 2);
    const [low, high] = rangeOf(rows.map(([t]) => t));
    return entries.length > 1 ? rows.map(([t, y]) => [i + 1 + (t - low) / (high - low), y]) : rows;
  });
}

function addCharts(section, entries) {
  const row = () => add(section, "div", {className: "row charts"});
  const errors = seriesOf(entries, "errors").flat();
  const [tolerance] = entries[0].tolerance;
  const [across, [, worst]] = rangesOf(errors);
  if (errors.length && !entries[0].facts.some((fact) => fact.startsWith("bending"))) {
    const title = tolerance ? `error, and the tolerance of ${short(tolerance)}` : "error";
    new Plot(row(), title, [across, [0, Math.max(worst, tolerance)]], {}, (plot) => {
      plot.dots(errors, layers.curve.colour, 1.3);
      if (tolerance) plot.stroke(across.map((t) => [t, tolerance]), 2, layers.corners.colour, 1);
    });
  }
  const curvatures = seriesOf(entries, "curvatures");
  const title = entries[0].kind === "curve" ? "curvature" : "second derivative";
  const [along, up] = rangesOf(curvatures.flat());
  new Plot(row(), title, [along, rangeOf([0], up)], {}, (plot) => {
    plot.stroke(along.map((t) => [t, 0]), 2, "#dde1e6", 1);
    for (const series of curvatures) plot.stroke(series, series.length, "#2f9e77", 1.2);
  });
}

function addMap(row, entry, title, values, [low, high], ramp) {
  const side = Math.sqrt(values.length);
  const image = new ImageData(side, side);
  values.forEach((value, k) => {
    if (value === null) return;
    const place = Math.min(Math.max((value - low) / (high - low) || 0, 0), 0.9999) * (ramp.length - 1);
    const [from, to] = ramp.slice(Math.floor(place));
    const colour = from.map((channel, c) => channel + (to[c] - channel) * (place % 1));
    image.data.set([...colour, 255], 4 * ((side - 1 - Math.floor(k / side)) * side + (k % side)));
  });
  const tile = Object.assign(document.createElement("canvas"), {width: side, height: side});
  tile.getContext("2d").putImageData(image, 0, 0);
  const [x, y] = [rangeOf(entry.x), rangeOf(entry.y)];
  const lines = [
    ...entry.x.flatMap((knot) => y.map((end) => [knot, end])),
    ...entry.y.flatMap((knot) => x.map((end) => [end, knot])),
  ];
  const equal = Math.abs(Math.log((x[1] - x[0]) / (y[1] - y[0]))) < 2;
  new Plot(row, `${title}, ${short(low)} to ${short(high)}`, [x, y], {equal}, (plot) => {
    const [[left, top], [right, bottom]] = [plot.pixel(x[0], y[1]), plot.pixel(x[1], y[0])];
    plot.pen.imageSmoothingEnabled = values === entry.heights;
    plot.pen.drawImage(tile, left, top, right - left, bottom - top);
    if (layers.knots.box.checked) plot.stroke(lines, 2, "#20262e70", 0.7);
  });
}

function addMaps(row, entry) {
  const terrain = [[40, 30, 110], [35, 125, 150], [95, 195, 110], [250, 235, 90]];
  const signed = [[30, 90, 185], [248, 248, 248], [200, 40, 60]];
  addMap(row, entry, "height", entry.heights, rangeOf(entry.heights), terrain);
  const limit = entry.tolerance[0] ?? Math.max(...rangeOf(entry.errors).map(Math.abs));
  if (entry.errors.some((error) => error !== null)) {
    addMap(row, entry, "error", entry.errors, [-limit, limit], signed);
  }
}

function addPanel(main, entries) {
  const section = add(main, "section");
  const facts = add(section, "div", {className: "facts"});
  for (const entry of entries) {
    if (report.entries.length > 1) add(facts, "h2", {textContent: entry.name});
    for (const fact of entry.facts) add(facts, "p", {textContent: fact});
  }
  if (entries[0].kind === "patch") {
    const {mesh, tolerance} = entries[0];
    return plots.push(new PatchView(section, {...mesh, tolerance}, () => layers.knots.box.checked));
  }
  const row = add(section, "div", {className: "row views"});
  if (entries[0].kind === "surface") return addMaps(row, entries[0]);
  const spatial = entries.some((entry) => entry.origin.length > 2);
  for (const axes of spatial ? [[0, 1], [0, 2], [1, 2]] : [[0, 1]]) addView(row, entries, axes);
  addCharts(section, entries);
}

function build() {
  const nav = add(document.body, "nav");
  const curves = report.entries.filter((entry) => !["surface", "patch"].includes(entry.kind));
  for (const [key, layer] of Object.entries(layers)) {
    const used = key === "band" ? curves.some(({band}) => band.length) : curves.length;
    const label = add(nav, "label", {hidden: !used && key !== "knots"});
    label.style.borderColor = layer.colour;
    layer.box = add(label, "input", {type: "checkbox", id: key, checked: true});
    layer.box.addEventListener("change", () => plots.forEach((plot) => plot.draw()));
    label.append(layer.label);
  }
  add(nav, "span", {textContent: "Scroll to zoom, drag to pan, double-click to reset."});
  const main = add(document.body, "main", {className: report.sideBySide ? "side-by-side" : ""});
  if (curves.length && !report.sideBySide) addPanel(main, curves);
  for (const entry of report.entries) {
    if (report.sideBySide || !curves.includes(entry)) addPanel(main, [entry]);
  }
  const resetAll = () => plots.forEach((plot) => plot.reset());
  addEventListener("resize", resetAll);
  resetAll();
}

build();
