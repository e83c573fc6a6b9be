"""What the tests in Chromium share. They need `chromium` and `npm install`."""

import os
import shutil

import pytest

from helpers import ROOT

AXE = ROOT / "node_modules/axe-core/axe.min.js"
CHROMIUM = next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)

needs_browser = pytest.mark.skipif(
    not (CHROMIUM and AXE.exists()) and not os.environ.get("REPORTGEN_TEST_BROWSER"),
    reason="needs Chromium on PATH, and axe-core from 'npm install'",
)


def serious_findings(page, within="html", impacts=("serious", "critical")):
    """With `impacts=None`, the slight ones too."""
    if not page.evaluate("'axe' in window"):
        page.add_script_tag(path=AXE)
    run = "within => axe.run(within, {resultTypes: ['violations']}).then(r => r.violations)"
    found = page.evaluate(run, within)
    return [
        (v["id"], v["nodes"][0]["html"]) for v in found if not impacts or v["impact"] in impacts
    ]
