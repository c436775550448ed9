"""Opens the built page in headless Chromium, for its tests, its benchmark and its picture."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

PAGE = Path(__file__).parents[1] / "build/page/batten.html"


@contextmanager
def chromium() -> Iterator[Browser]:
    # Playwright itself turns off the rest of Chromium's traffic.
    flags = ["--disable-gpu", "--disable-quic"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=flags)


def settle(page: Page) -> None:
    """Waits until the picture is that of the controls."""
    page.wait_for_selector("main[aria-busy=false]", state="attached", timeout=120_000)


def open_page(browser: Browser) -> Page:
    """From disk, with the network cut off, once the first example is drawn."""
    page = browser.new_page(viewport={"width": 1280, "height": 760}, offline=True)
    page.goto(PAGE.as_uri())
    settle(page)
    return page
