"""Whose cost a device has, and what a plant of it would cost for each kW."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from reportgen.analysis.economy import reference_model as model
from reportgen.analysis.economy.finance import Costs
from reportgen.config.methods import Economics
from reportgen.devices.device import Device
from reportgen.words import _, _p
from reportgen.words.terms import money_year, term

Basis = Literal["user", "reference", "literature"]
KINDS = ("quote", "user", "reference", "literature")  # each outranks those after it
BASES: tuple[Basis, ...] = ("user", "reference", "literature")  # kept as a released name
_DEEPEST_M = 150  # for a device with no stated range: the deepest case checked against SAM
_ADDED = {
    "replacement": _p("added to a price", "a replacement machine"),
    "installation": _p("added to a price", "installation"),
    "cabling": _p("added to a price", "cables"),
    "grid": _p("added to a price", "grid connection"),
    "licensing": _p("added to a price", "licences"),
    "components": _p("added to a price", "components"),
    "logistics": _p("added to a price", "logistics"),
}


@dataclass(frozen=True)
class Price:
    """The cost of a device per kW, in the site's currency."""

    per_kw: float
    """The price of the device alone. For a quote, it is the whole investment."""
    range_per_kw: tuple[float, float] | None
    """The lowest and the highest that this price may be."""
    from_literature: bool
    """Whether it is an old published price."""
    basis: Basis = "user"
    """Where the price comes from, as in `verdict.cost_basis`."""
    year: int | None = None
    """The year whose money the price is in."""
    is_quote: bool = False
    """Whether it is a quote for the whole plant."""

    @property
    def outside_range(self) -> bool:
        """Whether the range leaves out the cost itself."""
        span = self.range_per_kw
        return span is not None and not span[0] <= self.per_kw <= span[1]

    @property
    def described(self) -> str:
        """Its basis and its year."""
        return _("{basis}, {year}", basis=term(self.kind, "basis"), year=self.dated)

    @property
    def kind(self) -> str:
        """Its basis, with a quote told apart from a price per kW."""
        return "quote" if self.is_quote else self.basis

    @property
    def dated(self) -> str:
        """Which year's money it is in."""
        return money_year(self.basis, self.year)


@dataclass(frozen=True)
class Modelled:
    """What the reference model was given, and its lines in the site's currency."""

    units: int
    """The number of units that is costed. It is 100 for a plant that has no size."""
    depth_m: float
    """The depth that is costed."""
    at_design_depth: bool
    """Whether that is a design depth, because the site's is unknown or does not suit."""
    distance_km: float
    """The distance to the shore that is costed."""
    is_lower_bound: bool
    """Whether the plant is so far from shore that the costs left out matter."""
    lines_per_kw: Mapping[str, float]
    """Each part of the investment: `device`, `mooring`, `development`, `engineering`,
    `installation`, `array_cables`, `export_cable`, `substations`, `other_electrical`,
    `commissioning_port` and `financial`.
    """


def price_of(device: Device, economics: Economics, units: int = model.UNITS) -> Price | None:
    """The site's own cost for a device, else its file's, else that of its curve for some units.

    A quote comes first, and the units must then be those that it is for.
    """
    if (quote := economics.quote) and quote.device == device.id:
        cost, spread = quote.total / (units * device.rated_kw), quote.range
        ends = (cost * (1 - spread), cost * (1 + spread)) if spread else None
        return Price(cost, ends, False, "user", quote.year, is_quote=True)
    if own := economics.costs.get(device.id):
        return Price(own.per_kw, own.range_per_kw, from_literature=False, year=own.year)
    if device.cost_curve and (device.cost_per_kw is None or device.built_in):
        layout = model.Layout(units, device.rated_kw / 1000)
        usd = model.device_usd(model.CURVES[device.cost_curve], layout) / (units * device.rated_kw)
        cost, spread = usd * (economics.per_usd or 1.0), economics.reference_range
        ends = (cost * (1 - spread), cost * (1 + spread)) if spread else None
        return Price(cost, ends, False, "reference", model.YEAR)
    if device.cost_per_kw is None:
        return None
    rate = 1.0 if device.currency == economics.currency else economics.per_usd or 1.0
    span = device.cost_range_per_kw
    converted = (span[0] * rate, span[1] * rate) if span else None
    basis: Basis = "literature" if device.built_in else "user"
    return Price(device.cost_per_kw * rate, converted, device.built_in, basis, device.cost_year)


