"""A buoy that logs on deck or ashore: a few centimetres of noise, which would count as a calm.

A real calm comes on by degrees, in a sea that is often low. Every threshold here is our assumption.
"""

import numpy as np

from reportgen.readers import ice
from reportgen.readers.checks.stretches import dates, fullest_period, marked, median, runs
from reportgen.readers.piece import LatLon, Piece
from reportgen.waves.calendar import HOUR
from reportgen.waves.theory import Array, Mask
from reportgen.words import _

_NOISE_M = 0.1
_SEA_M = 0.3  # the least height beside the noise, and that of 95 % of an exposed sea's other rows
_TIMES_THE_NOISE = 5
_BESIDE = 3  # rows beside a stretch, and the most that may stir in it as the buoy is handled
_LEAST_HOURS = 12  # in the middle of a record, where a tide may dry the place for less
_RIPPLES_S = 4.0  # a breeze on calm water gives shorter periods
_DRIFT_S = 15.0  # a still sensor's drift gives longer ones
_ICE_HOURS = 5 * 24
_ICE_MONTHS = (11, 0, 1, 2, 3, 4)  # December to May, in the north


def drop_noise(whole: Piece, iced: Mask, position: LatLon | None) -> Mask:
    """Leave out the plain cases. Warn of the doubtful ones, and return those among the kept rows.

    `iced` are the rows for which the data gives sea ice.
    """
    hs = whole.values["hs"]
    flat = (hs <= _NOISE_M) & ~iced
    sea = hs[hs > _NOISE_M]
    if not (flat.any() and len(sea) > _BESIDE):
        return np.zeros(len(hs), bool)
    is_exposed, period = np.percentile(sea, 5) >= _SEA_M, fullest_period(whole)
    plain, doubtful = [], []
    for stretch in _flat_stretches(flat):
        hours = (whole.time[stretch.stop - 1] - whole.time[stretch.start]) / HOUR
        at_end = stretch.start == 0 or stretch.stop == len(hs)
        if hours < (_LEAST_HOURS * (not at_end) if is_exposed else 4 * _LEAST_HOURS):
            continue
        if not _is_abrupt(hs, stretch, _SEA_M if is_exposed else _NOISE_M):
            continue
        typical = median(period[stretch])
        may_be_ice = hours >= _ICE_HOURS and _in_ice_season(whole, stretch, position, at_end)
        if is_exposed and not (may_be_ice or typical < _RIPPLES_S):
            plain.append(stretch)
        elif is_exposed or typical > _DRIFT_S:
            doubtful.append(stretch)
    if plain:
        whole.warn(
            "The heights {dates} are a few centimetres at most, in a sea that is otherwise never "
            "calm. The instrument was probably out of the water, or the unit changed, so those "
            "rows are left out.",
            dates=dates(whole, plain),
        )
    if doubtful:
        whole.warn(
            "The heights {dates} are a few centimetres at most, with a sudden change from the sea "
            "before or after. They are kept as a calm, or as sea ice. If the instrument was out of "
            "the water or the unit changed, delete those rows: they make the means too low.",
            dates=dates(whole, doubtful),
        )
    noise = marked(plain, len(hs))
    whole.drop(noise, _("instrument out of the water"))
    return marked(doubtful, len(hs))[~noise]


def _flat_stretches(flat: Mask) -> list[slice]:
    joined: list[slice] = []
    for run in runs(flat):
        if joined and run.start - joined[-1].stop <= _BESIDE:
            joined[-1] = slice(joined[-1].start, run.stop)
        else:
            joined.append(run)
    return [one for one in joined if one.stop - one.start >= _BESIDE and flat[one].mean() > 0.7]


def _is_abrupt(hs: Array, stretch: slice, least_m: float) -> bool:
    """Whether the sea stands far above a stretch, right beside each of its ends."""
    start, stop = stretch.start, stretch.stop
    sides = (
        (hs[max(start - _BESIDE, 0) : start], hs[start : start + _BESIDE]),
        (hs[stop : stop + _BESIDE], hs[stop - _BESIDE : stop]),
    )
    return all(
        median(sea) >= max(least_m, _TIMES_THE_NOISE * median(noise))
        for sea, noise in sides
        if len(sea)
    )


def _in_ice_season(whole: Piece, stretch: slice, position: LatLon | None, at_end: bool) -> bool:
    """Whether a flat stretch could be sea ice.

    With no position, a record that starts or ends flat is taken for a launch or a recovery.
    """
    if at_end if position is None else abs(position[0]) < ice.ICE_LATITUDE:
        return False
    in_south = position is not None and position[0] < 0
    months = (whole.time[stretch].astype("M8[M]").astype(np.intp) + 6 * in_south) % 12
    is_polar = position is not None and abs(position[0]) > 60
    return is_polar or bool(np.isin(months, _ICE_MONTHS).any())
