"""A part of the table of aliases."""

ALIASES: dict[str, str] = {
    "screening.folder": "released.screen_folder RECORD=output.ownership:SCREEN_RECORD",
    "sources.store": "write=output.atomic:write",
}
