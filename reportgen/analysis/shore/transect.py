"""The sea states carried along a depth profile."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from reportgen.analysis.shore import models
from reportgen.analysis.stats.basics import season_mean
from reportgen.analysis.study import Study
from reportgen.config.shore import Nearshore as Settings
from reportgen.waves import surf
from reportgen.waves.geography import wrap
from reportgen.waves.record import Profile
from reportgen.waves.states import SeaStates
from reportgen.waves.theory import Array
from reportgen.words import _

_STEPS, _STATIONS = 200, 40  # for integrating, and for reporting; our choices
_QUOTED_DEPTHS_M = (100, 50, 30, 20, 10, 5, 2)


@dataclass(frozen=True)
class Station:
    """Long-term means at one point of the profile."""

    distance_km: float
    """The distance from the seaward start of the profile."""
    depth_m: float
    """The water depth."""
    mean_hs_m: float
    """The mean significant wave height."""
    power_kw_m: float
    """The mean wave power."""
    shoreward_kw_m: float  # the power that crosses a metre of coast
    share: float
    """`power_kw_m` as a share of the power that enters the profile."""
    monthly_kw_m: Array
    """The mean wave power in each calendar month."""
    seasonal_kw_m: Mapping[str, float]
    """The mean wave power in each season, by its name."""
    outward_kw_m: float = 0.0  # the part of the power that does not head for the shore


@dataclass(frozen=True)
class Transect:
    """The sea states carried along a profile."""

    stations: tuple[Station, ...]
    quoted: tuple[Station, ...]
    """The stations in the report's table: both ends, round depths and the converters' depth."""
    headline: Station
    """The station at the converters, or else the quoted one that is nearest to 10 m deep."""
    head_on_share: float  # the share of the energy that is assumed to come straight in
    offshore_share: float  # the share of the energy that heads away from this coast
    converter_depth_m: float | None
    """The depth on the profile at which the converters are assessed, if they are."""
    notes: tuple[str, ...]
    """What was assumed in reading the profile."""
    converter_states: SeaStates | None = field(metadata={"json": False})
    model: str = "simple"
    """What carried the waves: `simple`, `spectral` or `swan`."""
    spread_deg: float | None = None
    """The spread of directions that each sea state is given. The `simple` model has none."""
    breaking_cap: float | None = None
    """The greatest significant wave height as a share of the depth, where there is such a limit."""
    swan_version: str | None = None
    """The version of SWAN, if it was run."""
    swan_runs: int | None = None
    """The number of its runs."""
    shore_km: float | None = None
    """The distance from the start of the profile to the shoreline."""

    @property
    def has_outward_seas(self) -> bool:
        """Whether seas that do not head for the shore bring over 2 % of the headline's power."""
        return self.headline.outward_kw_m > 0.02 * self.headline.power_kw_m

    @property
    def directions_known(self) -> str:
        """Whether directions are known for "all", "some" or "none" of the energy."""
        if self.head_on_share > 0.999:
            return "none"
        return "some" if self.head_on_share > 0.02 else "all"


def _crossing(profile: Profile, depth_m: float) -> float | None:
    """The distance at which the profile first comes to a depth."""
    x, above = profile.distance_m, profile.depth_m - depth_m
    for n in np.flatnonzero(above[:-1] * above[1:] <= 0)[:1]:
        return float(x[n] + (x[n + 1] - x[n]) * above[n] / ((above[n] - above[n + 1]) or 1))
    return None


def _angles(study: Study, settings: Settings) -> tuple[Array, float]:
    """Degrees from the shoreward normal, and the share of the energy for which 0 is assumed."""
    states = study.states
    direction = states.others.get("direction")
    if direction is None or settings.facing_deg is None:
        return np.zeros(len(states.hs)), 1.0
    unknown = states.mean(states.power * np.isnan(direction)) / states.mean(states.power)
    return np.abs(np.nan_to_num(wrap(direction - settings.facing_deg))), unknown


