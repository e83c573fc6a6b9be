"""The points of a site, side by side."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from reportgen.analysis.coast.contest import Contest, by_cost, by_power, with_costs
from reportgen.analysis.coast.overview import Overview
from reportgen.analysis.coast.region import Region, map_power
from reportgen.analysis.headlines import SIGNALS
from reportgen.analysis.results import SCHEMA, describe_site, plain
from reportgen.config.site import Site
from reportgen.errors import InputError, NotPossibleError
from reportgen.waves.record import GridBlock
from reportgen.waves.shoreline import Shoreline
from reportgen.words import Message, _, _n


@dataclass(frozen=True)
class Group:
    """The points in order of the wave power at their converters, the strongest first."""

    site: Site
    points: tuple[Overview, ...]
    classed: tuple[Overview, ...]  # those whose record is whole and undisputed
    same_waves: bool
    cheapest: Overview | None  # None in a tie, or unless the costs share a currency
    shared_warnings: Mapping[str, Sequence[str]]  # a warning: the points that it applies to
    region: Region | None
    no_region_because: str | None
    data_warnings: tuple[str, ...] = ()  # each point answers for its own
    last_day: str | None = None  # of any point's record
    shoreline: Shoreline | None = None  # the user's own, if all the points have the same
    most_drawn: ClassVar[int] = 40  # points that fit a page of bars
    most_warnings: ClassVar[int] = 6
    most_named: ClassVar[int] = 5

    def to_dict(self) -> dict[str, Any]:
        """The content of the group's results.json."""
        return {
            "schema": SCHEMA,
            "site": describe_site(self.site),
            "points": {point.id: plain(point) for point in self.points},
            "region": plain(self.region),
            "verdict": plain({"headline": self.headline, "signal": self.signal}),
            "strongest": _front(self.power_contest),
            "cheapest": _front(self.cost_contest),
            "warnings": plain(list(self.shared_warnings)),
        }

    def in_language(self, code: str) -> "Group":
        """A copy with the names and credits of the site and of its points in a language."""
        sites = {point.id: point.in_language(code) for point in self.site.points}

        def translated(point: Overview) -> Overview:
            site = sites.get(point.id)
            if not site or code not in site.translations:
                return point
            return replace(point, name=site.name, credit=site.waves.shown_credit or point.credit)

        names = {point.name: translated(point).name for point in self.points}
        return replace(
            self,
            site=self.site.in_language(code),
            points=tuple(map(translated, self.points)),
            classed=tuple(map(translated, self.classed)),
            cheapest=self.cheapest and translated(self.cheapest),
            shared_warnings={
                warning: [names[name] for name in where]
                for warning, where in self.shared_warnings.items()
            },
        )

    def to_geojson(self) -> dict[str, Any]:
        """A feature for each point: at its plant, or else its data, or else with no geometry."""
        features = [
            {
                "type": "Feature",
                "id": point.id,
                "geometry": None
                if point.drawn.lat is None
                else {"type": "Point", "coordinates": [point.drawn.lon, point.drawn.lat]},
                "properties": plain(point),
            }
            for point in self.points
        ]
        return {"type": "FeatureCollection", "features": features}

    @property
    def leaders(self) -> tuple[Overview, ...]:
        """The points that share the most favourable verdict.

        Points with only the open sea's waves do not set that verdict, if any point can be ranked.
        """
        known = [point for point in self.points if not point.open_sea]
        rivals = known if self.ranked else self.points
        first = min(rivals, key=lambda point: SIGNALS.index(point.signal or "undecided"))
        return tuple(point for point in self.points if point.verdict == first.verdict)

    @property
    def signal(self) -> str:
        """The leaders' signal."""
        return self.leaders[0].signal or "undecided"

    @property
    def headline(self) -> str:
        """The leaders' headline, with how many points they are unless they are all of them."""
        leaders = self.leaders
        if len(leaders) == len(self.points):
            return leaders[0].verdict
        return _(
            "{headline} (at {some} of {all} points)",
            headline=leaders[0].verdict,
            some=len(leaders),
            all=len(self.points),
        )

    @property
    def other_verdicts(self) -> list[tuple[Overview, str]]:
        """A point for each of the other verdicts, and the points that share it."""
        sharing: dict[str, list[Overview]] = {}
        for point in self.points:
            sharing.setdefault(point.verdict, []).append(point)
        del sharing[self.leaders[0].verdict]
        return [(alike[0], self._where([p.name for p in alike])) for alike in sharing.values()]

    @property
    def sizes_differ(self) -> bool:
        """Whether the reference model costs plants of different sizes."""
        return len({point.units for point in self.points if point.cost_basis == "reference"}) > 1

    @property
    def where_leading(self) -> str:
        """The leaders, by name if they are few."""
        return self._where([point.name for point in self.leaders])

    @property
    def drawn(self) -> tuple[Overview, ...]:
        """The points as maps and charts show them."""
        return tuple(point.drawn for point in self.points)

    @property
    def ranked(self) -> tuple[Overview, ...]:
        """The classed points whose own waves are known."""
        return tuple(point for point in self.classed if point.is_ranked)

    @property
    def in_open_sea(self) -> tuple[Overview, ...]:
        """The other classed points."""
        return tuple(point for point in self.classed if point.open_sea)

    @property
    def is_carried(self) -> bool:
        """Whether any point's waves were carried from the data's position to its converters."""
        return any(point.is_carried for point in self.points)

    @property
    def shares_record(self) -> bool:
        """Whether the points that can be ranked all start from the same waves."""
        return len({(p.lat, p.lon, p.count, p.mean_power_kw_m) for p in self.ranked}) == 1

    @property
    def power_contest(self) -> Contest | None:
        """The strongest point, and those that it does not clearly beat."""
        return by_power(self.points)

    @property
    def cost_contest(self) -> Contest | None:
        """The cheapest point, and those that it does not clearly beat."""
        return by_cost(self.points)

    @property
    def open_sea_costs(self) -> tuple[Overview, ...]:
        """The points with a cost, the lowest first, if all of those have the open sea's waves."""
        costed = [] if self.cost_contest else with_costs(self.points)
        return tuple(sorted(costed, key=lambda point: point.lcoe_per_mwh or 0))

    @property
    def unsettled(self) -> tuple[Overview, ...]:
        """The points whose two costings disagree, which are not ranked by cost."""
        return tuple(point for point in self.points if point.unsettled_lcoe_per_mwh)

    def named(self, points: Sequence[Overview]) -> str:
        """Some of the points, by name if they are few."""
        if len(points) > self.most_named:
            return _n("{count} point", "{count} points", len(points))
        return Message("{names:and}", {"names": [point.name for point in points]})

    @property
    def classed_alike(self) -> bool:
        """Whether the points that can be ranked have the same power, whatever the others have."""
        return _alike(self.ranked or self.classed or self.points)

    @property
    def suitable(self) -> tuple[Overview, ...]:
        """The points that are known to be in the suitable zone."""
        return tuple(point for point in self.ranked if point.zone == "suitable")

    @property
    def unclassed(self) -> tuple[Overview, ...]:
        """The points whose record is partial or disputed."""
        return self.points[len(self.classed) :]

    @property
    def is_cut_short(self) -> bool:
        """Whether the figures leave out the weakest points."""
        return len(self.points) > self.most_drawn

    @property
    def leading_warnings(self) -> list[tuple[str, str]]:
        """The first few warnings, each after the points that it applies to."""
        found = list(self.shared_warnings.items())[: self.most_warnings]
        return [(self._where(names), warning) for warning, names in found]

    @property
    def has_more_warnings(self) -> bool:
        """Whether there are more warnings than `leading_warnings` gives."""
        return len(self.shared_warnings) > self.most_warnings

    def _where(self, names: Sequence[str]) -> str:
        if len(names) == len(self.points):
            return _("All points")
        if len(names) < 4:
            return Message("{names:and}", {"names": names})
        return _n("{count} point", "{count} points", len(names))


