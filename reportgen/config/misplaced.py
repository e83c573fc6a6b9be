"""For an unknown key, the setting that was probably meant, and the lines to write."""

import json
import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, get_args, get_origin

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from reportgen.config.key_names import (
    PART,
    SAME,
    SLIP,
    UNITS,
    measures_the_same,
    stem_and_unit,
    unlikeness_of,
)
from reportgen.config.site import DeviceFile, Origin, Project, Site
from reportgen.config.yamlfile import Place, dotted, plain_keys
from reportgen.text import typed_number
from reportgen.words import _

_ID, _VALUE = "<id>", "<value>"  # what the user has to fill in
# What else people call a setting, by the end of its path.
_OTHER_NAMES = {
    "name": ("title",),
    "title": ("name",),
    "note": ("description", "comment"),
    "position": ("location", "coordinates"),
    "lat": ("latitude",),
    "lon": ("longitude",),
    "devices": ("converter",),
    "units.hs": ("units",),
    "tariff_per_mwh": ("price_per_mwh",),
    "interest_rate": ("discount_rate", "wacc"),
    "lifetime_years": ("years", "life_years"),
    "quote.investment": ("capex",),
    "quote.upkeep_per_year": ("opex",),
    "finance.grant": ("subsidy",),
    "loan.years": ("term", "tenor"),
    "per_usd": ("exchange_rate",),
    "costs": ("cost_per_kw",),
    "per_kw": ("cost_per_kw", "costs", "price_per_kw"),
    "range_per_kw": ("cost_range_per_kw",),
    "year": ("cost_year",),
    "cost_year": ("year",),
    "cost_per_kw": ("price_per_kw", "per_kw"),
    "rated_kw": ("power_kw", "rated_power_kw", "rating_kw", "capacity_kw"),
    "width_m": ("diameter_m",),
    "distance_to_shore_km": ("distance_km",),
}
_PLANT_SIZE = ("power", "capacity", "size")  # no setting takes these, but two stand in for them
# Blocks that repeat the names of others.
_SELDOM_MEANT = {"reference", "repairs", "columns", "loan", "quote", "island"}
_PLACE = {"position", "depth_m"}  # the data, the plant and a reference each have their own
_OF_THE_DATA = {"defaults", "waves", "nearshore"}  # blocks in which a place is seldom the plant's
_ONLY_FROM_INSIDE = {"source", "translations"}  # blocks whose names mean other things elsewhere
_TOO_COMMON = {"id", "name", "note", "kind", "sources", "rows", "unit"}  # to point to another file
_NAME_FILES = {"depths"}  # settings that take a file, though their name suggests a number
_UNSHARED = (("name",), ("points",))  # what cannot be a default
_SHORT = 4  # letters; a slip from so short a name is often a word of its own, as loan is from lon

Wording = Callable[[type[BaseModel], Place, ErrorDetails], str]  # for a value that is wrong too


@dataclass(frozen=True)
class _Setting:
    """Where a value can be written."""

    path: Place
    block: type[BaseModel] | None = None  # None for the keys that the loader takes itself
    elsewhere: str | None = None  # the sentence that names its file, if that is another

    @property
    def name(self) -> str:
        return str(self.path[-1])

    @property
    def names(self) -> tuple[str, ...]:
        """Its name, and what else it may be called."""
        ends = (self.name, dotted(self.path[-2:]))
        return (self.name, *(name for end in ends for name in _OTHER_NAMES.get(end, ())))

    def fault(self, value: Any) -> ErrorDetails | None:
        """Why it would refuse a value. What is wrong inside a block does not count."""
        try:
            if self.block and value != _VALUE:
                self.block.model_validate({self.name: value})
        except ValidationError as error:
            for detail in error.errors():
                inside = len(detail["loc"]) > 1 or detail["type"] == "value_error"
                if detail["loc"][:1] == (self.name,) and not (isinstance(value, dict) and inside):
                    return detail
        return None

    def suits(self, value: Any) -> bool:
        """Whether it takes a value as what it is, and not a number as text."""
        as_text = _number(value) is not None and not self.fault("words")
        return not as_text and not self.fault(value)


