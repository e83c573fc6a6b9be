"""The shares of the wave power that swell and wind sea bring."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from reportgen.analysis.study import Study
from reportgen.errors import not_possible
from reportgen.waves.calendar import ratio
from reportgen.waves.geography import COMPASS
from reportgen.waves.states import SeaStates
from reportgen.waves.theory import Array, Mask, totals, wave_power

# These are our assumptions.
_ADDS_UP = (0.5, 2.0)  # the parts' variance over the total's, in a row that can be used
_LEAST_KNOWN = 0.5  # of the energy
_SEA_TE = 4.0  # Te over √Hs of a wind sea; a fully developed one has 4.3


@dataclass(frozen=True)
class Season:
    """One season's power, by its origin."""

    name: str
    """The name of the season."""
    energy_share: float  # swell's share of the energy
    swell_kw_m: float
    """The mean power of the swell."""
    wind_sea_kw_m: float
    """The mean power of the wind sea."""


@dataclass(frozen=True)
class Headings:
    """Where the swell or the wind sea comes from."""

    energy: Array
    """Its energy from each of the 16 compass points, as a share of the energy of both together."""
    strongest: str
    """The compass point that brings most."""


@dataclass(frozen=True)
class Swell:
    """Swell's share of the wave power. Wind sea has the rest."""

    energy_share: float
    """Swell's share of the wave energy."""
    wind_sea_share: float
    """Wind sea's share of the wave energy."""
    monthly_share: Array
    """Swell's share in each calendar month."""
    seasons: tuple[Season, ...]
    swell_directions: Headings | None
    """Where the swell comes from."""
    wind_sea_directions: Headings | None
    """Where the wind sea comes from."""
    from_spectra: bool
    """Whether the record came with spectra."""
    periods_estimated: bool
    """Whether over a tenth of the energy is in rows that give a part's height without its period.
    """
    known_share: float  # the share of the energy in rows whose parts are given and add up

    @property
    def leader(self) -> str:
        """Which brings two thirds or more: "swell", "wind_sea" or "neither"."""
        if self.energy_share >= 2 / 3:
            return "swell"
        return "wind_sea" if self.energy_share <= 1 / 3 else "neither"

    @property
    def partly_known(self) -> bool:
        """Whether enough rows lack their parts to say so."""
        return self.known_share < 0.95


@dataclass(frozen=True)
class Part:
    """Swell or wind sea, in each row."""

    hs: Array
    te: Array
    direction: Array


def split(study: Study) -> Swell:
    """Share each row's power among its parts, in proportion to their own."""
    states = study.states
    swells, sea, usable = _parts(states)
    known = states.mean(states.power * usable) / (states.mean(states.power) or 1)
    if known < _LEAST_KNOWN:
        raise not_possible(
            "The record's swell and wind sea are missing or do not add up to its total height "
            "for {share:.0%} of the energy. Both parts of the same sea, in the same unit, "
            "would give this.",
            share=1 - known,
        )
    parts, conversion = [*swells, sea], states.conversion
    lacking = np.any([np.isnan(part.te) & (part.hs > 0.2 * states.hs) for part in parts], axis=0)
    own = [
        wave_power(part.hs, te, conversion.depth_m, conversion.water)
        for part, te in zip(parts, _periods(states, swells, sea), strict=True)
    ]
    power = [np.nan_to_num(ratio(one, sum(own, 0 * one))) * states.power * usable for one in own]
    swell, both = sum(power[:-1], 0 * states.power), states.power * usable
    share = states.mean(swell) / states.mean(both)
    return Swell(
        energy_share=share,
        wind_sea_share=1 - share,
        monthly_share=ratio(states.monthly(swell), states.monthly(both)),
        seasons=_seasons(study, swell, both),
        swell_directions=_headings(states, swells, power[:-1], share),
        wind_sea_directions=_headings(states, [sea], power[-1:], 1 - share),
        from_spectra="width_nu" in states.others,
        periods_estimated=states.mean(both * lacking) > 0.1 * states.mean(both),
        known_share=known,
    )


