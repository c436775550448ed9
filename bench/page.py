"""How soon the page opens, and how soon it answers a drag of the tolerance on the gear."""

import time

import numpy as np
from browser import PAGE, chromium, open_page, settle
from measuring import print_heading, print_row

# From the slider's event until the frame with the new curve has been handed to the screen.
DRAG = """async (step) => {
  const [slider, main] = ["#slider", "main"].map((name) => document.querySelector(name));
  const start = performance.now();
  slider.value = step;
  slider.dispatchEvent(new Event("input"));
  await new Promise((done) => new MutationObserver((_, observer) => {
    observer.disconnect();
    done();
  }).observe(main, {childList: true}));
  await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  return performance.now() - start;
}"""


def main() -> None:
    with chromium() as browser:
        start = time.perf_counter()
        page = open_page(browser)
        opening = time.perf_counter() - start
        print(f"{PAGE.stat().st_size / 1e6:.1f} MB; the gear is drawn after {opening:.2f} s.")
        print_heading(["Segments", "Median, ms", "Slowest, ms"])
        for segments in ("spline", "beziers", "arcs", "tangent-arcs", "mixed"):
            page.check(f"[value={segments}]")
            settle(page)
            # Every step of the slider from 0.1 down to 0.001, once each.
            times = [float(page.evaluate(DRAG, step)) for step in range(-20, -61, -1)]
            print_row(segments, float(np.median(times)), max(times))


if __name__ == "__main__":
    main()
