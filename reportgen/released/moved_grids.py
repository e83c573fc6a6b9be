"""A part of the table of aliases."""

ALIASES: dict[str, str] = {}