def _problems(
    study: Study, profile: Profile, settings: Settings, target: float | None, away: float
) -> Iterator[str]:
    if "direction" in study.states.others and settings.facing_deg is None:
        yield _(
            "The way the coast faces is not given, so all waves are taken to come straight in. "
            "That overstates the power at the shore: set 'facing_deg'."
        )
    if settings.converter_depth_m and target is None:
        yield _(
            "The profile runs from {deepest:g} to {shallowest:g} m deep, and never comes to "
            "{depth:g} m.",
            deepest=profile.depth_m.max(),
            shallowest=profile.depth_m.min(),
            depth=settings.converter_depth_m,
        )
    start = study.conversion.depth_m
    starts_deeper = start and start < 0.8 * min(profile.depth_m[0], 100)
    if starts_deeper and study.carried:
        yield _(
            "The waves are carried to {depth:g} m of water at the plant, but the profile starts "
            "deeper, at {start:g} m. Start the profile at the plant's position.",
            depth=start,
            start=profile.depth_m[0],
        )
    elif starts_deeper:
        yield _(
            "The wave data is for {depth:g} m of water, but the profile starts deeper, at "
            "{start:g} m. Figures seaward of the data are not to be relied on.",
            depth=start,
            start=profile.depth_m[0],
        )
    if away > 0.5:
        yield _(
            "{share:.0%} of the wave energy heads away from a coast that faces {facing:g}°. "
            "Check 'facing_deg', and the convention of the directions.",
            share=away,
            facing=settings.facing_deg,
        )


def seas_for_swan(study: Study, profile: Profile, settings: Settings) -> surf.Seas:
    """The sea states whose runs `follow` needs in `study.swan_runs`."""
    angle = _angles(study, settings)[0]
    return models.swan_grid(study.states, angle, profile.depth_m.min()).seas


def follow(study: Study, profile: Profile, settings: Settings, problems: list[str]) -> Transect:
    """Carry every sea state along the profile, by the model that the settings name."""
    states, seasons = study.states, study.seasons.items()
    offshore = states.mean(states.power)
    angle, head_on = _angles(study, settings)
    target = _crossing(profile, settings.converter_depth_m) if settings.converter_depth_m else None
    away = states.mean(states.power * (angle >= 90)) / offshore
    problems += _problems(study, profile, settings, target, away)
    length = profile.distance_m[-1]
    marks = [_crossing(profile, depth) for depth in _QUOTED_DEPTHS_M]
    quoted = np.unique([x for x in (0.0, length, target, *marks) if x is not None])
    reported = np.union1d(np.linspace(0, length, _STATIONS + 1), quoted)
    bends = profile.distance_m[:: len(profile.distance_m) // 1000 + 1]
    if settings.model != "simple":  # thinning a long survey must not lose its shallowest point
        bends = np.append(bends, profile.distance_m[profile.depth_m.argmin()])
    distance = np.unique(np.concatenate([np.linspace(0, length, _STEPS + 1), reported, bends]))
    depth = np.interp(distance, profile.distance_m, profile.depth_m)
    path = models.Path(distance, depth, reported, target, profile.shore_m)
    runs = study.swan_runs if settings.model == "swan" else None
    if settings.model == "simple":
        means, placed = models.simple(states, angle, path, settings)
    elif settings.model == "spectral":
        means, placed = models.spectral(states, angle, path, settings)
    elif runs is None:
        raise ValueError("the study has no runs of SWAN; `assess` makes them")
    else:
        means, placed = models.swan(states, angle, path, settings.cap, runs.carried)
        problems += runs.warnings
    if spread := settings.model != "simple":
        away = states.mean(states.power * surf.heading_away(angle)) / offshore
    stations = {
        x: Station(
            distance_km=x / 1000,
            depth_m=h,
            mean_hs_m=mean.hs_m,
            power_kw_m=mean.power_kw_m,
            shoreward_kw_m=mean.shoreward_kw_m,
            share=mean.power_kw_m / offshore,
            monthly_kw_m=mean.monthly_kw_m,
            seasonal_kw_m={name: season_mean(mean.monthly_kw_m, m) for name, m in seasons},
            outward_kw_m=mean.outward_kw_m,
        )
        for x, h, mean in zip(reported, path.reported_depth_m, means, strict=True)
    }
    rows = tuple(stations[x] for x in quoted)
    return Transect(
        stations=tuple(stations.values()),
        quoted=rows,
        headline=stations[target] if placed else min(rows, key=lambda s: abs(s.depth_m - 10)),
        head_on_share=head_on,
        offshore_share=away,
        converter_depth_m=settings.converter_depth_m if placed else None,
        notes=profile.notes,
        converter_states=placed,
        model=settings.model,
        spread_deg=surf.SPREAD_DEG if spread else None,
        breaking_cap=settings.cap,
        swan_version=runs.version if runs else None,
        swan_runs=runs.count if runs else None,
        shore_km=profile.shore_m / 1000,
    )
