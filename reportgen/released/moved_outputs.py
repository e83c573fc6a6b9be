"""A part of the table of aliases."""

ALIASES: dict[str, str] = {
    "figures.kit.style": "figures.kit.palette figures.kit.labels",
    "figures.summary": "locator=figures.data:locator",
    "screening.folder": "released.screen_folder RECORD=output.ownership:SCREEN_RECORD",
    "sources.contract": "Place=sources.contract:Location Source=sources.contract:Fetcher",
    "sources.store": "write=output.atomic:write",
}
