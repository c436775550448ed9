// Starts the report. The build puts plot.js and panels.js before it.
const report = JSON.parse(document.getElementById("report").textContent);
addLayerChoices(add(document.body, "nav"));
drawReport(add(document.body, "main", {className: report.sideBySide ? "side-by-side" : ""}), report);