@dataclass(frozen=True)
class _Guess:
    """A setting that an unknown key may mean, and the value to give it."""

    setting: _Setting
    unlikeness: float
    value: Any
    remark: str | None = None


def unknown_key(
    model: type[BaseModel], place: Place, value: Any, origin: Origin, word: Wording
) -> str:
    """The error for an unknown key, with the lines to write in its place."""
    name, key = dotted(place), str(place[-1])
    layer = origin.layer(place)
    shared = model is Site and layer is not None and layer[0].path.stem == "_project"
    found = _guesses(model, place, value)
    guesses = _likeliest([g for g in found if not (shared and g.setting.path in _UNSHARED)], place)
    if key.isdigit():
        advice: str = _("Inside { }, write decimals with a point, and thousands without a comma.")
    elif model is DeviceFile and key == "year":
        advice = _("It means the same as 'cost_year'. Keep one.")
    elif not guesses:
        extra = ["defaults"] if model is Project else []
        advice = f"Choose from: {', '.join([*block_at(model, place[:-1]).model_fields, *extra])}."
    else:
        advice = _advice(model, place, guesses, origin, word)
    return _("unknown key '{name}'. {advice}", name=name, advice=advice)


def _advice(
    model: type[BaseModel], place: Place, guesses: Sequence[_Guess], origin: Origin, word: Wording
) -> str:
    first = guesses[0]
    setting, home = first.setting, first.setting.path[:-1]
    if setting.elsewhere:
        where = setting.elsewhere
    elif len(guesses) > 1:
        names = [f"'{dotted(guess.setting.path)}'" for guess in guesses]
        where = _("It could mean {settings:or}.", settings=names)
    elif home == place[:-1]:
        where = _("Did you mean '{key}'?", key=setting.name)
    elif home:
        where = _("It belongs under '{block}:'.", block=dotted(home))
    else:
        where = _("It does not belong under '{block}:'.", block=dotted(place[:-1]))
    said = [where, *dict.fromkeys(guess.remark for guess in guesses if guess.remark)]
    if model is not DeviceFile and len(guesses) == 1 and (whose := _whose_place(setting, place)):
        said.append(whose)
    if any(_ID in guess.setting.path for guess in guesses):
        said.append(_("In place of <id>, put the id of the device, such as rm3."))
    said.append(_("Write one of these:") if len(guesses) > 1 else _("Write:"))
    around = ((), None) if setting.elsewhere else _surroundings(origin, place)
    parts = [_("{advice:sentences}", advice=said), "\n\n".join(_lines(g, *around) for g in guesses)]
    if len(guesses) == 1 and setting.block and (fault := setting.fault(first.value)):
        problem = word(setting.block, (setting.name,), fault)
        parts.append(_("Its value needs mending too. {problem}", problem=problem))
    return "\n".join(parts)


def _whose_place(setting: _Setting, place: Place) -> str | None:
    """A reminder that the position and the depth at the top level are those of the data."""
    name = next(step for step in setting.path if step != "defaults")
    if name not in _PLACE or "position" in place[:-1]:
        return None
    return _("That is for the wave data. The plant's own is 'plant.{key}'.", key=name)


def _settings(model: type[BaseModel], place: Place, path: Place = ()) -> Iterator[_Setting]:
    """Every setting of a model. Those in a list count only for a place in that list."""
    for name, field in model.model_fields.items():
        here: Place = (*path, name)
        yield _Setting(here, model)
        inner, holder = _inner(field.annotation), get_origin(field.annotation)
        inside = place[: len(here)] == here and len(place) > len(here)
        if holder in (dict, tuple):
            here = (*here, place[len(here)] if inside else _ID)
        if inner and (inside or (holder is not tuple and name not in _ONLY_FROM_INSIDE)):
            yield from _settings(inner, place, here)


