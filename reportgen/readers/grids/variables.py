"""Which variables of a dataset give its waves."""

import dataclasses
import re

import numpy as np
import xarray as xr

from reportgen.readers import quantities
from reportgen.readers.archives import Item
from reportgen.readers.grids import validity
from reportgen.readers.grids.datasets import meaning_of
from reportgen.readers.grids.misplaced import require_waves_in_place
from reportgen.readers.grids.spectra import density_variable, is_frequency
from reportgen.readers.names import WAVE_QUANTITIES, Meaning, identify, swh_is_swell
from reportgen.readers.piece import Request
from reportgen.readers.tables.timed import position_of, with_settings
from reportgen.text import fold
from reportgen.words import _

Variables = dict[str, tuple[str, Meaning]]  # for each quantity, a variable's name and its meaning
DEPTHS = ("dpt", "metaWaterDepth", "deptho", "wmb")
_MOST_VALUES = 2_000_000  # that are read to learn whether a variable is empty
_EMPTY = "reportgen_empty"  # in its encoding, for the next point that reads it
_ECMWF = re.compile(r"ecmwf|\becmf\b|\bera[-_ ]?(5|interim)|european centre|GRIB_", re.IGNORECASE)


def has_waves(dataset: xr.Dataset, request: Request) -> bool:
    """Whether a dataset has spectra, or a variable of waves by its name or by the site file."""
    named = quantities.assigned(request)
    return bool(density_variable(dataset)) or any(
        named.get(fold(str(name)), "time") not in ("time", "flag")
        or meaning_of(str(name), variable).quantity in WAVE_QUANTITIES
        for name, variable in dataset.data_vars.variables.items()
    )


def wave_variables(item: Item, dataset: xr.Dataset, request: Request) -> Variables:
    """The variable for each wave quantity, with its meaning."""
    require_waves_in_place(item, dataset)
    names = [
        str(name)
        for name, variable in dataset.data_vars.items()
        if variable.dtype.kind in "fiu"
        and not any(is_frequency(dataset, dim) for dim in variable.dims)
        and not validity.is_flag(variable)
    ]
    meanings = [meaning_of(name, dataset.variables[name]) for name in names]
    for index, name in enumerate(names):
        if name.lower() == "swh" and has_swell_as_swh(dataset, name):
            meanings[index] = dataclasses.replace(meanings[index], partial=True)
    heights = [names[n] for n, m in enumerate(meanings) if m.quantity == "hs" and not m.partial]
    for index, name in enumerate(names):
        is_mwp = name.lower() == "mwp" and meanings[index].quantity == "te"
        if is_mwp and not _is_energy_period(dataset, name, heights):
            meanings[index] = dataclasses.replace(meanings[index], quantity="tm")
    _pass_over_empty(dataset, names, meanings)
    unflagged = request.settings.columns.model_copy(update={"flag": None})  # see `named_flag`
    chosen = quantities.choose(item, with_settings(request, columns=unflagged), names, meanings)
    return {q: (names[chosen[q]], meanings[chosen[q]]) for q in WAVE_QUANTITIES if q in chosen}


def has_swell_as_swh(dataset: xr.Dataset, name: str = "swh") -> bool:
    """Whether a variable swh, which no attribute describes, stands among NDBC's names."""
    is_bare = name in dataset and not dataset[name].attrs.keys() & {"standard_name", "long_name"}
    return is_bare and swh_is_swell([*map(str, dataset.data_vars)])


def named_flag(item: Item, dataset: xr.Dataset, request: Request, height: str) -> list[str]:
    """The variable that the site file names as the flag of the heights, if it names one."""
    if not (wanted := request.settings.columns.flag):
        return []
    names = [str(name) for name in dataset.variables]
    name = names[position_of(item, request, wanted, names)]
    flag, dims = dataset.variables[name], set(dataset.variables[height].dims)
    if flag.dtype.kind not in "fiub" or not set(flag.dims) & dims:
        raise item.error(
            f"{request.block}.columns names '{name}' as the flag, but it does not hold a number "
            f"for each time of '{height}'."
        )
    return [name]


def _pass_over_empty(dataset: xr.Dataset, names: list[str], meanings: list[Meaning]) -> None:
    """Replace an empty variable with the next best for its quantity, as in a table."""
    for quantity in WAVE_QUANTITIES:
        rivals = [n for n, m in enumerate(meanings) if m.quantity == quantity and not m.partial]
        rivals.sort(key=lambda n: meanings[n].rank)
        if len(rivals) < 2:
            continue
        full = next((n for n in rivals if not _is_empty(dataset.variables[names[n]])), rivals[0])
        for n in rivals[: rivals.index(full)]:
            why = _(
                "The column {used} is used, since {other} is empty.",
                used=names[full],
                other=names[n],
            )
            meanings[n] = Meaning()
            meanings[full] = dataclasses.replace(meanings[full], notes=(*meanings[full].notes, why))


def _is_empty(variable: xr.Variable) -> bool:
    """Whether it has only blanks, zeros or one fill value. A large grid is not read to learn it."""
    if variable.size > _MOST_VALUES:
        return False
    if _EMPTY not in variable.encoding:
        values = np.asarray(variable.values, float)
        values = values[values > 0]
        variable.encoding[_EMPTY] = not len(values) or bool(quantities.is_nines(values).all())
    return bool(variable.encoding[_EMPTY])


def _is_energy_period(dataset: xr.Dataset, name: str, heights: list[str]) -> bool:
    """Whether a mean period is the energy period.

    ECMWF's mwp is. Another producer's is some mean period, unless it says which.
    """
    attrs = dataset[name].attrs
    described = (identify(str(attrs.get(key, ""))) for key in ("standard_name", "long_name"))
    return (
        any(meaning.quantity == "te" for meaning in described)
        or bool(_ECMWF.search(f"{dataset.attrs} {attrs}"))
        or (name == "mwp" and (not heights or "swh" in heights))
    )
