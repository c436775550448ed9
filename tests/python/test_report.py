"""The HTML report, in headless Chromium."""

import json
import os
import re
import shutil
import subprocess

import batten
import scans
import shapes

# Runs after the page's own script, and leaves what it finds in the title.
PROBE = """<script>
const canvases = [...document.querySelectorAll("canvas")];
const picture = () => canvases[0].toDataURL();
const inked = (canvas) => canvas.getContext("2d")
  .getImageData(0, 0, canvas.width, canvas.height).data.filter((v, i) => i % 4 === 3 && v).length;
const changes = (act) => { const before = picture(); act(); return picture() !== before; };
const send = (event) => () => canvases[0].dispatchEvent(event);
const first = picture();
const found = {
  ink: canvases.map(inked),
  zooms: changes(send(new WheelEvent("wheel", {deltaY: -100}))),
  pans: changes(send(new PointerEvent("pointermove", {buttons: 1, movementX: 30}))),
  resets: changes(send(new MouseEvent("dblclick"))) && picture() === first,
  layers: [...document.querySelectorAll("input")]
    .filter((box) => changes(() => box.click())).map((box) => box.id),
  headings: [...document.querySelectorAll("h2")].map((heading) => heading.textContent),
};
document.title = [...JSON.stringify(found)].map((c) => c.charCodeAt(0)).join();
</script>"""

FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --window-size=1300,900 --dump-dom"""


def opened(page, folder):
    assert not re.search(r"https?:|src=|href=", page)
    (folder / "page.html").write_text(page.replace("</body>", PROBE))
    as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
    words = [
        shutil.which("chromium"),
        *FLAGS.split(),
        *as_root,
        f"--user-data-dir={folder / 'profile'}",
    ]
    dom = subprocess.run(
        [*words, (folder / "page.html").as_uri()], capture_output=True, text=True, timeout=120
    ).stdout
    found = json.loads(
        "".join(chr(int(code)) for code in re.search("<title>(.*)</title>", dom)[1].split(","))
    )
    assert min(found["ink"]) > 1000
    assert (found["zooms"], found["pans"], found["resets"]) == (True, True, True)
    return found


def test_a_plane_curve_has_every_layer(tmp_path):
    found = opened(batten.to_text(batten.fit(shapes.gear(), 0.01), "html"), tmp_path)
    assert len(found["ink"]) == 3
    assert found["layers"] == ["data", "curve", "polygon", "knots", "corners", "comb"]


def test_a_noisy_function_has_a_band(tmp_path):
    result = batten.fit(shapes.sampled(shapes.logistic_step, 60, noise=3), function=True)
    assert "band" in opened(batten.to_text(result, "html"), tmp_path)["layers"]


def test_a_million_points_in_space_get_three_views_and_stay_light(tmp_path):
    page = batten.to_text(
        batten.fit(shapes.path(1_000_000, dimension=3), 0.01, effort="fast"), "html"
    )
    assert len(page) < 2_000_000
    assert len(opened(page, tmp_path)["ink"]) == 5


def test_a_comparison_has_a_panel_for_each_method(tmp_path):
    results = list(batten.compare(shapes.naca(), 1e-3, generations=5).values())
    results[0].name = "</script><b>"
    found = opened(batten.to_text(results, "html", side_by_side=True), tmp_path)
    assert found["headings"] == ["</script><b>", "curvature", "bisect", "genetic"]


def test_a_surface_has_two_maps_with_knot_lines(tmp_path):
    result = batten.fit_surface(shapes.on_grid(shapes.franke, 30, 30), 0.01)
    found = opened(batten.to_text(result, "html"), tmp_path)
    assert (len(found["ink"]), found["layers"]) == (2, ["knots"])


def test_a_patch_turns_and_has_three_paints(tmp_path):
    page = batten.to_text(batten.fit_patch(scans.grid(scans.scroll, 15, 25), 0.1), "html")
    # The buttons are pressed last to first, and each picture is kept as a heading.
    press = """<script>for (const button of [...document.querySelectorAll("button")].reverse()) {
      button.click();
      const picture = document.querySelector("canvas").toDataURL();
      add(document.body, "h2", {textContent: picture.length, hidden: true});
    }</script></body>"""
    found = opened(page.replace("</body>", press), tmp_path)
    assert (len(set(found["headings"])), found["layers"]) == (3, ["knots"])
