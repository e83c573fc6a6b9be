"""The results of one site, and their JSON form."""

import dataclasses
import json
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from reportgen.analysis.economy.device_result import DeviceResult
from reportgen.analysis.economy.funding import Funding
from reportgen.analysis.hazards.access import Access
from reportgen.analysis.hazards.contours import Contours
from reportgen.analysis.hazards.cyclones import Cyclones
from reportgen.analysis.hazards.extremes import Extremes
from reportgen.analysis.island.grid import IslandGrid
from reportgen.analysis.outlook.campaign import Campaign
from reportgen.analysis.outlook.forecast import Forecast
from reportgen.analysis.outlook.trend import Trend
from reportgen.analysis.power.climate import Climate
from reportgen.analysis.power.nearshore import Nearshore
from reportgen.analysis.power.record import RecordSummary
from reportgen.analysis.power.resource import Resource
from reportgen.analysis.power.stability import Stability
from reportgen.analysis.power.swell import Swell
from reportgen.analysis.power.validation import Validation
from reportgen.analysis.provenance import Provenance
from reportgen.analysis.scenarios import Scenario
from reportgen.analysis.shelter.at_plant import AtPlant
from reportgen.analysis.shelter.shadow import Shadow
from reportgen.analysis.shelter.spot import Spot
from reportgen.analysis.verdict import Findings
from reportgen.analysis.verdict_result import Verdict
from reportgen.config.site import Site
from reportgen.words import Message, _

SCHEMA = 1


