"""What moved between two output folders."""

import json
from collections.abc import Callable
from pathlib import Path

from reportgen.analysis.coast.overview import Overview
from reportgen.errors import bad_input
from reportgen.output.manifest import Manifest
from reportgen.output.ownership import listing_at
from reportgen.words.escaping import markdown_text
from reportgen.words.formats import ABSENT, num, sig

_FIGURES: dict[str, Callable[[Overview], str | None]] = {
    "Record length (years)": lambda site: sig(site.years),
    "Readings": lambda site: num(site.count),
    "Mean power (kW/m)": lambda site: sig(site.mean_power_kw_m),
    "Share at the plant (%)": lambda site: sig(site.plant_share and 100 * site.plant_share),
    "Power at the converters (kW/m)": lambda site: sig(site.converter_power_kw_m),
    "Open sea's figures only": lambda site: "yes" if site.open_sea else None,
    "Zone": lambda site: site.zone,
    "Trend": lambda site: site.trend,
    "Cautious 50-year Hs (m)": lambda site: sig(site.cautious_hs_50_m),
    "Converter": lambda site: site.device,
    "Basis of the cost": lambda site: site.cost_basis,
    "Capacity factor (%)": lambda site: sig(site.capacity_factor and 100 * site.capacity_factor),
    "LCOE (per MWh)": lambda site: (
        f"{sig(site.lcoe_per_mwh)} {site.currency}" if site.lcoe_per_mwh else None
    ),
    "Tariff (per MWh)": lambda site: sig(site.tariff_per_mwh),
    "Units": lambda site: num(site.units),
    "Verdict": lambda site: site.verdict,
    "Confidence": lambda site: site.confidence,
}
_BRIEF = (  # for a site that came or went
    "Mean power (kW/m)", "Power at the converters (kW/m)", "Open sea's figures only", "Zone",
    "LCOE (per MWh)", "Verdict",
)  # fmt: skip


def describe_changes(old_folder: Path, new_folder: Path) -> str:
    """Markdown for a pull request. A change too small to show in three figures is left out."""
    old, new = _overviews(old_folder), _overviews(new_folder)
    if not old and not new:
        raise bad_input(new_folder, "neither folder holds a report. Name two output folders.")
    parts, same = ["## Changes in the reports"], 0
    for folder in sorted(old.keys() | new.keys()):
        before, after = old.get(folder), new.get(folder)
        rows = [
            [label, *((site and figure(site)) or ABSENT for site in (before, after))]
            for label, figure in _FIGURES.items()
            if (before and after) or label in _BRIEF
        ]
        rows = [row for row in rows if row[1] != row[2]]
        notes = [w for w in after.warnings if w not in before.warnings] if before and after else []
        if not rows and not notes:
            same += 1
            continue
        state = "" if before and after else ": added" if after else ": removed"
        parts.append(f"### {markdown_text((after or old[folder]).name)} ({_code(folder)}){state}")
        if rows:
            lines = [f"| {row[0]} | {' | '.join(map(markdown_text, row[1:]))} |" for row in rows]
            parts.append("\n".join(["| | Old | New |", "|---|---|---|", *lines]))
        parts += [f"New warning: {markdown_text(note)}" for note in notes]
    if same:
        parts.append("No change." if len(parts) == 1 else f"No change in {same} more.")
    return "\n\n".join(parts)


def _code(folder: str) -> str:
    return markdown_text(folder) if "`" in folder else f"`{folder}`"


def _overviews(root: Path) -> dict[str, Overview]:
    if not root.is_dir():
        raise bad_input(root, "no such folder. Name two output folders.")
    found = {}
    for path in (*root.glob("*/results.json"), *root.glob("*/*/results.json")):
        folder = path.parent.relative_to(root)
        if folder.parts[0] == "quarto" or folder.parts[0].startswith("."):
            continue
        pages = [folder, *folder.parents[:-1]]
        if any(Manifest.read(root / p) and not listing_at(root / p, p.as_posix()) for p in pages):
            continue  # someone's copy of a report
        try:
            results = json.loads(path.read_bytes())
            if "points" not in results:
                found[folder.as_posix()] = Overview.of(results)
        except (ValueError, KeyError, TypeError) as error:
            raise bad_input(path, "this is not a results.json from reportgen.") from error
    return found
