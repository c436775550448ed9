// Keeps the picture in step with the controls, and makes the downloads.

const byId = (id) => document.getElementById(id);
const form = byId("controls");
const main = document.querySelector("main");

/** The slider counts in steps of about 12%, from a millionth to a tenth of the size of the data. */
const stepsPerDecade = 20;
const stepOf = (tolerance) => Math.round(stepsPerDecade * Math.log10(tolerance));
const toleranceAt = (step) => short(10 ** (step / stepsPerDecade), 2);

/** A fit that takes longer, in ms, shows its progress, and is dropped if the controls have moved on. */
const patience = 400;

const showProgress = (share) => (byId("progress").value = share);
/** There are two, so that moving a control never ends a download. */
const [viewer, downloader] = [new Engine(showProgress), new Engine(showProgress)];

const state = {
  inputs: {id: 0, files: []},
  /** Whether the tolerance was chosen for these inputs. Otherwise it follows from their size. */
  toleranceChosen: false,
  /** The readings of the inputs that the slider and the picture were last made for. */
  measured: null,
  drawn: null,
  /** Whether a fit for the picture is under way, has proved long, and is for older controls. */
  fitting: false,
  slow: false,
  superseded: false,
  downloads: 0,
};

const kind = () => byId("kind").value;
const isCurve = () => ["", "--unordered"].includes(kind());
const isSurface = () => ["--surface", "--patch"].includes(kind());
const moreOptions = () => splitWords(byId("options").value);
const inputPaths = () => state.inputs.files.map((file) => pathOf(file.name));

function fitWords() {
  const options = moreOptions();
  const given = (pattern) => options.some((word) => pattern.test(word));
  const [tolerance, segments] = [byId("tolerance").value.trim(), form.elements.segments.value];
  const words = ["fit", ...inputPaths()];
  if (kind()) words.push(kind());
  if (!["", "none"].includes(tolerance) && !given(/^--(tol|tolerances|controls|rms)(=|$)/)) {
    words.push("--tol", tolerance);
  }
  if (isCurve() && segments !== "spline" && !given(/^--segments(=|$)/)) words.push("--segments", segments);
  return [...words, ...options];
}

function showBusy() {
  const busy = state.slow || state.downloads > 0;
  if (!busy) byId("progress").removeAttribute("value");
  byId("busy").hidden = !busy;
  main.ariaBusy = state.fitting;
}

/** Shows a call and its answer as a terminal would. Returns whether it made its file. */
function showAnswer(words, {cancelled, said, bytes}) {
  byId("command").textContent = commandLine(words);
  byId("said").textContent = bytes ? said : "";
  byId("problem").textContent = bytes ? "" : cancelled ? "Cancelled. Change anything to fit again." : said;
  byId("problem").classList.toggle("names-option", /--\w/.test(said) && !moreOptions().length);
  byId("problem").hidden = Boolean(bytes);
  return Boolean(bytes);
}

function showFigures(entries) {
  const {points, size, unit, error, seconds} = figuresOf(entries);
  const curves = entries.length > 1 ? `${entries.length.toLocaleString("en")} parts` : "";
  const texts = {
    "source-detail": [points && `${points.toLocaleString("en")} points`, curves].filter(Boolean).join(" in "),
    "size": size.toLocaleString("en"),
    "size-unit": unit,
    "error": short(error),
    "time": seconds < 1 ? `${short(1000 * seconds, 2)} ms` : `${seconds.toFixed(1)} s`,
  };
  for (const [id, text] of Object.entries(texts)) byId(id).textContent = text || "\u00a0";
}

function placeSlider() {
  const [slider, text] = [byId("slider"), byId("tolerance").value];
  slider.ariaValueText = text || "none";
  const step = stepOf(parseFloat(text));
  if (!isFinite(step)) return;
  // One with a unit may lie far off, as metres do on a map in degrees.
  const reach = 2 * stepsPerDecade;
  if (step < slider.min || step > slider.max) Object.assign(slider, {min: step - reach, max: step + reach});
  slider.value = step;
}

/** Gives the slider its range. If the points cannot be read, the fit that follows says why. */
async function measure(words) {
  const answer = await viewer.run(state.inputs, words, "/points.csv");
  if (!answer.bytes || state.superseded) return answer;
  const hasValues = ["--function", "--surface"].includes(kind());
  const extent = extentOf(new TextDecoder().decode(answer.bytes), hasValues);
  Object.assign(byId("slider"), {min: stepOf(extent * 1e-6), max: stepOf(extent / 10)});
  if (!state.toleranceChosen) byId("tolerance").value = short(extent / (isSurface() ? 200 : 1000), 1);
  placeSlider();
  return answer;
}

async function fitOnce() {
  const reads = kind() === "--patch" ? "--surface" : kind();
  const pointsWords = ["points", ...inputPaths(), reads, ...readingOptions(moreOptions())].filter(Boolean);
  const reading = JSON.stringify([state.inputs.id, kind(), pointsWords]);
  let answer = {};
  if (reading !== state.measured) {
    answer = await measure(pointsWords);
    if (state.superseded) return;
    if (!answer.cancelled) state.measured = reading;
  }
  const [words, inputs] = [fitWords(), state.inputs];
  if (moreOptions().some((word) => /^(-o|--output)/.test(word))) {
    answer = {said: "Leave out -o here. The buttons under Download write the files."};
  } else if (!answer.cancelled) {
    answer = await viewer.run(inputs, words, "/view.html");
  }
  // During a drag, a picture that is a step behind is better than none.
  if (state.superseded && (!answer.bytes || inputs !== state.inputs)) return;
  const made = showAnswer(words, answer);
  byId("result").classList.toggle("outdated", !made);
  if (!made) return;
  const report = reportIn(new TextDecoder().decode(answer.bytes));
  showFigures(report.entries);
  drawReport(main, report, reading === state.drawn);
  state.drawn = reading;
}

/** Call it whenever a control has changed. Of many calls during one fit, only the last counts. */
async function refit() {
  if (state.fitting) {
    state.superseded = true;
    if (state.slow) viewer.cancel();
    return;
  }
  do {
    Object.assign(state, {fitting: true, superseded: false});
    showBusy();
    const timer = setTimeout(() => {
      state.slow = true;
      byId("result").classList.add("outdated");
      showBusy();
      if (state.superseded) viewer.cancel();
    }, patience);
    await fitOnce().catch((error) => showAnswer(fitWords(), {said: `The page failed: ${error.message}`}));
    clearTimeout(timer);
    state.slow = false;
  } while (state.superseded);
  state.fitting = false;
  showBusy();
}

/** It is a call of its own, since a format may keep a share of the tolerance, or rewrite the input. */
async function download(extension) {
  const name = `${state.inputs.files[0].name.replace(/\.[^.]*$/, "")}-fitted.${extension}`;
  const words = fitWords();
  ++state.downloads;
  const timer = setTimeout(showBusy, patience);
  const answer = await downloader.run(state.inputs, words, pathOf(name));
  clearTimeout(timer);
  --state.downloads;
  showBusy();
  if (!showAnswer([...words, "-o", pathOf(name)], answer)) return;
  const href = URL.createObjectURL(new Blob([answer.bytes], {type: "application/octet-stream"}));
  Object.assign(document.createElement("a"), {href, download: name}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function cancel() {
  state.superseded = false;
  viewer.cancel();
  downloader.cancel();
}
