"""What a scenario may change, and what it or a point must state for itself."""

from typing import Any

from reportgen.config.site import COUNT_IF_STATED, Site
from reportgen.config.yamlfile import Place, plain_key, plain_keys

MOST_SCENARIOS = 12
CHANGEABLE = ("economics", "plant", "devices", "island")
_OWN_TEXT = ("id", "name", "translations")
_OF_THE_PLACE = ("position", "depth_m")
_QUOTE = "economics: {quote: {device: ID, investment: SUM, upkeep_per_year: SUM}}"


def block(data: Any, *place: str) -> dict[str, Any]:
    """The settings at a place in a site file's data, or none."""
    for key in place:
        data = plain_keys(data).get(key) if isinstance(data, dict) else None
    return plain_keys(data) if isinstance(data, dict) else {}


def forbidden(scenario: dict[str, Any]) -> tuple[Place, str] | None:
    """The first setting that a scenario cannot have, with the remedy."""
    fixed = {*Site.model_fields, "points", "scenarios"} - {*CHANGEABLE, *_OWN_TEXT}
    places: list[Place] = [(key,) for key in scenario if key in fixed]
    places += [("plant", key) for key in block(scenario, "plant") if key in _OF_THE_PLACE]
    for place in places:
        names = ", ".join(f"'{key}'" for key in CHANGEABLE)
        setting = f"plant: {{{place[1]}: ...}}" if place[1:] else f"{place[0]}: ..."
        return place, (
            f"a scenario shares the site's waves and place, and may change only {names}. For "
            f"other waves or another spot, write a point:\npoints:\n  - {{id: other, {setting}}}"
        )
    return None


def without_outdated(inherited: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    """What is inherited, less what would overrule or distort the settings laid over it.

    A new tariff replaces a list of tariffs. A quote for another plant is no part of a new one,
    but for the name of its device.
    """
    economics, given = block(inherited, "economics"), block(own, "economics")
    finance, quote = block(economics, "finance"), block(economics, "quote")
    if "tariffs" in finance and given.get("tariff_per_mwh"):
        economics["finance"] = {key: value for key, value in finance.items() if key != "tariffs"}
    if quote and is_another_plant(inherited, own):
        economics["quote"] = {"device": quote.get("device")}
    return plain_keys(inherited) | {"economics": economics} if economics else inherited


def is_another_plant(inherited: dict[str, Any], own: dict[str, Any]) -> bool:
    """Whether some settings change the number of units, or the device that is quoted for."""

    def differs(*place: str) -> bool:
        old, new = (block(data, *place[:-1]).get(place[-1]) for data in (inherited, own))
        return bool(old and new) and plain_key(str(old)) != plain_key(str(new))

    return differs("plant", "units") or differs("economics", "quote", "device")


def lacks_own_quote(inherited: dict[str, Any], own: dict[str, Any]) -> str | None:
    """Why some settings cannot use the quote that they inherit, if they cannot."""
    if not (block(inherited, "economics", "quote") and is_another_plant(inherited, own)):
        return None
    stated = block(own, "economics")
    if stated.get("quote", "") is None or "investment" in block(stated, "quote"):
        return None
    return (
        "the quote that it inherits is for another number of units or another device. Give this "
        f"plant its own:\n{_QUOTE}\nor go without one:\neconomics: {{quote: null}}"
    )


def changes(site: Site, scenario: Site) -> dict[str, Any]:
    """The settings in which a scenario differs from its site, by their full names."""
    old, new = (
        _flat(one.model_dump(mode="json", include={*CHANGEABLE})) for one in (site, scenario)
    )
    newly = [key for key in COUNT_IF_STATED if scenario.states(key) and not site.states(key)]
    changed = {key: value for key, value in new.items() if old.get(key) != value or key in newly}
    gone = [key for key in old.keys() - new.keys() if old[key] is not None]
    for key in sorted(gone):
        whole = next((name for name in new if key.startswith(f"{name}.")), key)
        changed.setdefault(whole, None)
    return changed


def _flat(settings: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, value in settings.items():
        is_block = isinstance(value, dict) and key != "investment"
        flat |= _flat(value, f"{prefix}{key}.") if is_block else {prefix + key: value}
    return flat
