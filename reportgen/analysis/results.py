"""The results of one site, and their JSON form."""

import dataclasses
import json
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from reportgen.analysis.economy.funding import Funding
from reportgen.analysis.economy.ranking import DeviceResult
from reportgen.analysis.hazards.access import Access
from reportgen.analysis.hazards.contours import Contours
from reportgen.analysis.hazards.cyclones import Cyclones
from reportgen.analysis.hazards.extremes import Extremes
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
from reportgen.analysis.verdict import Findings, Verdict
from reportgen.config.site import Site
from reportgen.words import Message, _

SCHEMA = 1


@dataclass(frozen=True)
class Results:
    """Every number in a report. An analysis that was not possible is None, and in `skipped`."""

    site: Site
    position: (
        tuple[float, float] | None
    )  # a corrected record's reference's, the site's or the data's
    record: RecordSummary
    resource: Resource
    provenance: Provenance
    validation: Validation | None = None
    climate: Climate | None = None
    stability: Stability | None = None
    trend: Trend | None = None
    forecast: Forecast | None = None
    extremes: Extremes | None = None
    access: Access | None = None
    nearshore: Nearshore | None = None
    campaign: Campaign | None = None
    devices: Mapping[str, DeviceResult] = field(default_factory=dict)
    economics: tuple[str, ...] | None = None  # the devices that have a cost of energy
    environment: tuple[str, ...] | None = None  # the devices that have a footprint
    verdict: Verdict | None = None
    skipped: Mapping[str, str] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    data_warnings: tuple[str, ...] = ()  # those of the warnings that `--strict` fails on
    cost_warnings: tuple[str, ...] = ()  # those about the costing of the verdict's device
    swell: Swell | None = None
    cyclones: Cyclones | None = None  # None without tracks, a position or storms
    contours: Contours | None = None
    notices: tuple[str, ...] = ()  # warnings for the author alone, which put no figure in doubt
    storms_from_reference: bool = False  # and so the contours and the weather windows too
    at_plant: AtPlant | None = None
    spot: Spot | None = None  # None without `plant.position`
    shadow: Shadow | None = None  # where there is none, and land shelters the site's position
    finance: Funding = field(default_factory=Funding)  # for the verdict's device
    scenarios: Mapping[str, Scenario] = field(default_factory=dict)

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
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def to_json(data: Mapping[str, Any]) -> bytes:
    """Strict JSON in UTF-8."""
    return (json.dumps(data, indent=1, ensure_ascii=False, allow_nan=False) + "\n").encode()
