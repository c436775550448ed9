"use strict";

/** A patch in 3-D that turns by dragging. It is drawn pixel by pixel, so it needs no graphics card. */
class PatchView {
  constructor(parent, entry, showsKnots) {
    Object.assign(this, {entry, showsKnots, paint: "shaded"});
    const choices = add(parent, "p");
    const paints = entry.errors.length ? ["shaded", "error", "zebra"] : ["shaded", "zebra"];
    for (const paint of paints) {
      add(choices, "button", {textContent: paint, value: paint}).addEventListener("click", () => {
        this.paint = paint;
        this.draw();
      });
    }
    choices.append(" Drag to turn; with Shift, to pan.");
    this.canvas = addCanvas(add(parent, "div", {className: "row views"}), "the patch", this);
    const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    this.radius = largest(entry.positions) || 1;
    this.limit = entry.tolerance[0] || largest(entry.errors) || 1;
  }

  /** Shows it whole, or as the `earlier` view in its place did. */
  reset(earlier) {
    Object.assign(this, {size: 1, pan: [0, 0], axes: [[1, 0, 0], [0, 1, 0], [0, 0, 1]]});
    this.turn(0.3, -0.5);
    if (earlier) for (const key of ["size", "pan", "axes", "paint"]) this[key] = earlier[key];
    this.draw();
  }

  zoom(factor) {
    this.size *= factor;
    this.draw();
  }

  drag([x, y], shifted) {
    if (shifted) this.pan = [this.pan[0] + x, this.pan[1] + y];
    else this.turn(x / 150, y / 150);
    this.draw();
  }

  /** About the screen's upright, and then about its horizontal. */
  turn(...angles) {
    angles.forEach((angle, k) => {
      const [p, q] = [this.axes[k], this.axes[2]];
      const [c, s] = [Math.cos(angle), (k ? -1 : 1) * Math.sin(angle)];
      this.axes[k] = p.map((x, a) => c * x + s * q[a]);
      this.axes[2] = q.map((x, a) => c * x - s * p[a]);
    });
  }

  turned(vectors) {
    const result = new Float64Array(vectors.length);
    for (let k = 0; k < vectors.length; k += 3) {
      this.axes.forEach(([x, y, z], a) => {
        result[k + a] = x * vectors[k] + y * vectors[k + 1] + z * vectors[k + 2];
      });
    }
    return result;
  }

  /** For a unit normal that faces the eye. A zebra reflects a tunnel of bars along the screen's x. */
  colour(x, y, z, error) {
    if (this.paint === "zebra") {
      const bars = Math.sin(14 * Math.atan2(2 * z * y, 2 * z * z - 1));
      const grey = 135 + 115 * Math.max(-1, Math.min(1, 5 * bars));
      return [grey, grey, grey];
    }
    const light = 0.3 + 0.7 * Math.abs(0.35 * x + 0.45 * y + 0.82 * z);
    if (this.paint === "shaded") return [170 * light, 200 * light, 245 * light];
    const fade = 1 - 0.9 * Math.min(Math.abs(error) / this.limit, 1);
    const full = 130 + 120 * light;
    return [error < 0 ? fade * full : full, fade * full, error > 0 ? fade * full : full];
  }

  draw() {
    const {canvas, entry} = this;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    if (!width || !height) return;
    Object.assign(canvas, {width, height});
    const scale = 0.44 * this.size * Math.min(width, height) / this.radius;
    const at = this.turned(entry.positions);
    for (let k = 0; k < at.length; k += 3) {
      at[k] = width / 2 + this.pan[0] + scale * at[k];
      at[k + 1] = height / 2 + this.pan[1] - scale * at[k + 1];
    }
    const context = canvas.getContext("2d");
    const frame = {
      image: context.createImageData(width, height), width, height, at,
      normals: this.turned(entry.normals), depths: new Float64Array(width * height).fill(-Infinity),
    };
    for (let k = 0; k < entry.corners.length; k += 3) this.fill(frame, entry.corners.slice(k, k + 3));
    context.putImageData(frame.image, 0, 0);
    if (this.paint !== "error") return;
    const limit = short(this.limit);
    context.font = "12px system-ui, sans-serif";
    context.fillText(`Points behind the surface are blue, to ${limit}; those before it are red.`, 8, 16);
  }

  fill({image, width, height, at, normals, depths}, corners) {
    const {errors, onKnots} = this.entry;
    const [xs, ys] = [0, 1].map((a) => corners.map((i) => at[3 * i + a]));
    const area = (xs[1] - xs[0]) * (ys[2] - ys[0]) - (ys[1] - ys[0]) * (xs[2] - xs[0]);
    // For a side on a line of knots, the share of the opposite corner that is half a pixel.
    const inked = [0, 1, 2].map((k) => {
      const [p, q] = [(k + 1) % 3, (k + 2) % 3];
      const knot = (n, a) => onKnots[2 * corners[n] + a];
      const lined = this.showsKnots() && [0, 1].some((a) => knot(p, a) && knot(p, a) === knot(q, a));
      return lined ? 0.6 * Math.hypot(xs[p] - xs[q], ys[p] - ys[q]) / Math.abs(area) : -1;
    });
    const [i, j, k] = corners;
    const [right, bottom] = [Math.min(Math.max(...xs), width - 1), Math.min(Math.max(...ys), height - 1)];
    for (let y = Math.max(Math.ceil(Math.min(...ys)), 0); y <= bottom; ++y) {
      for (let x = Math.max(Math.ceil(Math.min(...xs)), 0); x <= right; ++x) {
        const b = ((x - xs[0]) * (ys[2] - ys[0]) - (y - ys[0]) * (xs[2] - xs[0])) / area;
        const c = ((xs[1] - xs[0]) * (y - ys[0]) - (ys[1] - ys[0]) * (x - xs[0])) / area;
        const a = 1 - b - c;
        if (!(Math.min(a, b, c) >= -1e-9)) continue;
        const mix = (values, n) => a * values[3 * i + n] + b * values[3 * j + n] + c * values[3 * k + n];
        const pixel = y * width + x;
        if (mix(at, 2) <= depths[pixel]) continue;
        depths[pixel] = mix(at, 2);
        const [nx, ny, nz] = [mix(normals, 0), mix(normals, 1), mix(normals, 2)];
        const size = Math.sqrt(nx * nx + ny * ny + nz * nz) * (nz < 0 ? -1 : 1);
        const error = a * errors[i] + b * errors[j] + c * errors[k];
        const colour = this.colour(nx / size, ny / size, nz / size, error);
        const ink = a < inked[0] || b < inked[1] || c < inked[2] ? 0.6 : 1;
        for (let n = 0; n < 3; ++n) image.data[4 * pixel + n] = ink * colour[n];
        image.data[4 * pixel + 3] = 255;
      }
    }
  }
}
