"""The class through which release 0.2.0 wrote a screen's files, a few at a time."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from reportgen.output import screens


class Folder:
    """A screen's output folder."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._written: set[str] = set()

    def require_free(self, names: Iterable[str]) -> None:
        """Refuse, if one of these files is there and is not a screen's own."""
        screens.require_free(self.path, names)

    def write(self, files: Mapping[str, bytes]) -> None:
        """Add all of these files, or none."""
        self.require_free(files)
        self._publish(files, screens.unchanged_files(self.path))
        self._written.update(files)

    def remove_stale(self) -> None:
        """Remove what an earlier screen wrote and this one did not."""
        self._publish({}, screens.unchanged_files(self.path) & self._written)

    def _publish(self, files: Mapping[str, bytes], keep: Iterable[str]) -> None:
        kept = {name: (self.path / name).read_bytes() for name in keep}
        for _folder, old, new in screens.publish(self.path, {**kept, **files}).set_aside:
            if not old.exists():  # that release left an edited file under its own name
                new.rename(old)