def partitions(states: SeaStates) -> tuple[list[Part], Mask]:
    """Every part of the sea with its period, and the rows in which the parts add up.

    Both are empty for a record without partitions.
    """
    if not any(name.endswith("_hs") for name in states.others):
        return [], np.zeros(len(states.hs), bool)
    swells, sea, usable = _parts(states)
    parts = zip([*swells, sea], _periods(states, swells, sea), strict=True)
    return [replace(part, te=te) for part, te in parts], usable


def _parts(states: SeaStates) -> tuple[list[Part], Part, Mask]:
    """The swells, the wind sea, and the rows in which they add up. A blank part is no waves."""
    values, blank = states.others, np.full(len(states.hs), np.nan)
    names = [name.removesuffix("_hs") for name in values if name.endswith("_hs")]
    if not names:
        raise not_possible(
            "The record has neither partitions nor spectra. Data that gives swell and wind "
            "sea apart, as ERA5 and Copernicus can, would give this."
        )
    if "swell" in names and "swell1" in names:  # the whole swell, and its parts again
        names = [name for name in names if name in ("sea", "swell")]

    def part(name: str, hs: Array | None = None) -> Part:
        hs = np.nan_to_num(values[f"{name}_hs"]) if hs is None else hs
        return Part(hs, values.get(f"{name}_te", blank), values.get(f"{name}_direction", blank))

    given = {name: part(name) for name in names}
    variance, total = sum((p.hs**2 for p in given.values()), 0 * states.hs), states.hs**2
    is_given = np.isfinite([values[f"{name}_hs"] for name in names]).any(axis=0)
    usable = is_given & states.open_water & (variance <= _ADDS_UP[1] * total)
    if "sea" in given and len(given) > 1:
        usable &= variance >= _ADDS_UP[0] * total
    else:  # the other part is the rest
        other = "swell" if "sea" in given else "sea"
        given[other] = part(other, np.sqrt(np.maximum(total - variance, 0)))
    sea = given.pop("sea")
    return list(given.values()), sea, usable


def _periods(states: SeaStates, swells: list[Part], sea: Part) -> list[Array]:
    """Each part's Te. Without its own, wind sea goes by its height, and swell takes what is left.

    Hs² Te of the total is the sum of the parts'.
    """
    by_height = np.clip(_SEA_TE * np.sqrt(sea.hs), 1, states.te)
    sea_te = np.where(np.isnan(sea.te), by_height, sea.te)
    variance = sum((part.hs**2 for part in swells), 0 * sea.hs)
    left = ratio((variance + sea.hs**2) * states.te - sea.hs**2 * sea_te, variance)
    left = np.clip(np.nan_to_num(left), states.te, 25)
    return [*(np.where(np.isnan(part.te), left, part.te) for part in swells), sea_te]


def _seasons(study: Study, swell: Array, both: Array) -> tuple[Season, ...]:
    states, found = study.states, []
    assert states.timeline is not None
    for name, months in study.seasons.items():
        rows = np.isin(states.timeline.month, months)
        if total := states.mean(both * rows):
            share = states.mean(swell * rows) / total
            power = states.mean(states.power * rows) / states.mean(rows)
            found.append(Season(name, share, share * power, (1 - share) * power))
    return tuple(found)


def _headings(
    states: SeaStates, parts: list[Part], powers: Sequence[Array], share: float
) -> Headings | None:
    """None unless half of the part's energy has a direction."""
    energy, whole = np.zeros(len(COMPASS)), sum(map(states.mean, powers))
    for part, power in zip(parts, powers, strict=True):
        rows = np.isfinite(part.direction)
        point = np.floor(part.direction[rows] / 360 * len(COMPASS) + 0.5).astype(int) % len(COMPASS)
        energy += totals(point, (states.weight * power)[rows], len(COMPASS))
    if energy.sum() <= _LEAST_KNOWN * whole:
        return None
    return Headings(energy / energy.sum() * share, COMPASS[int(np.argmax(energy))])