def added_to_price(economics: Economics) -> list[str]:
    """What the shares add to a price per kW, to make up the investment."""
    shares = economics.capital.model_dump() | {"logistics": economics.logistics}
    return [_ADDED[name] for name, share in shares.items() if share]


@dataclass(frozen=True)
class Costing:
    """A plant of one device, at a site."""

    device: Device
    economics: Economics
    units: int
    depth_m: float | None
    distance_km: float | None

    @property
    def price(self) -> Price | None:
        """The price of the device alone."""
        return price_of(self.device, self.economics, self.units)

    def of(self, units: int) -> "Costing":
        """The same plant at another size."""
        return replace(self, units=units)

    def costs(self, per_kw: float | None = None) -> Costs:
        """Every item for one kW, at the device's price or at another. It must have a price."""
        price, quote, factor = self.price, self.economics.quote, self.economics.cost_factor
        assert price
        per_kw = price.per_kw if per_kw is None else per_kw
        if quote and price.is_quote:  # all of a quote's sums move together
            sums = Costs(
                quote.total, quote.total, 0.0, quote.upkeep_per_year, quote.decommissioning
            )
            return sums.times(factor * per_kw / quote.total)
        if (modelled := self.modelled(per_kw)) is None:
            return Costs.of(per_kw, self.economics)
        upkeep = model.upkeep_usd_per_year(self._layout()) * self._per_kw_of_usd
        capital = sum(modelled.lines_per_kw.values())
        return Costs(per_kw * factor, capital, 0.0, upkeep * factor, 0.0)

    def by_reference_model(self) -> "Costing | None":
        """The other way to cost a price per kW, where the site file has chosen neither."""
        price = self.price
        if not price or price.kind != "user" or self.economics.states_other_costs:
            return None
        return replace(self, economics=self.economics.model_copy(update={"model": "reference"}))

    def modelled(self, per_kw: float | None = None) -> Modelled | None:
        """The reference model's costing; None where it is not used.

        A device with a user's price gets RM3's mooring.
        """
        price = self.price
        if price is None or price.basis == "literature" or price.is_quote:
            return None
        if price.basis == "user" and self.economics.model != "reference":
            return None
        curve = model.CURVES[str(self.device.cost_curve) if price.basis == "reference" else "rm3"]
        layout, rate = self._layout(), self._per_kw_of_usd
        per_kw = price.per_kw if per_kw is None else per_kw
        lines = model.investment_usd(per_kw / rate, curve, layout)
        return Modelled(
            units=self.units,
            depth_m=layout.depth_m,
            at_design_depth=layout.depth_m != self.depth_m,
            distance_km=layout.distance_km,
            is_lower_bound=layout.distance_km > model.FARTHEST_KM,
            lines_per_kw={
                name: usd * rate * self.economics.cost_factor for name, usd in lines.items()
            },
        )

    @property
    def _per_kw_of_usd(self) -> float:
        """What a dollar for the whole plant comes to for each kW, in the site's currency."""
        return (self.economics.per_usd or 1.0) / (self.units * self.device.rated_kw)

    def _layout(self) -> model.Layout:
        least, most = self.device.depth_m or (0, _DEEPEST_M)
        depths = (self.depth_m, model.DESIGN_DEPTH_M, (least + most) / 2)
        return model.Layout(
            self.units,
            self.device.rated_kw / 1000,
            self.device.spacing_m or model.SPACING_M,
            next(depth for depth in depths if depth is not None and least <= depth <= most),
            model.DISTANCE_KM if self.distance_km is None else self.distance_km,
        )