def _reachable(model: type[BaseModel], place: Place) -> Iterator[_Setting]:
    """The settings of a file, then those of the other kinds of file."""
    files: dict[type[BaseModel], tuple[str, list[_Setting]]] = {
        Site: (_("It belongs in a site file."), [_Setting(("points",)), _Setting(("scenarios",))]),
        Project: (_("It belongs at the top level of _project.yml."), [_Setting(("defaults",))]),
        DeviceFile: (_("It belongs in a device file."), []),
    }
    yield from _settings(model, place)
    if model not in files:
        return
    yield from files.pop(model)[1]
    if model is Project:
        shared = (one for one in _settings(Site, ()) if one.path not in _UNSHARED)
        yield from (replace(one, path=("defaults", *one.path)) for one in shared)
    for other, (sentence, more) in files.items():
        found = (one for one in (*_settings(other, ()), *more) if one.name not in _TOO_COMMON)
        yield from (replace(one, elsewhere=sentence) for one in found)


def _guesses(model: type[BaseModel], place: Place, value: Any) -> Iterator[_Guess]:
    """Every setting that a key resembles."""
    key, value = str(place[-1]).split(".")[-1], _VALUE if value is None else value
    for setting in _reachable(model, place):
        if setting.path == place and not setting.elsewhere:
            continue
        names = setting.names[:1] if setting.elsewhere else setting.names
        alike = [
            (found, name)
            for name in names
            if (found := unlikeness_of(key, name, setting.path)) is not None
            and measures_the_same(key, name)
            and (name != "tariffs" or isinstance(value, list) or key == name)
            and not (found >= SLIP and len(name) <= _SHORT and setting.path[:-1] != place[:-1])
            and not (found > SAME and isinstance(value, dict) and setting.fault(value))
        ]
        sizes_plant = setting.path[-2:] in (("plant", "units"), ("plant", "demand_mwh"))
        if sizes_plant and stem_and_unit(key)[0] in _PLANT_SIZE and not setting.elsewhere:
            remark = _("A plant is sized by its number of units or by its demand.")
            yield _Guess(setting, PART, _VALUE, remark)
        elif alike and not (setting.elsewhere and min(alike)[0] > PART):
            yield _in_its_unit(_Guess(setting, min(alike)[0], value), key, min(alike)[1])


def _likeliest(guesses: Sequence[_Guess], place: Place) -> list[_Guess]:
    """The best guess, or several if nothing chooses between them."""
    block = place[:-1]
    named = {*block, *re.split(r"[._]", str(place[-1]))[:-1]}  # as plant is in plant_depth

    def is_seldom_meant(path: Place) -> bool:
        if "plant" in path and _PLACE.intersection(path) and "plant" not in named:
            return _OF_THE_DATA.issuperset(block[:2]) or "position" in block
        return bool(_SELDOM_MEANT.intersection(path[:-1]) - named)

    def rank(guess: _Guess) -> tuple[float, ...]:
        setting, foreign = guess.setting, bool(guess.setting.elsewhere)
        near = setting.path[: len(block)] == block
        if setting.name in _NAME_FILES and _number(guess.value) is not None:
            near = False
        remote = foreign or guess.unlikeness >= SLIP
        return (
            remote,
            remote or not near,
            not setting.suits(guess.value),
            foreign,
            not near,
            -len(named.intersection(setting.path[:-1]).difference(block)),
            guess.unlikeness,
            is_seldom_meant(setting.path),
        )

    ranks = [rank(guess) for guess in guesses]
    best = [guess for guess, its in zip(guesses, ranks, strict=True) if its == min(ranks)]
    if best and best[0].setting.elsewhere:
        return [guess for guess in best if guess.setting.elsewhere == best[0].setting.elsewhere]
    # A key of the top level that is merely indented is as likely as a near name in its block.
    indented = [g for g in guesses if g.setting.path == place[-1:] and not g.setting.elsewhere]
    return best + [g for g in indented if g not in best and g.setting.suits(g.value)]


