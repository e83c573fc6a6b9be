"""The warnings about a device whose matrix is in doubt. They name files without their folders."""

from collections.abc import Sequence
from pathlib import Path, PurePath

from reportgen.devices.device import Device, LeftOut
from reportgen.errors import InputError, located
from reportgen.words import Message, _


def as_warnings(device: str, matrix: Path, doubts: Sequence[str]) -> tuple[str, ...]:
    """Remarks on a matrix that was used, each fit to stand alone."""
    names = {"file": matrix.name, "device": device}
    return tuple(
        _("Check {file}, the power matrix of {device}. {doubt}", **names, doubt=x) for x in doubts
    )


def left_out(device: Device, doubt: InputError) -> LeftOut:
    """What is kept of a device that was read at face value: nothing of its matrix."""
    warning = _(
        "{device} is left out, because its power matrix cannot be read with certainty. {cause}",
        device=device.name,
        cause=_without_folder(doubt),
    )
    return LeftOut(
        id=device.id,
        name=device.name,
        warning=warning,
        currency=device.currency,
        has_price=device.cost_per_kw is not None,
        has_curve=device.cost_curve is not None,
        files=device.files,
    )


def _without_folder(error: InputError) -> str:
    text = error.args[0]
    if isinstance(text, Message) and "place" in text.values:
        return located(PurePath(text.values["place"]).name, text.values["problem"])
    return _("Save it as a plain table of height by period.")
