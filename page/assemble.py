"""assemble.py ENGINE.js PAGE.html: puts the engine, the scripts and the examples into one file."""

import base64
import gzip
import json
import re
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]

STYLES = ["src/write/report.css", "page/page.css"]
SCRIPTS = [
    *(f"src/write/{name}.js" for name in ("plot", "patch_view", "panels")),
    *(f"page/{name}.js" for name in ("engine", "words", "fitting", "controls")),
]
EXAMPLES = [
    {"label": "Gear", "name": "gear.csv", "kind": "", "tolerance": "0.01"},
    {"label": "Airfoil", "name": "naca2412.csv", "kind": "", "tolerance": "0.0001"},
    {"label": "Noise", "name": "signal.csv", "kind": "--function", "tolerance": ""},
    {"label": "Hills", "name": "franke.csv", "kind": "--surface", "tolerance": "0.005"},
    {"label": "Scan", "name": "seat.xyz", "kind": "--patch", "tolerance": "0.5"},
]


def joined(*files: str | Path) -> str:
    return "\n".join((ROOT / file).read_text(encoding="utf-8") for file in files)


def main(engine: Path, page: Path) -> None:
    packed = gzip.compress(engine.with_suffix(".wasm").read_bytes(), mtime=0)
    examples = [{**each, "text": joined(f"examples/{each['name']}")} for each in EXAMPLES]
    parts = {
        "style": joined(*STYLES),
        "examples": json.dumps(examples),
        "engine": base64.b64encode(packed).decode(),
        "worker": joined(engine, "page/worker.js"),
        "script": joined(*SCRIPTS),
    }
    for name, text in parts.items():
        if re.search("</script|<!--", text, re.IGNORECASE):
            sys.exit(f"the {name} would end its element early")
    html = re.sub(r"{{(\w+)}}", lambda slot: parts[slot[1]], joined("page/index.html"))
    page.write_text(html, encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]))
