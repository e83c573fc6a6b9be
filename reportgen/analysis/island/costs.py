"""What sun, wind, batteries and diesel cost the island, and how far those costs are varied."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import inf

from reportgen.analysis.economy.finance import annuity_factor
from reportgen.analysis.island.hours import Hours
from reportgen.analysis.island.sizing import Parts, Terms
from reportgen.config.island import DEFAULT_DIESEL_PER_MWH, DEFAULT_PRICES
from reportgen.config.site import Site
from reportgen.words import _

USABLE = 0.8  # of a battery's nameplate
LITRES_PER_MWH = 290
CO2_KG_PER_LITRE = 2.7
OWN_COST_RANGE = 0.3  # by which a cost from the site file is varied; our choice
SIZE_KEYS = ("sun_kw", "wind_kw", "battery_kw", "battery_kwh")  # the settings, in `Parts`' order
# The ends of published investments and costs of diesel, in US dollars. See docs/methods/island.md.
_RANGES = {
    "sun": (1200, 3600),
    "wind": (2900, 5800),
    "battery_kw": (500, 970),
    "battery_kwh": (250, 455),
    "diesel": (240, 620),
}
_LABELS = {
    "sun": _("Sun, for each kW"),
    "wind": _("Wind, for each kW"),
    "battery_kw": _("Battery, for each kW"),
    "battery_kwh": _("Battery, for each kWh"),
}


@dataclass(frozen=True)
class Item:
    """The cost of one thing that can be built, in the site's currency."""

    label: str
    """Its name, as the report prints it."""
    investment: float
    """The investment for each kW, or for each kWh of a battery's nameplate."""
    upkeep_per_year: float
    """The yearly upkeep of that kW or kWh."""
    years: int
    """The life of the equipment."""
    is_default: bool
    """Whether the investment is the default, and not the site file's."""


def items(site: Site) -> dict[str, Item]:
    """By their names in `Parts`. A battery's kWh is one of its nameplate here."""
    island = site.island
    assert island
    return {
        name: Item(
            label,
            *island.price(name, site.economics.per_usd),
            is_default=getattr(island.costs, name).per_kw is None,
        )
        for name, label in _LABELS.items()
    }


def terms_of(site: Site, hours: Hours) -> Terms:
    """What the island can build, and at what cost. A source with no data is left out."""
    island = site.island
    assert island
    lacking = [name not in hours.output for name in ("sun", "wind")] + [False, False]
    existing, most = [], []
    for key, lacks in zip(SIZE_KEYS, lacking, strict=True):
        limit = getattr(island.most, key)
        existing.append(0.0 if lacks else getattr(island.existing, key))
        most.append(0.0 if lacks else inf if limit is None else limit)
    diesel = island.diesel_price(site.economics.per_usd)
    return Terms(_yearly(site, items(site)), diesel, Parts(*existing), Parts(*most))


def varied(site: Site, terms: Terms) -> Iterator[tuple[str, tuple[float, ...], Terms]]:
    """The terms with each thing's cost at its low end and then its high end, and that cost."""
    island, base = site.island, items(site)
    assert island
    groups = {"sun": ["sun"], "wind": ["wind"], "battery": ["battery_kw", "battery_kwh"]}
    for group, names in groups.items():
        if all(getattr(terms.most, name) > getattr(terms.existing, name) for name in names):
            for end in (0, 1):
                moved = {name: _at_end(name, base[name], end) for name in names}
                investments = tuple(item.investment for item in moved.values())
                yield group, investments, replace(terms, yearly_costs=_yearly(site, base | moved))
    for end in (0, 1):
        factor = _factor("diesel", DEFAULT_DIESEL_PER_MWH, island.diesel_per_mwh is None, end)
        price = factor * terms.diesel_per_mwh
        yield "diesel", (price,), replace(terms, diesel_per_mwh=price)


def _at_end(name: str, item: Item, end: int) -> Item:
    """An item at one end of its cost's range. A battery's upkeep moves with its investment."""
    factor = _factor(name, DEFAULT_PRICES[name].investment, item.is_default, end)
    upkeep = item.upkeep_per_year * (factor if name.startswith("battery") else 1)
    return replace(item, investment=factor * item.investment, upkeep_per_year=upkeep)


def _factor(name: str, default: float, is_default: bool, end: int) -> float:
    return _RANGES[name][end] / default if is_default else 1 + OWN_COST_RANGE * (2 * end - 1)


def _yearly(site: Site, costs: dict[str, Item]) -> Parts:
    rate = site.economics.interest_rate
    yearly = {
        name: item.investment * annuity_factor(rate, item.years) + item.upkeep_per_year
        for name, item in costs.items()
    }
    return Parts(**yearly | {"battery_kwh": yearly["battery_kwh"] / USABLE})
