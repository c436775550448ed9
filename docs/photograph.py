"""Takes the picture of the page. Run scripts/page first, and this with bench on the path."""

from pathlib import Path

from browser import chromium, open_page, settle

if __name__ == "__main__":
    with chromium() as browser:
        page = open_page(browser)
        page.check("[value=mixed]")
        settle(page)
        page.screenshot(path=Path(__file__).with_name("pictures") / "page.png")
