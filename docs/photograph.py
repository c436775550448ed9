"""Takes the picture of the page. Run scripts/page first, and this with bench on the path."""

from pathlib import Path

from browser import chromium, open_page, settle

if __name__ == "__main__":
    with chromium() as browser:
        page = open_page(browser)
        page.check("[value=mixed]")
        settle(page)
        # The first fit of a kind also compiles its code, so show a later one.
        for key in ("ArrowRight", "ArrowLeft") * 3:
            page.press("#slider", key)
            settle(page)
        page.screenshot(path=Path(__file__).with_name("pictures") / "page.png")