def _in_its_unit(guess: _Guess, key: str, name: str) -> _Guess:
    """The guess with its value converted, or left open, if the key names another unit."""
    (its_stem, given), (stem, wanted) = stem_and_unit(key), stem_and_unit(name)
    if wanted and its_stem.startswith(f"{stem}_"):  # the rest may be a unit that we do not know
        given = key.removeprefix(f"{stem}_").split("_")
    theirs, ours = (
        [UNITS.get(word, (word, 1.0)) for word in unit if word != "per"] for unit in (given, wanted)
    )
    if not theirs or theirs == ours:
        return guess
    number, setting = _number(guess.value), guess.setting.name
    ours = ours or [("share", 1.0)]
    is_simple = len(theirs) == len(ours) == 1 and theirs[0][0] == ours[0][0]
    if number is None or not is_simple or math.isnan(theirs[0][1]):
        remark = _("The unit differs: convert the value to that of '{key}'.", key=setting)
        return replace(guess, value=_VALUE, remark=remark)
    factor = (theirs[0][1] / ours[0][1]) ** (-1 if "per" in wanted else 1)
    remark = _("The unit differs, so the value is converted to that of '{key}'.", key=setting)
    return replace(guess, value=f"{number * factor:.12g}", remark=remark)


def _number(value: Any) -> float | None:
    try:
        return float(typed_number(value)) if isinstance(value, str) else None
    except ValueError:
        return None


def _surroundings(origin: Origin, place: Place) -> tuple[Place, Any]:
    """The block that holds a key's settings, such as a point, and that point's id."""
    file, prefix = origin.layer(place) or (None, ())
    if file is None or prefix[:1] not in (("points",), ("scenarios",)):
        return prefix, None
    point = plain_keys(file.data)[str(prefix[0])][prefix[1]]
    return prefix, plain_keys(point).get("id")


def _lines(guess: _Guess, prefix: Place, point: Any) -> str:
    """The YAML that gives a setting its value."""
    lines, lead = [], ""
    for step in (*prefix, *guess.setting.path):
        if isinstance(step, str):
            lines.append(f"{lead}{step}:")
            lead = " " * (len(lead) + 2)
        elif point and len(lines) == 1:
            lines.append(f"{lead}- id: {_inline(point)}")
            lead += "  "
        else:
            lead += "- "
    value = _inline(guess.value)
    return "\n".join(lines) + f" {value if len(value) <= 200 else _VALUE}"


def _inline(value: Any, nested: bool = False) -> str:
    """A value as YAML on one line."""
    if isinstance(value, dict):
        pairs = (f"{_inline(key, True)}: {_inline(item, True)}" for key, item in value.items())
        return f"{{{', '.join(pairs)}}}"
    if isinstance(value, list):
        return f"[{', '.join(_inline(item, True) for item in value)}]"
    if value is None or value == _VALUE:
        return value or "null"
    is_plain = re.fullmatch(r"[-+]?[\w./]([\w./%°*+, -]*[\w.%*])?", value)
    if is_plain and not (nested and "," in value):
        return str(value)
    return json.dumps(value, ensure_ascii=False)


def _inner(annotation: Any) -> type[BaseModel] | None:
    """The model inside an optional, a list or a mapping."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_inner, get_args(annotation))), None)


def block_at(model: type[BaseModel], place: Place) -> type[BaseModel]:
    for step in place:
        if isinstance(step, str) and step in model.model_fields:
            model = _inner(model.model_fields[step].annotation) or model
    return model


def all_blocks(
    model: type[BaseModel], path: tuple[str, ...]
) -> Iterator[tuple[tuple[str, ...], type[BaseModel]]]:
    yield path, model
    for name, field in model.model_fields.items():
        if inner := _inner(field.annotation):
            yield from all_blocks(inner, (*path, name))
