"""The page that scripts/page builds, in headless Chromium, from disk and with no network."""

import base64
import io
import re
import shlex
import shutil

import numpy as np
import openpyxl
import pytest
import shapes
from browser import chromium, open_page, settle
from playwright.sync_api import expect

DROP = """([name, packed]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([Uint8Array.from(atob(packed), (c) => c.charCodeAt(0))], name));
  document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
}"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as started:
        yield started


@pytest.fixture
def page(browser):
    opened = open_page(browser)
    faults = []
    opened.on("pageerror", lambda error: faults.append(error))
    opened.on("console", lambda message: faults.append(message.text))
    yield opened
    opened.close()
    assert faults == []


def drop(page, file, wait=True):
    page.evaluate(DROP, [file.name, base64.b64encode(file.read_bytes()).decode()])
    expect(page.locator("#source")).to_have_text(file.name)
    if wait:
        settle(page)


def enter(page, field, text):
    page.fill(field, text)
    page.press(field, "Enter")
    settle(page)


def download(page, label):
    with page.expect_download() as pending:
        page.get_by_role("button", name=label, exact=True).click()
    return pending.value.suggested_filename, pending.value.path().read_bytes()


def shown_call(page):
    return shlex.split(page.text_content("#command"))[1:]


def assert_download_is_the_commands(page, command, label):
    name, got = download(page, label)
    command(*shown_call(page))
    timeless = [
        re.sub(rb'"seconds": [^,}]+', b"", text)
        for text in (got, (command.folder / name).read_bytes())
    ]
    assert timeless[0] == timeless[1]


def picture(page):
    return page.evaluate("document.querySelector('canvas').toDataURL()")


def size(page):
    return int(page.text_content("#size"))


def test_a_dropped_file_gives_the_commands_own_downloads(page, command, root):
    drop(page, shutil.copy(root / "examples/gear.csv", command.folder / "Zahnrad größer.csv"))
    enter(page, "#tolerance", "0.02")
    assert shown_call(page) == ["fit", "Zahnrad größer.csv", "--tol", "0.02"]
    spline = command.spline(*shown_call(page))
    assert size(page) == len(spline["control_points"])
    assert float(page.text_content("#error")) == pytest.approx(spline["report"]["max_error"], 1e-3)
    for label in ("DXF", "SVG", "G-code", "STEP", "IGES", "CSV", "JSON"):
        assert_download_is_the_commands(page, command, label)
    assert download(page, "Report")[1].startswith(b"<!DOCTYPE html>")


def test_each_kind_of_segments_has_the_commands_size(page, command, root):
    shutil.copy(root / "examples/gear.csv", command.folder)
    for segments in ("beziers", "arcs", "tangent-arcs", "mixed"):
        page.check(f"[value={segments}]")
        settle(page)
        assert shown_call(page)[-2:] == ["--segments", segments]
        summary = command(*shown_call(page)).stderr.splitlines()[0]
        assert page.text_content("#said").splitlines()[0] == summary
        counts = re.findall(r"(\d+) (?:control point|line|arc|spline)", summary)
        assert size(page) == sum(map(int, counts))


def test_a_drawing_comes_back_with_only_its_curves_changed(page, command):
    points = " ".join(f"{x:.4f},{y:.4f}" for x, y in shapes.gear() + 40)
    (command.folder / "logo.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" width="80mm" height="80mm" viewBox="0 0 80 80">'
        f'<!-- kept --><polygon fill="teal" points="{points}"/></svg>'
    )
    drop(page, command.folder / "logo.svg")
    enter(page, "#tolerance", "0.05mm")
    assert b"<!-- kept -->" in download(page, "SVG")[1]
    assert_download_is_the_commands(page, command, "SVG")


def test_a_workbook_is_unpacked_and_a_damaged_one_refused(page, command):
    book, packed = openpyxl.Workbook(), io.BytesIO()
    for row in shapes.naca().tolist():
        book.active.append(row)
    book.save(packed)
    whole = packed.getvalue()
    (command.folder / "wing.xlsx").write_bytes(whole)
    page.set_input_files("#picker", command.folder / "wing.xlsx")
    expect(page.locator("#source")).to_have_text("wing.xlsx")
    settle(page)
    assert size(page) == len(command.spline(*shown_call(page))["control_points"])

    place = whole.index(b"sheet1.xml") + 1000
    (command.folder / "bad.xlsx").write_bytes(whole[:place] + b"damage" + whole[place + 6 :])
    drop(page, command.folder / "bad.xlsx")
    assert page.text_content("#problem") == command(*shown_call(page), status=2).stderr.strip()


def test_a_table_can_be_pasted_anywhere_or_into_its_box(page):
    page.evaluate("""() => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", "x\\ty\\n0\\t0\\n1\\t2\\n2\\t4\\n");
      document.body.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}));
    }""")
    expect(page.locator("#source-detail")).to_have_text("3 points")
    page.click("#paste")
    page.fill("#table", "\n".join(f"{x};{x * x},5" for x in range(20)))
    page.get_by_role("button", name="Fit", exact=True).click()
    expect(page.locator("#source-detail")).to_have_text("20 points")


def test_errors_read_as_the_commands_do(page, command):
    (command.folder / "<b>.csv").write_text("x,y\n0,0\n1,<i>\n2,1\n")
    drop(page, command.folder / "<b>.csv")
    assert page.text_content("#problem") == command(*shown_call(page), status=2).stderr.strip()

    drop(page, command.folder / command.table([[0, 0], [1, 1], [1, 2], [2, 0], [3, 1]]))
    for options, status in (("--function", 1), ("--degree 9", 2), ("--no-such", 2)):
        enter(page, "#options", options)
        said = command(*shown_call(page), status=status).stderr.strip()
        assert page.text_content("#problem") == said
    enter(page, "#options", "")
    expect(page.locator("#problem")).to_be_hidden()


def test_a_long_fit_shows_its_progress_and_can_be_cancelled(page):
    before = size(page)
    page.fill("#options", "--method genetic --generations 1000000")
    page.press("#options", "Enter")
    page.wait_for_selector("#progress[value]")
    page.keyboard.press("Escape")
    expect(page.locator("#problem")).to_contain_text("Cancelled")
    page.press("#slider", "ArrowRight")
    page.click("#cancel")
    settle(page)
    # A change of mind needs no cancelling.
    page.press("#slider", "ArrowLeft")
    page.wait_for_selector("#cancel")
    enter(page, "#options", "")
    assert size(page) == before
    expect(page.locator("#cancel")).to_be_hidden()


def test_a_drag_ends_on_its_last_tolerance(page):
    before = size(page), picture(page)
    box = page.locator("#slider").bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + 0.8 * box["width"], box["y"], steps=20)
    page.mouse.up()
    settle(page)
    tolerance = page.input_value("#tolerance")
    assert shown_call(page)[-1] == tolerance
    assert 0.01 < float(page.text_content("#error")) <= float(tolerance)
    assert size(page) < before[0]
    assert picture(page) != before[1]


def test_the_slider_goes_on_from_a_typed_tolerance_and_keeps_its_unit(page):
    enter(page, "#options", "--units mm")
    enter(page, "#tolerance", "100um")
    page.press("#slider", "ArrowRight")
    settle(page)
    assert shown_call(page)[2:4] == ["--tol", "110um"]


def test_the_keyboard_reaches_everything(page):
    def tab_to(selector):
        for _ in range(60):
            page.keyboard.press("Tab")
            if page.evaluate("(name) => document.activeElement.matches(name)", selector):
                return
        pytest.fail(f"Tab never reaches {selector}")

    def press(selector, key):
        tab_to(selector)
        page.keyboard.press(key)
        settle(page)

    press("#examples :nth-child(2)", "Enter")
    press("#slider", "ArrowRight")
    press("[name=segments]", "ArrowDown")
    assert shown_call(page) == ["fit", "naca2412.csv", "--tol", "0.00011", "--segments", "beziers"]
    press("#list-options", "Enter")
    expect(page.locator("#help")).to_contain_text("--polyline")
    page.keyboard.press("Escape")
    with page.expect_download() as pending:
        press("#formats button", "Space")
    assert pending.value.suggested_filename == "naca2412-fitted.dxf"
    tab_to("canvas")
    pictures = []
    for key in ("0", "+", "ArrowLeft", "0"):
        page.keyboard.press(key)
        pictures.append(picture(page))
    assert (len(set(pictures)), pictures[0]) == (3, pictures[3])


def test_a_zoom_outlasts_a_new_tolerance(page):
    page.press("canvas >> nth=0", "+")
    zoomed = picture(page)
    for key in ("ArrowRight", "ArrowLeft"):
        page.press("#slider", key)
        settle(page)
    assert picture(page) == zoomed


def test_every_example_is_drawn_and_a_surface_downloads_as_a_mesh(page):
    for label, plots in (("Airfoil", 3), ("Noise", 3), ("Scan", 1), ("Hills", 2)):
        page.get_by_role("button", name=label).click()
        settle(page)
        assert (page.locator("canvas").count(), page.text_content("#problem")) == (plots, "")
    expect(page.get_by_role("button", name="DXF")).to_be_hidden()
    rows = [line.split() for line in download(page, "OBJ")[1].decode().splitlines()]
    x, y, z = np.array([row[1:] for row in rows if row[0] == "v"], float).T
    assert np.abs(z - shapes.franke(x, y)).max() < 0.01