def _front(contest: Contest | None) -> list[str]:
    return [point.id for point in contest.front] if contest else []


def _alike(points: Sequence[Overview]) -> bool:
    power = [point.power_kw_m for point in points]
    return min(power) >= 0.999 * max(power)


def _overviews(results: Sequence[Mapping[str, Any]]) -> Iterator[Overview]:
    """Each point's overview.

    A point with no plant stands for the open sea, if other points carry its record to a plant.
    """

    def sea(result: Mapping[str, Any]) -> tuple[Any, ...]:
        return result["site"]["lat"], result["site"]["lon"], result["resource"]["mean_power_kw_m"]

    carried = {sea(result) for result in results if result.get("spot")}
    for result in results:
        point = Overview.of(result)
        is_unplaced = sea(result) in carried and not (
            result.get("spot") or point.converter_power_kw_m
        )
        yield replace(point, open_sea=True) if is_unplaced else point


def compare_points(
    site: Site, results: Sequence[Mapping[str, Any]], grid: Iterable[GridBlock] = ()
) -> Group:
    """Rank the points, given the content of each one's results.json."""
    points = sorted(_overviews(results), key=lambda point: point.rank)
    costs = by_cost(points)
    warnings: dict[str, list[str]] = {}
    for point in points:
        for warning in point.warnings:
            warnings.setdefault(warning, []).append(point.name)
    region, why = None, None
    try:
        region = map_power(grid, site)
    except NotPossibleError as error:
        why = error.reason
    except InputError:
        why = _("The whole grid cannot be read.")
    ends = [result["record"]["end"][:10] for result in results if result["record"]["end"]]
    return Group(
        last_day=max(ends, default=None),
        region=region,
        no_region_because=why,
        site=site,
        points=tuple(points),
        classed=tuple(point for point in points if point.zone != "unclassed"),
        same_waves=_alike(points),
        cheapest=costs.winner if costs else None,
        shared_warnings=warnings,
    )
