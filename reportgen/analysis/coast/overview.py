"""A site in a few figures, read from its results.json, for pages that compare sites."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

from reportgen.words import Message
from reportgen.words.credits import credit_for
from reportgen.words.terms import money_year

Z_90 = 1.645  # standard errors to either end of a 90 % range
_FROM_RESOURCE = ("mean_hs_m", "mean_power_kw_m", "monthly_power_kw_m")
_FROM_VERDICT = (
    "outcome", "confidence", "tariff_per_mwh", "signal", "cost_year",
    "investment_per_kw", "break_even_investment_per_kw", "lcoe_by_model_per_mwh",
)  # fmt: skip


@dataclass(frozen=True)
class Overview:
    """The main figures of one site or point. What its report lacks is None.

    The position, depth and wave figures describe the data's position, unless their key or meaning
    names the plant or the converters. The converter is the one that the verdict judges.
    """

    id: str
    """The id of the site or point."""
    name: str
    """The name of the site or point."""
    lat: float | None
    """The latitude that the wave figures describe."""
    lon: float | None
    """The longitude that the wave figures describe."""
    depth_m: float | None
    """The water depth at the wave data's position."""
    kind: str
    """Whether the data is a time series, a scatter table or one sea state."""
    count: int | None
    """The number of rows that were kept, or of readings in a scatter table."""
    years: float | None
    """The years of data in a series, without its gaps."""
    mean_hs_m: float
    """The mean significant wave height."""
    mean_power_kw_m: float
    """The mean wave power."""
    monthly_power_kw_m: Sequence[float | None]
    """The mean wave power in each calendar month. The CSV columns are `power_month_1_kw_m` to
    `power_month_12_kw_m`.
    """
    zone: str
    """The class of the waves at the converters, as in `verdict.zone`. It is `unclassed` if the
    outcome is `incomplete` or `disputed`.
    """
    cov: float | None
    """The standard deviation of the wave power, divided by its mean."""
    mv: float | None
    """The strongest month's power less the calmest month's, divided by the mean."""
    sv: float | None
    """The strongest season's power less the calmest season's, divided by the mean."""
    slope_kw_m_per_year: float | None
    """The slope of the annual mean power. If the record has a step, this is no trend."""
    mann_kendall_p: float | None
    """The p-value of the Mann-Kendall test for a trend in the annual mean power."""
    trend: str | None
    """What the tests conclude about a trend in that power."""
    max_hs_m: float | None
    """The highest significant wave height in a series."""
    cautious_hs_50_m: float | None
    """The cautious estimate of the significant wave height that comes once in 50 years."""
    device: str | None
    """The name of the converter, not its id."""
    suits_depth: bool | None
    """Whether the converter suits the depth at which it is assessed."""
    capacity_factor: float | None
    """The converter's mean output as a share of its rated power, before losses."""
    lcoe_per_mwh: float | None
    """The levelised cost of a MWh that is used. It is given even where the report does not rely on
    it, so read it with `outcome`, `has_slips` and `cost_is_unsettled`.
    """
    currency: str
    """The currency of this row's sums of money, as three letters."""
    literature_cost: bool | None
    """Whether the cost is an old one from the literature, which carries no verdict."""
    tariff_per_mwh: float | None
    """The tariff. It is levelised if it changes in today's money."""
    units: int | None
    """The number of units in the plant, if the site file gives that or a demand."""
    installed_mw: float | None
    """The rated power of those units together."""
    verdict: str
    """The verdict in one line."""
    outcome: str
    """How the cost compares with the tariff, as in `verdict.outcome`."""
    confidence: str
    """How far the wave data can be trusted."""
    credit: str | None
    """Who made the wave data."""
    warnings: Sequence[str]
    """The warnings about the data. The CSV files have no column for them."""
    signal: str | None = None
    """The sign on the cover and in the index. It is None in a folder that an earlier release wrote
    without one.
    """
    cost_basis: str | None = None
    """Where the cost comes from, as in `verdict.cost_basis`."""
    cost_year: int | None = None
    """The year whose money the cost is in."""
    investment_per_kw: float | None = None
    """The whole investment, for each kW of rated power."""
    break_even_investment_per_kw: float | None = None
    """The investment at which the cost would meet the tariff, if all costs moved together."""
    converter_power_kw_m: float | None = None
    """The mean wave power at the converters, if the waves were carried to the plant or along a
    depth profile.
    """
    has_slips: bool = False
    """Whether an input looks as if it was typed in the wrong unit."""
    step_year: int | None = None
    """The first year at the new level, if the annual mean power has a clear step."""
    change: str | None = None
    """How the annual mean power changes, if it does. `unclear` may be a step or a trend."""
    recent_kw_m: float | None = None
    """The mean wave power at the converters in the recent years, if the record has such a change.
    """
    plant_lat: float | None = None
    """The latitude of the plant, if `plant.position` is set."""
    plant_lon: float | None = None
    """The longitude of the plant, if `plant.position` is set."""
    plant_depth_m: float | None = None
    """The water depth at that position."""
    plant_share: float | None = None
    """The mean wave power at the plant, as a share of that at the data's position."""
    converter_error_kw_m: float | None = None
    """The standard error that carrying the waves to the plant adds to `converter_power_kw_m`."""
    converter_hs_m: float | None = None
    """The mean significant wave height at the converters."""
    open_sea: bool = False
    """Whether the figures are the open sea's, although land may shelter the place."""
    converter_monthly_kw_m: Sequence[float | None] | None = None
    """The mean wave power at the converters in each calendar month. The CSV columns are
    `converter_power_month_1_kw_m` to `converter_power_month_12_kw_m`.
    """
    is_quote: bool = False
    """Whether the cost is a quote for the whole plant, and not a price per kW."""
    # The cost by the reference model, where a price per kW is costed both ways.
    lcoe_by_model_per_mwh: float | None = None
    cost_is_unsettled: bool = False
    """Whether `lcoe_per_mwh` and `lcoe_by_model_per_mwh` fall on different sides of the tariff."""

    @property
    def is_carried(self) -> bool:
        """Whether the waves were carried from the data's position to the converters."""
        return self.converter_power_kw_m is not None

    @property
    def power_kw_m(self) -> float:
        """The mean power where the converters stand, as far as that is known."""
        carried = self.converter_power_kw_m
        return self.mean_power_kw_m if carried is None else carried

    @property
    def recent_at_data_kw_m(self) -> float | None:
        """The mean power of the recent years, unless it is for converters that stand elsewhere."""
        return None if self.is_carried else self.recent_kw_m

    @property
    def carried_range_kw_m(self) -> tuple[float, float] | None:
        """The 90 % range of that power, from the error of carrying the waves alone."""
        if not (half := Z_90 * (self.converter_error_kw_m or 0)):
            return None
        return max(self.power_kw_m - half, 0), self.power_kw_m + half

    @property
    def known_zone(self) -> str:
        """The class of the waves, unless it is only that of the open sea."""
        return "unclassed" if self.open_sea else self.zone

    @property
    def is_ranked(self) -> bool:
        """Whether its figures are known well enough to compete."""
        return self.known_zone != "unclassed"

    @property
    def drawn(self) -> Self:
        """The row as maps and charts show it: at the plant, and with the converters' waves."""
        is_placed = self.plant_lat is not None
        return replace(
            self,
            lat=self.plant_lat if is_placed else self.lat,
            lon=self.plant_lon if is_placed else self.lon,
            mean_power_kw_m=self.power_kw_m,
            monthly_power_kw_m=self.converter_monthly_kw_m or self.monthly_power_kw_m,
            zone=self.known_zone,
        )

    def stands_with(self, other: Self) -> bool:
        """Whether both have the same plant's spot, and the same share of the waves there."""
        names = "plant_lat", "plant_lon", "plant_depth_m", "plant_share"
        return all(getattr(self, name) == getattr(other, name) for name in names)

    @property
    def printed_trend(self) -> str | None:
        """The finding on a trend, unless the change may as well be a step."""
        return "step or trend" if self.change == "unclear" else self.trend

    @property
    def printed_slope_kw_m_per_year(self) -> float | None:
        """The slope, unless it is that of a line across a step."""
        return None if self.step_year else self.slope_kw_m_per_year

    @property
    def printed_lcoe_per_mwh(self) -> float | None:
        """The cost of energy, unless the data or the figures given cannot bear one."""
        is_doubtful = self.zone == "unclassed" or self.has_slips or self.cost_is_unsettled
        return None if is_doubtful else self.lcoe_per_mwh

    @property
    def unsettled_lcoe_per_mwh(self) -> tuple[float, float] | None:
        """The lower and the higher of two costings that disagree, printed in place of one cost."""
        costs = self.lcoe_per_mwh or 0, self.lcoe_by_model_per_mwh or 0
        return (min(costs), max(costs)) if self.cost_is_unsettled and not self.has_slips else None

    @property
    def cost_kind(self) -> str | None:
        """The basis of the cost, with a quote told apart from a price per kW."""
        return "quote" if self.is_quote else self.cost_basis

    @property
    def cost_dated(self) -> str | None:
        """Which year's money the cost is in."""
        return money_year(self.cost_basis, self.cost_year) if self.cost_basis else None

    @property
    def rank(self) -> tuple[bool, bool, float]:
        """The key to sort by: the strongest first, then open-sea rows, then unclassed ones."""
        return self.zone == "unclassed", self.open_sea, -self.power_kw_m

    @classmethod
    def of(cls, results: Mapping[str, Any]) -> Self:
        """Pick the figures out of the content of results.json."""

        def at(*keys: str) -> Any:
            value: Any = results
            for key in keys:
                value = value.get(key) if isinstance(value, Mapping) else None
            return value

        def message(text: str) -> str:
            data = at("messages", text)
            return Message.from_data(data) if data else text

        best = ("devices", at("verdict", "device"))
        waves = ("provenance", "settings", "waves")
        withheld = at("verdict", "outcome") in ("incomplete", "disputed")
        on_profile = at("nearshore", "profile", "converter_depth_m")
        station = at("nearshore", "profile", "headline") if on_profile else {}
        plant = at("at_plant") or {}
        power = at("verdict", "power_kw_m") if station or plant else None
        error = plant["share_error"] * results["resource"]["mean_power_kw_m"] if plant else None
        if error and station and plant["mean_power_kw_m"]:  # the profile scales the error too
            error *= power / plant["mean_power_kw_m"]
        old_basis = {True: "literature", False: "user"}.get(at(*best, "price", "from_literature"))
        costs = at("verdict", "lcoe_per_mwh"), at("verdict", "lcoe_by_model_per_mwh")
        tariff = at("verdict", "tariff_per_mwh")
        sides = {cost > tariff for cost in costs if cost and tariff}
        return cls(
            **{key: at("site", key) for key in ("id", "name", "lat", "lon", "depth_m", "currency")},
            **{key: at("record", key) for key in ("kind", "count")},
            **{key: results["resource"][key] for key in _FROM_RESOURCE},
            **{key: at("stability", key) for key in ("cov", "mv", "sv")},
            **{key: at("trend", key) for key in ("slope_kw_m_per_year", "mann_kendall_p")},
            **{key: at(*best, key) for key in ("suits_depth", "capacity_factor")},
            **{key: at(*best, "plant", key) for key in ("units", "installed_mw")},
            **{key: at("verdict", key) for key in _FROM_VERDICT},
            zone="unclassed" if withheld else at("verdict", "zone"),
            lcoe_per_mwh=at("verdict", "lcoe_per_mwh"),
            cost_basis=at("verdict", "cost_basis") or old_basis,
            **{f"plant_{key}": at("spot", key) for key in ("lat", "lon", "depth_m")},
            plant_share=plant.get("share"),
            converter_power_kw_m=power,
            converter_error_kw_m=error,
            converter_hs_m=(station or plant).get("mean_hs_m"),
            converter_monthly_kw_m=station.get("monthly_kw_m", plant.get("monthly_power_kw_m")),
            open_sea=bool(at("verdict", "open_sea")),
            is_quote=bool(at("verdict", "is_quote")),
            cost_is_unsettled=len(sides) > 1 and not withheld,
            has_slips=bool(at("verdict", "slips")),
            years=at("record", "calendar", "observed_years"),
            trend=at("trend", "finding"),
            step_year=at("trend", "step", "year"),
            change=at("trend", "change"),
            recent_kw_m=at("verdict", "recent_kw_m"),
            max_hs_m=at("resource", "max_hs_m") if at("record", "kind") == "series" else None,
            cautious_hs_50_m=at("extremes", "cautious_hs_m", "50"),
            device=at(*best, "name"),
            literature_cost=at(*best, "price", "from_literature"),
            verdict=message(at("verdict", "headline")),
            credit=str(credit_for(at(*waves, "credit"), at(*waves, "source", "name"))) or None,
            warnings=[*map(message, at("data_warnings") or ())] or (),
        )


@dataclass(frozen=True)
class Entry:
    """A report's row in the index, with the files that it and its group have."""

    folder: str
    overview: Overview
    files: Sequence[str]
    group: str | None = None
    group_folder: str | None = None
    group_files: Sequence[str] = ()
    names: Mapping[str, str] = field(default_factory=dict)  # by language, where they are given
    group_names: Mapping[str, str] = field(default_factory=dict)

    def in_language(self, code: str) -> Self:
        """A copy with its name and its group's name in a language."""
        overview = replace(self.overview, name=self.names.get(code, self.overview.name))
        return replace(self, overview=overview, group=self.group_names.get(code, self.group))

    @property
    def page(self) -> str:
        """The best file to link to."""
        return _best_page(self.files)

    @property
    def group_page(self) -> str:
        """The best file of its group to link to."""
        return _best_page(self.group_files)


def _best_page(files: Sequence[str]) -> str:
    pages = "index.html", "report.pdf", "report.docx", "finance.xlsx"
    return next((name for name in pages if name in files), "results.json")
