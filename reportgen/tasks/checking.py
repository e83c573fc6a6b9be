"""Validate sites and list devices, without writing anything."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from reportgen.devices.device import Device
from reportgen.errors import ReportgenError, located
from reportgen.pipeline.assessment import rehearse
from reportgen.pipeline.discover import discover
from reportgen.pipeline.jobs import failure
from reportgen.pipeline.unused import unused_templates
from reportgen.readers.matrices.device_file import read_device
from reportgen.readers.paths import library
from reportgen.render.brand import load_brand
from reportgen.render.languages.publication import rehearse_chapters
from reportgen.text import counted
from reportgen.waves.record import PERIODS
from reportgen.words import _, formats


@dataclass
class CheckResult:
    """By folder: a line on each sound site, its warnings, and the message for each faulty one."""

    passed: dict[str, str] = field(default_factory=dict)
    warnings: dict[str, Sequence[str]] = field(default_factory=dict)
    failed: dict[str, str] = field(default_factory=dict)


def check_sites(paths: Sequence[Path], strict: bool) -> CheckResult:
    """Do all that a build does short of drawing, so that a site which passes also builds."""
    found = discover(paths)
    result = CheckResult(failed=dict(found.problems))
    for site in found.sites:
        for page in site.points or [site]:
            folder = site.id if page is site else f"{site.id}/{page.id}"
            try:
                brand = load_brand(site.project, site.folder, site.codes)
                results = rehearse(page)
                rehearse_chapters(results, brand)
            except (ReportgenError, OSError) as error:
                result.failed[folder] = str(failure(site, error).error)
                continue
            if strict and results.data_warnings:
                lines = (located(site.path, f"--strict: {text}") for text in results.data_warnings)
                result.failed[folder] = "\n".join(lines)
                continue
            record = results.record
            rows = f", {counted(record.count or 0, 'row')}" if record.kind == "series" else ""
            power = formats.sig(results.resource.mean_power_kw_m)
            result.passed[folder] = f"{record.format}{rows}, {power} kW/m"
            if results.at_plant and results.at_plant.is_carried:
                digits = results.verdict.digits if results.verdict else 2
                there = formats.sig(results.at_plant.mean_power_kw_m, digits)
                result.passed[folder] += f", and {there} at the plant"
            of_look = [w for one in brand.in_each_language() for w in one.warnings()]
            result.warnings[folder] = (*results.data_warnings, *results.notices, *of_look)
    if unused := unused_templates(found.sites):
        result.warnings["templates"] = (*result.warnings.get("templates", ()), *unused)
    return result


def library_table() -> str:
    """The built-in devices, for a terminal."""
    closing = _("Literature costs are old figures in US dollars, not quotes, and carry no verdict.")
    return "\n".join([*device_table([*map(read_device, library().values())]), "", closing])


def device_table(devices: Sequence[Device]) -> list[str]:
    """The lines of a table of devices."""
    rows = [("id", "name", "kind", "rated kW", "period", "depth m", str(_("cost basis")))]
    for device in devices:
        depth = "{:g}-{:g}".format(*device.depth_m) if device.depth_m else ""
        cost = _cost_basis(device)
        rated, period = formats.num(device.rated_kw), PERIODS[device.period][0]
        rows.append((device.id, device.name, device.kind or "", rated, period, depth, cost))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _cost_basis(device: Device) -> str:
    if device.cost_per_kw and not device.built_in:
        return _("yours, {cost:,.0f} {money}/kW", cost=device.cost_per_kw, money=device.currency)
    if device.cost_per_kw:
        return _("literature, {cost:,.0f} $/kW", cost=device.cost_per_kw)
    return _("reference model") if device.cost_curve else _("no cost")
