// From the controls to the words of a command, and from what it prints to figures.

/** Splits as a shell would, but knows only of spaces and quotes. */
function splitWords(line) {
  const words = line.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

/** Double quotes mean the same to the shells of every system. */
function commandLine(words) {
  const quoted = (word) => (/^[\p{L}\p{N}_.,=/+-]+$/u.test(word) ? word : `"${word.replace(/["$`]/g, "\\$&")}"`);
  return ["batten", ...words].map(quoted).join(" ");
}

/** A name that the command cannot take for an option. */
const pathOf = (name) => (name.startsWith("-") ? `./${name}` : name);

/** Those of `options` that change which points are read. */
function readingOptions(options) {
  const takesValue = /^--(columns|layers|decimal)$/;
  return options.filter((word, i) =>
    /^--(columns|layers|decimal|skip-missing)(=|$)/.test(word) || takesValue.test(options[i - 1]));
}

/** The size of what `batten points` printed: its diagonal, or the range of a function's `values`. */
function extentOf(table, values) {
  const [header, ...rows] = table.trimEnd().split("\n");
  const skipped = header.startsWith("curve,") ? 1 : 0;
  const ranges = [];
  for (const row of rows) {
    row.split(",").slice(skipped).forEach((cell, a) => (ranges[a] = rangeOf([Number(cell)], ranges[a])));
  }
  const sides = ranges.map(([low, high]) => high - low);
  return (values ? sides.at(-1) : Math.hypot(...sides)) || 1;
}

/** Totals over the entries of a report, from the two lines that describe.cpp starts each with. */
function figuresOf(entries) {
  const figures = {points: 0, size: 0, error: 0, seconds: 0, unit: "control points"};
  for (const {facts: [size, errors]} of entries) {
    for (const [, count, noun] of size.matchAll(/(\d+) (point|control point|line|arc|spline)/g)) {
      figures[noun === "point" ? "points" : "size"] += Number(count);
      if (noun === "line") figures.unit = "segments";
    }
    const [, error, time, unit] = /^largest error ([^ ,]+).* (\S+) (m?s)$/.exec(errors);
    figures.error = Math.max(figures.error, Number(error));
    figures.seconds += time * (unit === "ms" ? 1e-3 : 1);
  }
  return figures;
}

/** The data of a report that the command wrote. Within it every < is escaped. */
const reportIn = (html) => JSON.parse(/ id="report">([^<]*)/.exec(html)[1]);
