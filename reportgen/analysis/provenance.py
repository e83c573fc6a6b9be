"""What a report was made from."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath, PureWindowsPath
from typing import Any

from reportgen.analysis.stats.basics import SEED
from reportgen.analysis.study import Study
from reportgen.config.fields import file_settings
from reportgen.config.scenarios import changes
from reportgen.config.site import COUNT_IF_STATED, SEASONS, Site
from reportgen.version import versions
from reportgen.waves.record import Source
from reportgen.words import Message

_PATH_KEYS = {setting.rpartition(".")[2] for setting in file_settings(Site)}
_PRINTED_ELSEWHERE = ("name", "description", "notes", "author", "reviewer", "revision")
_USUAL_SEASONS = Message(  # whose names are ours, and so are printed in the report's language
    "; ".join(f"{{season{n}}}: {list(months)}" for n, months in enumerate(SEASONS.values())),
    {f"season{n}": name for n, name in enumerate(SEASONS)},
)


@dataclass(frozen=True)
class Provenance:
    """Enough to make the same report again."""

    inputs: tuple[Source, ...]
    """The files of your own that were read."""
    versions: Mapping[str, str]
    """The versions of reportgen and its main libraries, by name."""
    seed: int
    """The seed of the random draws."""
    settings: Mapping[str, Any]
    """The site's settings, with the defaults filled in."""
    unused_ratios: tuple[str, ...] = field(default=(), metadata={"json": False})
    stated: tuple[str, ...] = ()
    """Those settings in the site file whose presence changes a result even at their default value,
    such as `economics.losses.downtime`.
    """

    @property
    def setting_lines(self) -> list[tuple[str, str]]:
        """Each block of settings on one line, for the report."""
        left_out: tuple[str, ...] = _PRINTED_ELSEWHERE
        physics = {k: v for k, v in self.settings["physics"].items() if k not in self.unused_ratios}
        settings = {**self.settings, "physics": physics}
        if "breaking_ratio" in self.unused_ratios:
            settings["nearshore"] = {**settings["nearshore"], "breaking_ratio": None}
        if not (settings["plant"].get("position") or settings.get("shelter", {}).get("coastline")):
            left_out += ("shelter",)  # which has no effect then
        kept = {key: _without_prose(key, v) for key, v in settings.items() if key not in left_out}
        lines = {key: setting_text(value) for key, value in kept.items()}
        if lines.get("seasons") == _USUAL_SEASONS:
            lines["seasons"] = _USUAL_SEASONS
        return [(key, text) for key, text in lines.items() if text]

    def with_settings_of(self, site: Site) -> "Provenance":
        """A copy with all of a site's settings, but with the devices and physics that were used."""
        settings = site.settings() | {key: self.settings[key] for key in ("devices", "physics")}
        for key in ("language", "languages", "translations"):  # the results are the same in each
            del settings[key]
        if site.scenarios:
            settings["scenarios"] = {
                one.id: {"name": one.name} | changes(site, one) for one in site.scenarios
            }
        stated = tuple(name for name in COUNT_IF_STATED if site.states(name))
        return replace(self, settings=publishable(settings), stated=stated)

    with_notes_of = with_settings_of  # its released name


def trace(study: Study) -> Provenance:
    """The inputs, the software and the settings."""
    return of_inputs(study).with_settings_of(study.site)


def files_read(study: Study) -> tuple[Source, ...]:
    """Every file of the user's that went into a study."""
    own = [file for device in study.devices if not device.built_in for file in device.files]
    second = study.reference or study.plant_reference
    reference = second.sources if second else ()
    island = study.island.sources if study.island else ()
    return tuple(dict.fromkeys([*study.record.sources, *study.sources, *reference, *island, *own]))


def of_inputs(study: Study) -> Provenance:
    """The inputs and the software, and only those settings that the inputs have a say in."""
    ratios = {f"te_over_{kind}": ratio for kind, ratio in study.conversion.te_over.items()}
    physics = {key: ratios.get(key, was) for key, was in study.site.physics}
    settings = {"devices": [device.id for device in study.devices], "physics": physics}
    # These settings are left out: copied into a site file, they would turn off the formula that was
    # used.
    unused: tuple[str, ...] = ("te_over_tp", "te_over_tz") if study.states.blended_share else ()
    if study.site.nearshore and not study.site.nearshore.cap:  # stating the ratio would add a cap
        unused += ("breaking_ratio",)
    return Provenance(files_read(study), versions(), SEED, settings, unused)


def _without_prose(block: str, value: Any) -> Any:
    """Settings without credits and scenarios' names, which are printed elsewhere, translated."""
    if block == "scenarios":
        return {id: {k: v for k, v in one.items() if k != "name"} for id, one in value.items()}
    if block == "waves":
        return {key: item for key, item in value.items() if key not in ("credit", "licence")}
    return value


def publishable(value: Any, key: str = "") -> Any:
    """Settings without the folders of absolute paths, which are the author's own business."""
    if isinstance(value, dict):
        return {name: publishable(item, name) for name, item in value.items()}
    if isinstance(value, list):
        return [publishable(item, key) for item in value]
    if isinstance(value, str) and key in _PATH_KEYS and PureWindowsPath(value).anchor:
        return PurePosixPath(value).name
    return value


def setting_text(value: Any, nested: bool = False) -> str:
    """A setting, or a block of them, on one line."""
    if isinstance(value, dict):
        parts = [
            f"{key}: {text}" for key, item in value.items() if (text := setting_text(item, True))
        ]
        return f"{{{', '.join(parts)}}}" if nested and parts else "; ".join(parts)
    if isinstance(value, list):
        return f"[{', '.join(setting_text(item, True) for item in value)}]" if value else ""
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.10g}" if isinstance(value, float) else "" if value is None else str(value)
