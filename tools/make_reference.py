"""Write the manual's reference pages from the code: `make reference`."""

import sys
from pathlib import Path

from manual import commands_page, python_page, results_page, settings_page

FOLDER = Path(__file__).parents[1] / "docs" / "reference"
PAGES = {
    "settings.md": settings_page.page,
    "commands.md": commands_page.page,
    "results.md": results_page.page,
    "python.md": python_page.page,
}


def main() -> None:
    """Write every page, and then fail if the source leaves anything undescribed."""
    undescribed = []
    for name, make in PAGES.items():
        page = make()
        (FOLDER / name).write_text(page.text, encoding="utf-8", newline="\n")
        undescribed += [f"{name}: {one}" for one in page.undescribed]
    if undescribed:
        sys.exit("\n  ".join(["Give each of these a description in the source:", *undescribed]))


if __name__ == "__main__":
    main()
