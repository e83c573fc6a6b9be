"""Which variables of a dataset give its waves."""

import dataclasses
import re

import xarray as xr

from reportgen.readers import quantities
from reportgen.readers.archives import Item
from reportgen.readers.grids import validity
from reportgen.readers.grids.datasets import meaning_of
from reportgen.readers.grids.spectra import density_variable, is_frequency
from reportgen.readers.names import WAVE_QUANTITIES, Meaning, identify, swh_is_swell
from reportgen.readers.piece import Request
from reportgen.text import fold

Variables = dict[str, tuple[str, Meaning]]  # for each quantity, a variable's name and its meaning
DEPTHS = ("dpt", "metaWaterDepth", "deptho", "wmb")
_ECMWF = re.compile(r"ecmwf|\becmf\b|\bera[-_ ]?(5|interim)|european centre|GRIB_", re.IGNORECASE)


def has_waves(dataset: xr.Dataset, request: Request) -> bool:
    """Whether a dataset has spectra, or a variable of waves by its name or by the site file."""
    named = quantities.assigned(request)
    return bool(density_variable(dataset)) or any(
        named.get(fold(str(name)), "time") != "time"
        or meaning_of(str(name), variable).quantity in WAVE_QUANTITIES
        for name, variable in dataset.data_vars.variables.items()
    )


def wave_variables(item: Item, dataset: xr.Dataset, request: Request) -> Variables:
    """The variable for each wave quantity, with its meaning."""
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
    chosen = quantities.choose(item, request, names, meanings)
    return {q: (names[chosen[q]], meanings[chosen[q]]) for q in WAVE_QUANTITIES if q in chosen}


def has_swell_as_swh(dataset: xr.Dataset, name: str = "swh") -> bool:
    """Whether a variable swh, which no attribute describes, stands among NDBC's names."""
    is_bare = name in dataset and not dataset[name].attrs.keys() & {"standard_name", "long_name"}
    return is_bare and swh_is_swell([*map(str, dataset.data_vars)])


def _is_energy_period(dataset: xr.Dataset, name: str, heights: list[str]) -> bool:
    """ECMWF's mwp is the energy period. Another's is some mean period, unless it says which."""
    attrs = dataset[name].attrs
    described = (identify(str(attrs.get(key, ""))) for key in ("standard_name", "long_name"))
    return (
        any(meaning.quantity == "te" for meaning in described)
        or bool(_ECMWF.search(f"{dataset.attrs} {attrs}"))
        or (name == "mwp" and (not heights or "swh" in heights))
    )
