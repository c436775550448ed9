// Wires up the controls, and starts with the first example.

const formats = [
  {label: "DXF", extension: "dxf", holds: "curves"},
  {label: "SVG", extension: "svg", holds: "curves"},
  {label: "G-code", extension: "gcode", holds: "curves"},
  {label: "STEP", extension: "step"},
  {label: "IGES", extension: "iges"},
  {label: "STL", extension: "stl", holds: "surfaces"},
  {label: "OBJ", extension: "obj", holds: "surfaces"},
  {label: "CSV", extension: "csv"},
  {label: "JSON", extension: "json"},
  {label: "Report", extension: "html"},
];

function offerWhatApplies() {
  byId("segment-choice").disabled = !isCurve();
  for (const {button, holds} of formats) button.hidden = holds === (isSurface() ? "curves" : "surfaces");
}

/** A mesh or a grid is no curve. Of other files, only the user knows. */
function likelyKind([{name}]) {
  return /\.(stl|obj|ply)$/i.test(name) ? "--patch" : /\.asc$/i.test(name) ? "--surface" : "";
}

/** Starts afresh with `files`. An example brings its kind and its tolerance. */
function use(files, example) {
  state.inputs = {id: state.inputs.id + 1, files};
  state.toleranceChosen = Boolean(example);
  byId("kind").value = example?.kind ?? likelyKind(files);
  byId("tolerance").value = example?.tolerance ?? "";
  byId("options").value = "";
  if (example) form.elements.segments.value = "spline";
  for (const button of byId("examples").children) button.ariaPressed = button.textContent === example?.label;
  byId("source").textContent = files.map((file) => file.name).join(", ");
  byId("source-detail").textContent = "\u00a0";
  for (const id of ["size", "error", "time"]) byId(id).textContent = "–";
  for (const id of ["command", "said"]) byId(id).textContent = "";
  byId("problem").hidden = true;
  drawReport(main, {entries: []});
  offerWhatApplies();
  refit();
}

/** Takes copies, since a browser refuses to read a file again once it has changed on the disk. */
async function useFiles(list) {
  const copy = async (file) => new File([await file.arrayBuffer()], file.name);
  try {
    if (list.length) use(await Promise.all([...list].map(copy)));
  } catch (error) {
    showAnswer([], {said: `That cannot be read as a file: ${error.message}`});
  }
}

function useText(text) {
  if (text.trim()) use([new File([text], "pasted.txt")]);
}

function wireInputs() {
  byId("open").onclick = () => byId("picker").click();
  byId("picker").onchange = ({target}) => useFiles(target.files).then(() => (target.value = ""));
  byId("paste").onclick = () => byId("table-dialog").showModal();
  byId("table").form.onsubmit = ({submitter}) => {
    if (submitter.value === "fit") useText(byId("table").value);
  };
  addEventListener("paste", ({target, clipboardData}) => {
    if (target.matches?.("textarea, input[type=text]")) return;
    // A spreadsheet adds a picture of the cells, so the text comes first.
    const text = clipboardData.getData("text/plain");
    if (text) useText(text);
    else useFiles(clipboardData.files);
  });
  for (const type of ["dragover", "dragleave", "drop"]) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") useFiles(event.dataTransfer.files);
    });
  }
  for (const example of JSON.parse(textIn("example-data"))) {
    add(byId("examples"), "button", {type: "button", textContent: example.label}).onclick = () =>
      use([new File([example.text], example.name)], example);
  }
}

function wireSettings() {
  byId("slider").oninput = ({target}) => {
    const unit = /\d\s*([a-z]+)$/i.exec(byId("tolerance").value.trim())?.[1] ?? "";
    target.ariaValueText = byId("tolerance").value = toleranceAt(target.value) + unit;
    state.toleranceChosen = true;
    refit();
  };
  byId("tolerance").onchange = () => {
    state.toleranceChosen = true;
    placeSlider();
    refit();
  };
  byId("kind").onchange = () => {
    offerWhatApplies();
    refit();
  };
  byId("segment-choice").onchange = byId("options").onchange = refit;
  byId("list-options").onclick = async () => {
    byId("options-dialog").showModal();
    byId("help").textContent ||= (await downloader.run(state.inputs, ["fit", "--help"])).said ?? "";
  };
  form.onsubmit = (event) => event.preventDefault();
}

function wireOutputs() {
  for (const format of formats) {
    format.button = add(byId("formats"), "button", {type: "button", textContent: format.label});
    format.button.onclick = () => download(format.extension);
  }
  byId("cancel").onclick = cancel;
  addEventListener("keydown", ({key}) => {
    if (key === "Escape" && !document.querySelector("dialog[open]")) cancel();
  });
  addLayerChoices(document.querySelector("nav"));
  // The plots give way to what a download has to say.
  new ResizeObserver(() => plots.forEach((plot) => plot.reset({...plot}))).observe(main);
}

wireInputs();
wireSettings();
wireOutputs();
byId("examples").firstChild.click();
