"""What moved between two output folders, and which inputs changed."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from reportgen.analysis.coast.overview import Overview
from reportgen.errors import bad_input
from reportgen.output.manifest import Manifest
from reportgen.output.ownership import listing_at
from reportgen.tasks import changed_inputs
from reportgen.tasks.changed_inputs import Change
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
    "Basis of the cost": lambda site: site.cost_kind,
    "Capacity factor (%)": lambda site: sig(site.capacity_factor and 100 * site.capacity_factor),
    "LCOE (per MWh)": lambda site: (
        f"{sig(site.lcoe_per_mwh)} {site.currency}" if site.lcoe_per_mwh else None
    ),
    "LCOE by the reference model (per MWh)": lambda site: (
        f"{sig(site.lcoe_by_model_per_mwh)} {site.currency}" if site.cost_is_unsettled else None
    ),
    "Tariff (per MWh)": lambda site: sig(site.tariff_per_mwh),
    "Units": lambda site: num(site.units),
    "Verdict": lambda site: site.verdict,
    "Confidence": lambda site: site.confidence,
}
_BRIEF = (  # for a site that came or went
    "Mean power (kW/m)", "Power at the converters (kW/m)", "Open sea's figures only", "Zone",
    "LCOE (per MWh)", "LCOE by the reference model (per MWh)", "Verdict",
)  # fmt: skip
_FINANCE = {  # the key in `finance`, and what to multiply it by
    "Investment": ("investment", 1),
    "Upkeep for a year": ("upkeep_per_year", 1),
    "Return on equity (%)": ("equity_irr", 100),
    "Least cover at P50": ("least_cover_p50", 1),
    "Least cover at P90": ("least_cover_p90", 1),
    "Tariff needed (per MWh)": ("needed_tariff_per_mwh", 1),
    "Grant needed (%)": ("needed_grant_share", 100),
}
_MOST_FILES = 10  # named on one line


@dataclass(frozen=True)
class _Report:
    """The parts of a results.json that are compared."""

    overview: Overview
    provenance: Mapping[str, Any]
    money: Mapping[str, str] | None  # None from a release that had no finance
    ranges: Mapping[str, str]


def describe_changes(old_folder: Path, new_folder: Path) -> str:
    """Markdown for a pull request. A change too small to show in three figures is left out."""
    old, new = _reports(old_folder), _reports(new_folder)
    if not old and not new:
        raise bad_input(new_folder, "neither folder holds a report. Name two output folders.")
    parts, same = ["## Changes in the reports"], 0
    for folder in sorted(old.keys() | new.keys()):
        before, after = old.get(folder), new.get(folder)
        moved = _moved(before, after)
        blocks = _table("", moved)
        if before and after:
            blocks += _causes(before.provenance, after.provenance, has_moved=bool(moved))
            notes = [w for w in after.overview.warnings if w not in before.overview.warnings]
            blocks += [f"New warning: {markdown_text(note)}" for note in notes]
        if not blocks:
            same += 1
            continue
        state = "" if before and after else ": added" if after else ": removed"
        name = markdown_text((after or old[folder]).overview.name)
        parts += [f"### {name} ({_code(folder)}){state}", *blocks]
    if same:
        parts.append("No change." if len(parts) == 1 else f"No change in {same} more.")
    return "\n\n".join(parts)


def _moved(old: _Report | None, new: _Report | None) -> list[Change]:
    """The figures that differ, with labels that are already Markdown."""
    rows = [
        (label, *((report and figure(report.overview)) or ABSENT for report in (old, new)))
        for label, figure in _FIGURES.items()
        if (old and new) or label in _BRIEF
    ]
    if old and new:
        shared = [label for label in old.ranges if label in new.ranges]
        rows += [(label, old.ranges[label], new.ranges[label]) for label in shared]
    if old and new and old.money is not None and new.money is not None:
        labels = dict.fromkeys([*old.money, *new.money])
        rows += [(one, old.money.get(one, ABSENT), new.money.get(one, ABSENT)) for one in labels]
    return [(label, before, after) for label, before, after in rows if before != after]


def _ranges(results: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """How well the power and the output are known, which measurements change most."""
    if ends := (results.get("at_plant") or results["resource"]).get("plausible_kw_m"):
        yield "Range of the power (kW/m)", " to ".join(map(sig, ends))
    device = (results.get("devices") or {}).get(results["verdict"].get("device")) or {}
    if odds := (device.get("exceedance") or {}).get("one_year"):
        yield "One unit's P90 for one year (MWh)", sig(odds["p90_mwh"])


def _money(results: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """The site's finance, and then each scenario's cost, finance and verdict."""

    def figures(case: Mapping[str, Any]) -> dict[str, str]:
        values = {label: (case["finance"].get(key), by) for label, (key, by) in _FINANCE.items()}
        income = {"Income in the first year": sig(case["verdict"].get("income_per_year"))}
        return {label: sig(value and value * by) for label, (value, by) in values.items()} | income

    yield from figures(results).items()
    for id, case in results.get("scenarios", {}).items():
        verdict, has_cost = case["verdict"], case["finance"].get("investment") is not None
        cost = {"LCOE (per MWh)": sig(verdict["lcoe_per_mwh"] if has_cost else None)}
        for label, text in (cost | figures(case) | {"Verdict": verdict["headline"]}).items():
            yield f"Scenario {_code(id)}: {label}", text


def _causes(old: Mapping[str, Any], new: Mapping[str, Any], has_moved: bool) -> list[str]:
    """The settings and files that changed. What seldom matters is told only if a figure moved."""
    settings = changed_inputs.settings(old, new)
    if has_moved:
        named = tuple(f"{name}." for name, _old, _new in settings)
        settings += [
            change
            for change in changed_inputs.newly_stated(old, new)
            if not f"{change[0]}.".startswith(named)
        ]
    blocks = _table("Setting", [(_code(name), *values) for name, *values in settings])
    for kind, names in changed_inputs.files(old, new).items():
        more = f" and {len(names) - _MOST_FILES} more" if len(names) > _MOST_FILES else ""
        blocks.append(f"Input files {kind}: {', '.join(map(_code, names[:_MOST_FILES]))}{more}.")
    before, after = (str(one.get("versions", {}).get("reportgen")) for one in (old, new))
    if has_moved and before != after:
        blocks.append(f"Made by reportgen {_code(before)}, and then by {_code(after)}.")
    return blocks


def _table(heading: str, rows: Sequence[Sequence[str]]) -> list[str]:
    lines = [f"| {row[0]} | {' | '.join(map(markdown_text, row[1:]))} |" for row in rows]
    head = f"| {heading} | Old | New |" if heading else "| | Old | New |"
    return ["\n".join([head, "|---|---|---|", *lines])] if rows else []


def _code(name: str) -> str:
    return f"`{name}`" if name.isprintable() and not {*"`|"} & {*name} else markdown_text(name)


def _reports(root: Path) -> dict[str, _Report]:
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
                money = dict(_money(results)) if "finance" in results else None
                provenance = results.get("provenance") or {}
                ranges = dict(_ranges(results))
                found[folder.as_posix()] = _Report(Overview.of(results), provenance, money, ranges)
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise bad_input(path, "this is not a results.json from reportgen.") from error
    return found
