"""What a data file holds, as it will be read."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from reportgen.analysis.results import plain
from reportgen.config.data import YEARS_NEED_SERIES, Waves
from reportgen.config.explain import validate
from reportgen.config.site import Origin
from reportgen.config.yamlfile import parse_yaml, plain_key
from reportgen.errors import ReportgenError, bad_input
from reportgen.readers.formats import ScatterTableError
from reportgen.readers.matrices.scatter import read_scatter
from reportgen.readers.paths import with_companions
from reportgen.readers.piece import Request, quoted
from reportgen.readers.series import read_series
from reportgen.tasks import drafting
from reportgen.waves.calendar import Timeline
from reportgen.waves.geography import position_text, wrap
from reportgen.waves.periods import period_basis
from reportgen.waves.record import Record
from reportgen.words import _, formats

_NO_NAME = re.compile(r"|data|waves?|to|(lat|lon)\d*|\d{1,4}|(19|20)\d{4,}|\d+t\d+", re.IGNORECASE)


@dataclass(frozen=True)
class Inspection:
    """A record, and what it took to read it."""

    record: Record
    files: Sequence[Path]
    position: tuple[float, float] | None
    settings: Sequence[str]

    def to_dict(self) -> dict[str, Any]:
        """The findings as data. The count and the mean are unweighted, over the rows kept."""
        record, table, time = self.record, self.record.scatter, self.record.time
        if table:
            shares = table.share.sum(axis=1)
            hs = table.hs_centres_m[shares > 0]
            count, mean = table.count, (table.hs_centres_m * shares).sum()
        else:
            hs = record.values["hs"][np.isfinite(record.values["hs"])]
            count, mean = len(hs), hs.mean() if len(hs) else None
        warnings = list(record.warnings)
        if record.kind == "series" and period_basis(record.values) is None:
            warnings.append("There is no wave period, so this file alone cannot give wave power.")
        step = Timeline.of(time).typical_step_hours if time is not None and len(time) > 1 else None
        found = {
            "format": record.format,
            "kind": record.kind,
            "count": count,
            "start": None if time is None else time[0],
            "end": None if time is None else time[-1],
            "step_hours": step,
            "columns": record.columns,
            "mean_hs_m": mean,
            "max_hs_m": hs.max() if len(hs) else None,
            "dropped": record.dropped,
            "blanked": record.blanked,
            "position": record.position,
            "depth_m": record.depth_m,
            "assumptions": record.assumptions,
            "warnings": warnings,
        }
        return {key: plain(value) for key, value in found.items()}

    def to_text(self, with_draft: bool = True) -> str:
        """The findings for people to read, ending with a site file."""
        found = self.to_dict()
        unit = "points" if found["kind"] == "points" else "rows"
        lines = [("Format", found["format"])]
        if found["count"]:
            lines.append(("Holds", f"{found['count']:,} {unit}"))
        if found["start"]:
            span = f"{found['start'][:16]} to {found['end'][:16]} UTC".replace("T", " ", 2)
            step = f", every {formats.duration(found['step_hours'])}" if found["step_hours"] else ""
            lines.append(("Time", span + step))
        if self.record.position:
            lines.append(("Position", position_text(*self.record.position)))
        mean, highest = (formats.num(found[key], 2) for key in ("mean_hs_m", "max_hs_m"))
        lines.append(("Hs", f"mean {mean} m, highest {highest} m"))
        for title, entries in (
            ("Columns", [f"{quantity}: {name}" for quantity, name in found["columns"].items()]),
            ("Dropped", [f"{count:,} rows: {why}" for why, count in found["dropped"].items()]),
            ("Blanked", [f"{count:,} values: {why}" for why, count in found["blanked"].items()]),
            ("Assumed", found["assumptions"]),
            ("Warning", found["warnings"]),
        ):
            lines += [(title if n == 0 else "", entry) for n, entry in enumerate(entries)]
        report = "\n".join(f"{title:<10}{text}" for title, text in lines)
        report += f"\n\n{self.site_file()}" if with_draft else ""
        return re.sub(r"[\x00-\x09\x0b-\x1f\x7f]", "?", report)

    @property
    def site_name(self) -> str:
        """The first file's name without its ending, dates and coordinates; else the place."""
        stems = [re.sub(r"(?<=\d{5})h\d{4}", "", file.name.split(".")[0]) for file in self.files]
        first, *others = (re.split(r"[\s_()-]+", stem) for stem in stems)  # NDBC has 44007h2005
        shared = [word for word in first if all(word in rest for rest in others)]
        words = [word for word in shared if not _NO_NAME.fullmatch(word)]
        if words:
            name = " ".join(word.capitalize() if word.islower() else word for word in words)[:100]
            return "".join(filter(str.isprintable, name)) or "Site"
        position = self.position or self.record.position
        return str(position_text(*position)) if position else "Site"

    def save(self, folder: Path, name: str | None = None) -> Path:
        """Write the draft into a folder of sites. It overwrites nothing."""
        if self.record.kind == "points":
            problem = _("A SWAN table of points is no site. Name it under 'nearshore:' in one.")
            raise ReportgenError(problem)
        drafting.require_name(name or self.site_name)
        path = folder / f"{drafting.stem_for(name or self.site_name)}.yml"
        drafting.write_new(path, self.site_file(folder, name))
        return path

    def unseen_defaults(self, folder: Path) -> list[str]:
        """The project's settings that a build will read the data with, and this did not."""
        own = {plain_key(line.partition(":")[0].strip()) for line in self.settings}
        return [key for key in drafting.inherited_reading(folder, "waves") if key not in own]

    def site_file(self, folder: Path | None = None, name: str | None = None) -> str:
        """A site file that reads the data in the same way, to stand in `folder` or else here."""
        names = [quoted(_seen_from(folder, file)) for file in self.files]
        if self.record.kind == "points":
            return f"# Add this to a site file:\nnearshore:\n  swan: {names[0]}"
        advice = (
            _("A site file to start from. Add --write to this command to put it in sites/."),
            _("Or save it in this folder as site.yml, and run 'reportgen build site.yml'."),
        )
        lines = [] if folder else [f"# {sentence}" for sentence in advice]
        lines.append(f"name: {quoted(name or self.site_name)}")
        if position := self.position or self.record.position:
            lat, lon = position
            lines.append(f"position: {{lat: {lat:.7g}, lon: {float(wrap(lon)):.7g}}}")
        if has_depth := 0.5 <= (depth := self.record.depth_m or 0) <= 11_000:
            lines.append(f"depth_m: {depth:g}")
        files = names[0] if len(names) == 1 else f"[{', '.join(names)}]"
        lines += ["waves:", f"  {self.record.kind}: {files}"]
        lines += [f"  {setting.strip()}" for setting in self.settings]
        return "\n".join([*lines, *drafting.worth_adding(has_depth)])


def _seen_from(folder: Path | None, file: Path) -> str:
    """A file's path for a site file in `folder`: relative, unless it is outside the project."""
    if folder is None or Path.cwd() not in file.absolute().parents:
        return file.as_posix() if folder is None else file.resolve().as_posix()
    return Path(os.path.relpath(file.absolute(), folder.resolve())).as_posix()


def inspect_files(
    files: Sequence[Path], position: tuple[float, float] | None, settings: Sequence[str]
) -> Inspection:
    """Read files as a site would. `settings` are lines from under `waves:`."""
    given = parse_yaml("\n".join(line.strip() for line in settings), Path("--set"))
    waves = validate(Waves, given.data, Origin(((given, ()),)))
    with_files = waves.model_copy(update={"series": tuple(map(str, files))})
    try:
        record = read_series(with_companions(list(files)), Request(with_files, position=position))
    except ScatterTableError:
        if len(files) > 1:
            raise
        if waves.years:
            raise bad_input(files[0], f"{YEARS_NEED_SERIES}.") from None
        record = read_scatter(files[0], waves)
    return Inspection(record, files, position, settings)
