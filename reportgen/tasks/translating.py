"""A project's own catalogue for a language."""

import io
from pathlib import Path

from babel.messages import Catalog, pofile

from reportgen.config.languages import language_code
from reportgen.errors import ReportgenError, bad_input
from reportgen.output import atomic
from reportgen.render.languages.editions import FOLDER, own_catalogue, require_known
from reportgen.words import _, catalogue_files


def start_catalogue(language: str, project: Path) -> Path:
    """Write every sentence that a report can print, with no translation. It overwrites nothing.

    Ours stands beside each as a comment, where we have one, so that only corrections override it.
    """
    try:
        code = language_code(language)
    except ValueError as error:
        raise ReportgenError(f"{error}.") from None
    require_known(code)
    path, built_in = project / FOLDER / f"{code}.po", catalogue_files.built_in(code)
    if there := path if path.exists() else own_catalogue(code, project / "sites"):
        raise bad_input(there, _("this is there already, and is left alone."))
    ours = catalogue_files.read(built_in.read_bytes() if built_in else b"")
    locale = catalogue_files.locale_of(code)
    catalogue = Catalog(locale, project="reportgen", fuzzy=False, header_comment="")
    for message in catalogue_files.read((catalogue_files.FOLDER / "messages.pot").read_bytes()):
        if message.id and catalogue_files.can_reach_a_report(message.locations):
            known = ours.get(message.id, message.context)
            notes = catalogue_files.forms(known.string) if known else ()
            added = catalogue.add(
                message.id, None, message.locations, auto_comments=notes, context=message.context
            )
            added.flags.clear()
    out = io.BytesIO()
    pofile.write_po(out, catalogue, width=100, include_lineno=False)
    atomic.create(path, out.getvalue())
    return path
