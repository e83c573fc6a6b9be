"""Render the manual as a website, with the example reports beside it: `make docs`."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from manual import links, website
from reportgen.pipeline.quarto import find_quarto

ROOT = Path(__file__).resolve().parents[1]
OUTPUT = ROOT / "_manual"
MISSING = (
    "Quarto was not found, and the manual's website needs it. Install it from "
    "https://quarto.org/docs/get-started/, or activate the conda environment of environment.yml. "
    "Without Quarto, read the same pages as Markdown, from docs/index.md."
)


def require_quarto() -> str:
    """The program, or an end with advice."""
    return find_quarto() or sys.exit(MISSING)


def render(docs: Path, examples: Path, output: Path) -> list[str]:
    """Replace a folder with the website, and return its broken links."""
    quarto = require_quarto()
    if not (examples / "index.html").exists():
        sys.exit(f"{examples} holds no example reports. Run 'make site' first.")
    with tempfile.TemporaryDirectory() as folder:
        project = Path(folder) / "manual"
        website.write_project(docs, project, _repository())
        done = subprocess.run([quarto, "render"], cwd=project, capture_output=True, text=True)
        if done.returncode:
            sys.exit(f"{done.stderr}\nQuarto failed. One from conda needs its environment active.")
        shutil.rmtree(output, ignore_errors=True)
        shutil.move(project / "_site", output)
    pages = sorted(output.rglob("*.html"))
    shutil.copytree(examples, output / website.EXAMPLES, ignore=shutil.ignore_patterns(".*"))
    return list(links.broken(pages))


def _repository() -> str | None:
    """Where GitHub shows the files of the commit that its workflow is building."""
    parts = [os.environ.get(f"GITHUB_{name}") for name in ("SERVER_URL", "REPOSITORY", "SHA")]
    return "{}/{}/blob/{}".format(*parts) if all(parts) else None


def main() -> None:
    """Fail on a broken link."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--find-quarto", action="store_true", help="only check that it is there")
    if parser.parse_args().find_quarto:
        require_quarto()
    elif broken := render(ROOT / "docs", ROOT / "_output", OUTPUT):
        sys.exit("\n".join(broken))
    else:
        print(f"Open {OUTPUT / 'index.html'}. For its search: python -m http.server -d {OUTPUT}")


if __name__ == "__main__":
    main()
