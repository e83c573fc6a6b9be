"""The JSON Schema of the site file."""

from collections.abc import Iterable
from typing import Any

from reportgen.config.scenarios import CHANGEABLE
from reportgen.config.site import Site


def site_schema() -> dict[str, Any]:
    """The models' schema, with `points`, `scenarios` and the short forms that the loader takes."""
    schema = Site.model_json_schema()
    blocks, properties = schema["$defs"], schema["properties"]

    def also(holder: dict[str, Any], key: str, kind: str) -> None:
        holder[key] = {"anyOf": [holder[key], {"type": kind}]}

    also(blocks, "Position", "string")
    also(blocks, "DeviceCost", "number")
    also(properties["notes"], "additionalProperties", "string")
    also(blocks["SiteText"]["properties"]["notes"], "additionalProperties", "string")
    also(blocks["Provider"]["properties"], "station", "integer")
    also(blocks, "Provider", "string")
    also(properties, "devices", "string")
    also(properties, "languages", "string")
    for block in ("Waves", "Reference"):
        also(blocks[block]["properties"], "series", "string")
        also(blocks[block]["properties"], "station", "integer")
        blocks[block]["properties"]["good_flags"] = {"items": {"type": ["string", "integer"]}}
    for block in ("Demand", "Sun", "Wind", "Weather"):  # a path, or a list of them, will do
        also(blocks[block]["properties"], "series", "string")
        also(blocks, block, "string")
        also(blocks, block, "array")
    storage = blocks["StorageCost"]["properties"]
    storage["per_kwh"] = storage["per_kw"]
    also(blocks, "Cost", "number")
    also(blocks, "StorageCost", "number")
    for name in ("Quote", "Loan"):  # a point or a scenario may inherit any of their keys
        del blocks[name]["required"]
    properties["scenarios"] = _list_of(
        ("name", "translations", *CHANGEABLE), "The same site under other settings, side by side."
    )
    properties["points"] = _list_of(properties, "One report each, inheriting every other setting.")
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}


def _list_of(keys: Iterable[str], description: str) -> dict[str, Any]:
    """A list of blocks, each with an id and any of some settings of the site."""
    own = {key: {"$ref": f"#/properties/{key}"} for key in keys}
    block = {
        "type": "object",
        "additionalProperties": False,
        "required": ["id"],
        "properties": {"id": {"type": ["string", "integer"]}} | own,
    }
    return {"description": description, "type": "array", "items": block}
