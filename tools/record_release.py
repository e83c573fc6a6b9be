"""Add what a release offers to the record that the tests in tests/released hold the code to.

    python tools/record_release.py CHECKOUT

CHECKOUT is a checkout of the release. Entries are only ever added. Of its Python names, only
those in `reportgen.__all__` or in the manual's table of public names are recorded.
"""

import argparse
import sys
import tempfile
from pathlib import Path

TESTS = Path(__file__).resolve().parent.parent / "tests"


def describe(checkout: Path, scratch: Path) -> dict[str, set[str]]:
    """The entries of whichever reportgen is imported, by subject."""
    from released import api, inputs, interface, probe, shapes

    sites = inputs.write_sites(scratch / "sites")
    templates, tables = probe.observe(scratch / "probed", probe.shipped_names())
    return {
        "results": shapes.results(sites, scratch / "output"),
        "inspect": shapes.inspections(sites),
        "tables": tables,
        "commands": interface.commands(),
        "settings": interface.settings(),
        "api": api.describe(api.declared(checkout)),
        "templates": templates,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description="Add a release to tests/released/record.")
    parser.add_argument("checkout", type=Path, help="a checkout of the release")
    checkout = parser.parse_args().checkout.resolve()
    if not (checkout / "reportgen" / "__init__.py").is_file():
        parser.error(f"{checkout} is not a checkout of reportgen")
    sys.path[:0] = [str(checkout), str(TESTS)]
    from released import records

    import reportgen

    if not Path(reportgen.__file__).is_relative_to(checkout):
        sys.exit(f"reportgen was imported from {reportgen.__file__}, not from {checkout}")
    with tempfile.TemporaryDirectory() as scratch:
        found = describe(checkout, Path(scratch))
    for subject, entries in found.items():
        print(f"{subject}: {len(entries)} entries, {records.add(subject, entries)} new")


if __name__ == "__main__":
    main()
