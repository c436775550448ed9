// Draws the entries of a report, which html.cpp writes. The report and the page share it.
"use strict";

const layers = {
  data: {label: "data", colour: "#a4abb5"},
  curve: {label: "curve", colour: "#1459b8"},
  band: {label: "95% band", colour: "#1459b840"},
  polygon: {label: "control polygon", colour: "#e8a23d"},
  knots: {label: "knots", colour: "#1459b8"},
  corners: {label: "corners", colour: "#d6336c"},
  comb: {label: "curvature comb", colour: "#8fd0b4"},
};
/** All that is on show. */
const plots = [];
const addPlot = (...parts) => plots.push(new Plot(...parts));

function rowsOf(values, width, axes = [0, 1], origin = []) {
  return Array.from({length: values.length / width}, (_, i) =>
    axes.map((a) => values[width * i + a] + (origin[a] ?? 0)));
}

const rangesOf = (points) => [0, 1].map((a) => rangeOf(points.map((point) => point[a])));

function addView(row, entries, axes, yDown) {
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
  const style = {equal: entries[0].kind === "curve", yDown, steady: true};
  addPlot(row, `${"xyz"[axes[1]]} against ${"xyz"[axes[0]]}`, ranges, style, (plot) => {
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
    addPlot(row(), title, [across, [0, Math.max(worst, tolerance)]], {}, (plot) => {
      plot.dots(errors, layers.curve.colour, 1.1);
      if (tolerance) plot.stroke(across.map((t) => [t, tolerance]), 2, layers.corners.colour, 1);
    });
  }
  const curvatures = seriesOf(entries, "curvatures");
  const title = entries[0].kind === "curve" ? "curvature" : "second derivative";
  const [along, up] = rangesOf(curvatures.flat());
  // A straight line bends by its rounding alone, which should not fill the chart.
  const [low, high] = rangeOf(entries[0].curve);
  const slight = entries[0].kind === "curve" && high > low ? 1e-6 / (high - low) : 0;
  addPlot(row(), title, [along, rangeOf([-slight, slight], up)], {}, (plot) => {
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
  addPlot(row, `${title}, ${short(low)} to ${short(high)}`, [x, y], {equal}, (plot) => {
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

function addPanel(main, entries, report) {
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
  const planes = spatial ? [[0, 1], [0, 2], [1, 2]] : [[0, 1]];
  for (const axes of planes) addView(row, entries, axes, report.yDown);
  addCharts(section, entries);
}

/** A checkbox for each layer. */
function addLayerChoices(nav) {
  for (const [key, layer] of Object.entries(layers)) {
    const label = add(nav, "label");
    label.style.borderColor = layer.colour;
    layer.box = add(label, "input", {type: "checkbox", id: key, checked: true});
    layer.box.addEventListener("change", () => plots.forEach((plot) => plot.draw()));
    label.append(layer.label);
  }
  add(nav, "span", {textContent: "Scroll to zoom, drag to pan, double-click to reset. By keyboard: + and -, the arrows, and 0."});
  addEventListener("resize", () => plots.forEach((plot) => plot.reset()));
}

/** Takes the place of what `main` showed. With `sameData`, each plot goes on from its old view. */
function drawReport(main, report, sameData = false) {
  const earlier = plots.splice(0);
  main.replaceChildren();
  const curves = report.entries.filter((entry) => !["surface", "patch"].includes(entry.kind));
  for (const [key, {box}] of Object.entries(layers)) {
    const used = key === "band" ? curves.some(({band}) => band.length) : curves.length;
    box.parentElement.hidden = !used && key !== "knots";
  }
  if (curves.length && !report.sideBySide) addPanel(main, curves, report);
  for (const entry of report.entries) {
    if (report.sideBySide || !curves.includes(entry)) addPanel(main, [entry], report);
  }
  const alike = sameData && earlier.length === plots.length;
  plots.forEach((plot, i) => plot.reset(alike ? earlier[i] : undefined));
}
