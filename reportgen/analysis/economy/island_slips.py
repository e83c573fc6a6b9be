"""The island's prices and sizes that look like slips of unit."""

from collections.abc import Iterator

from reportgen.config.island import DEFAULT_PRICES, Existing, Island
from reportgen.words import Message, _

# Our assumptions, set wide so that only a slip of unit or currency falls outside them.
DIESEL_USD_PER_MWH = (40, 3000)
_COST_FACTOR = 10  # by which an investment may differ from its default
_UPKEEP = (0.001, 0.25)  # of the investment
_LEAST_SIZE = 0.002  # of the mean demand
_MOST_KW, _MOST_KWH = 50, 500  # over the mean demand
_BATTERY_HOURS = (0.05, 100)


def of_prices(island: Island, per_usd: float, cur: str) -> Iterator[Message]:
    """Warnings of the island's implausible prices. `cur` is the symbol of the site's currency."""
    diesel = island.diesel_price(per_usd)
    if diesel / per_usd < DIESEL_USD_PER_MWH[0]:
        yield _(
            "Diesel at {price:,.10g} {cur}/MWh is far too cheap to be real. It may be the price of "
            "a kWh or of a litre, or in another currency. A MWh takes about 290 litres.",
            price=diesel,
            cur=cur,
        )
    elif diesel / per_usd > DIESEL_USD_PER_MWH[1]:
        yield _(
            "Diesel at {price:,.10g} {cur}/MWh is far too dear to be real. Check its currency, "
            "and that it is for one MWh.",
            price=diesel,
            cur=cur,
        )
    for name, default in DEFAULT_PRICES.items():
        price, usual = island.price(name, per_usd), default.investment * per_usd
        values = {"name": f"island.costs.{name}", "cur": cur, "cost": price.investment}
        upkeep = getattr(island.costs, name).upkeep_per_year
        if not 1 / _COST_FACTOR <= price.investment / usual <= _COST_FACTOR:
            yield _(
                "The investment of {cost:,.10g} {cur} under {name} is far from the usual "
                "{usual:,.0f}. It must be for one kW, or one kWh of storage, in the site's "
                "currency.",
                usual=usual,
                **values,
            )
        elif upkeep and not _UPKEEP[0] <= upkeep / price.investment <= _UPKEEP[1]:
            yield _(
                "The upkeep of {upkeep:,.10g} {cur} under {name} does not fit an investment of "
                "{cost:,.10g}. It must be a sum for one kW or kWh in one year, not a share.",
                upkeep=upkeep,
                **values,
            )


def of_sizes(island: Island, demand_kw: float) -> Iterator[Message]:
    """Warnings of sizes that do not fit the mean demand, or of a battery's two sizes.

    `demand_kw` is 0 if the demand is unknown.
    """
    for block in ("existing", "most"):
        for key, size in getattr(island, block) if demand_kw else ():
            values = {"name": f"island.{block}.{key}", "size": size, "demand": demand_kw}
            most = _MOST_KWH if key.endswith("kwh") else _MOST_KW
            if size and size / demand_kw < _LEAST_SIZE:
                yield _(
                    "The size of {size:,.10g} under {name} is tiny beside a mean demand of "
                    "{demand:,.0f} kW. If it is in MW or MWh, multiply it by a thousand.",
                    **values,
                )
            elif block == "existing" and size / demand_kw > most:
                yield _(
                    "The size of {size:,.10g} under {name} is huge beside a mean demand of "
                    "{demand:,.0f} kW. Check the units of both.",
                    **values,
                )
    yield from _of_battery(island.existing)


def _of_battery(existing: Existing) -> Iterator[Message]:
    kw, kwh = existing.battery_kw, existing.battery_kwh
    if not _BATTERY_HOURS[0] * kw <= kwh <= _BATTERY_HOURS[1] * kw:
        yield _(
            "The existing battery has {kw:,.10g} kW and {kwh:,.10g} kWh, which do not fit "
            "together. Give both battery_kw and battery_kwh, and check their units.",
            kw=kw,
            kwh=kwh,
        )