@dataclass(frozen=True)
class Results:
    """Every number in a report. An analysis that was not possible is None, and in `skipped`."""

    site: Site
    """The site that was assessed."""
    position: tuple[float, float] | None
    """The latitude and longitude that the wave figures describe. It is the reference's for a
    corrected record, and otherwise the site's or the data's.
    """
    record: RecordSummary
    """What the wave data is, how it was read, and what was left out."""
    resource: Resource
    """The long-term means of the waves at the data's position."""
    provenance: Provenance
    """The input files, versions and settings that would make the same report again."""
    validation: Validation | None = None
    """How the wave data compares with the site's `reference`."""
    climate: Climate | None = None
    """How the waves vary with height, period, direction and season."""
    stability: Stability | None = None
    """How much the wave power varies between readings, months, seasons and years."""
    trend: Trend | None = None
    """Whether the waves have changed over the years of the record."""
    forecast: Forecast | None = None
    """The outlook for the mean wave power of the coming years."""
    extremes: Extremes | None = None
    """The storms of the record, and the wave heights to expect once in so many years."""
    access: Access | None = None
    """How often the sea is calm for long enough that a boat can work."""
    nearshore: Nearshore | None = None
    """What becomes of the waves on their way to the shore."""
    campaign: Campaign | None = None
    """How long the waves must be measured, and when to start."""
    devices: Mapping[str, DeviceResult] = field(default_factory=dict)
    """What each converter would produce and cost, by its id. They are ranked, the best first."""
    economics: tuple[str, ...] | None = None
    """The ids of the devices that have a cost of energy."""
    environment: tuple[str, ...] | None = None
    """The ids of the devices whose effects on the environment are reported."""
    verdict: Verdict | None = None
    """The answers of page one: is this a good place, would a plant pay, and what comes next."""
    skipped: Mapping[str, str] = field(default_factory=dict)
    """Why each missing part could not be worked out, and what would make it possible."""
    warnings: tuple[str, ...] = ()
    """The report's warnings, as sentences."""
    data_warnings: tuple[str, ...] = ()
    """The warnings about the data, which are those that `--strict` fails on."""
    cost_warnings: tuple[str, ...] = ()
    """The warnings about how the verdict's device was costed."""
    swell: Swell | None = None
    """How the wave power divides between swell and wind sea."""
    cyclones: Cyclones | None = None
    """Which storms came with a cyclone. It needs `extremes.tracks`, a position and storms."""
    contours: Contours | None = None
    """The combinations of height and period to expect once in so many years."""
    notices: tuple[str, ...] = ()
    """Warnings for the author alone, which put no figure in doubt."""
    storms_from_reference: bool = False
    """Whether `extremes`, `contours` and `access` come from the reference, and not from the wave
    data.
    """
    at_plant: AtPlant | None = None
    """The long-term means of the waves that reach `plant.position`."""
    spot: Spot | None = None
    """Where the plant stands, and the directions that land hides from it. It needs
    `plant.position`.
    """
    shadow: Shadow | None = None
    """How much the land shelters the site's position, for a site that has no `plant.position`."""
    finance: Funding = field(default_factory=Funding)
    """Who pays for a plant of the verdict's device, and its accounts year by year."""
    scenarios: Mapping[str, Scenario] = field(default_factory=dict)
    """The verdict and the finance of each scenario, by its id."""
    island: IslandGrid | None = None
    """What waves are worth to the island's grid, beside sun, wind, batteries and diesel."""

    @property
    def describes_reference(self) -> bool:
        """Whether the record is corrected, and so stands for its reference's position."""
        check = self.validation
        return bool(check and check.correction and not check.of_carried_waves)

    @property
    def depth_m(self) -> float | None:
        """The depth at `position`, as the site file gives it."""
        reference = self.site.reference if self.describes_reference else None
        return (reference and reference.depth_m) or self.site.depth_m

    @property
    def cases(self) -> list[Scenario]:
        """The site's own settings, and then its scenarios."""
        assert self.verdict
        device = self.devices.get(self.verdict.device or "")
        own = Scenario(_("Base case"), self.verdict, self.finance, device.name if device else None)
        return [own, *self.scenarios.values()]

    def findings(self) -> Findings:
        """The parts that the verdict rests on."""
        return Findings(**{f.name: getattr(self, f.name) for f in dataclasses.fields(Findings)})

    def to_dict(self) -> dict[str, Any]:
        """The content of results.json."""
        lat, lon = self.position or (None, None)
        site = describe_site(self.site) | {"lat": lat, "lon": lon, "depth_m": self.depth_m}
        rest = {key: plain(v) for key, v in vars(self).items() if key not in ("site", "position")}
        return {"schema": SCHEMA, "site": site} | rest | {"messages": self._messages()}

    def _messages(self) -> dict[str, Any]:
        """The code and values of each sentence that a page which compares sites must word again."""
        texts = [*self.data_warnings, *([self.verdict.headline] if self.verdict else [])]
        return {str(text): text.to_data() for text in texts if isinstance(text, Message)}


def describe_site(site: Site) -> dict[str, Any]:
    """What results.json says of the site itself."""
    return {
        "id": site.id,
        "name": site.name,
        "description": site.description,
        "depth_m": site.depth_m,
        "currency": site.economics.currency,
        "names": {code: text.name for code, text in site.translations.items() if text.name},
    }


def plain(value: Any) -> Any:
    """A result as JSON's own types, with null in place of NaN."""
    if isinstance(value, np.ndarray) and value.dtype.kind == "f":  # most of the numbers
        return np.where(np.isfinite(value), value, np.array(None)).tolist()
    if dataclasses.is_dataclass(value):
        fields = [f.name for f in dataclasses.fields(value) if f.metadata.get("json", True)]
        return {name: plain(getattr(value, name)) for name in fields}
    if isinstance(value, Message):
        return str(value)
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, np.datetime64):
        return f"{value.astype('datetime64[s]')}Z"
    if isinstance(value, np.ndarray) and value.dtype.kind == "M":
        return [plain(time) for time in value]
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def to_json(data: Mapping[str, Any]) -> bytes:
    """Strict JSON in UTF-8."""
    return (json.dumps(data, indent=1, ensure_ascii=False, allow_nan=False) + "\n").encode()
