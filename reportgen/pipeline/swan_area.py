"""SWAN's runs for `shelter.model: swan`, which are made before the steps that need them."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import TYPE_CHECKING

from reportgen.caching.cache import Cache
from reportgen.config.shore import SwanArea
from reportgen.config.site import Site
from reportgen.errors import NotPossibleError
from reportgen.parallel import open_executor
from reportgen.readers.site_files import read_depths
from reportgen.swan.program import SwanError
from reportgen.text import counted

if TYPE_CHECKING:
    from reportgen.analysis.study import Study
    from reportgen.waves.area_runs import AreaPlan, AreaRuns
    from reportgen.waves.shoreline import Box

Position = tuple[float, float]
_QUIET_SECONDS = 10.0  # between two lines of progress


class AreaRunner:
    """Runs SWAN over an area.

    It keeps the latest runs, or their failure, since a site's next point needs the same.
    """

    def __init__(
        self, say: Callable[[str], None] = lambda text: None, scheduler: str | None = None
    ) -> None:
        self._say, self._scheduler = say, scheduler
        self._key: object = None
        self._plan: AreaPlan
        self._outcome: AreaRuns | SwanError | None = None

    def for_plant(self, study: Study, cache: Cache | None) -> AreaRuns | None:
        """The runs at a site's plant. None if no waves are to be carried there.

        A failure stops the site, so that no report stands on another model than the one named.
        """
        from reportgen.analysis.shelter import passage, spot, swan_plan

        site = study.site
        if site.shelter.model != "swan" or not site.plant.position:
            return None
        place = spot.locate(sea := spot.as_sea(study))
        if place.why_not or place.is_data_spot:
            return None
        box = box_for(sea, swan_plan.sharing(site.plant.position.pair, site.plants))
        with _stopping(site):
            passage.require_in_mesh(self._planned(sea, box).mesh, place)
            return self._runs(cache or Cache.beside(site.folder)).near(place.position)

    def over(self, sea: Study, box: Box, cache: Cache) -> AreaRuns:
        """The runs over a whole box."""
        with _stopping(sea.site):
            self._planned(sea, box)
            return self._runs(cache)

    def _planned(self, sea: Study, box: Box) -> AreaPlan:
        from reportgen.analysis.shelter import spot, swan_plan, swan_seas

        site = sea.site
        rows = [values.tobytes() for values in vars(swan_seas.of_record(sea.states)[0]).values()]
        start = sea.data_position, spot.record_depth_m(sea), sea.conversion.water
        if (key := (site.folder, site.shelter, box, start, rows)) != self._key:
            settings = site.shelter.swan or SwanArea()
            self._plan = swan_plan.plan(sea, read_depths(site, box), box, settings)
            self._key, self._outcome = key, None
        return self._plan

    def _runs(self, cache: Cache) -> AreaRuns:
        from reportgen.swan.batch import run_area

        if self._outcome is None:
            try:
                with self._cluster() as cluster:
                    progress = _Progress(self._plan, self._say)
                    self._outcome = run_area(self._plan, cache, cluster, progress)
            except SwanError as error:
                self._outcome = error
        if isinstance(self._outcome, SwanError):
            raise self._outcome
        return self._outcome

    @contextmanager
    def _cluster(self) -> Iterator[Executor | None]:
        if self._scheduler is None:
            yield None
            return
        with open_executor(1, self._scheduler) as workers:
            yield workers


def box_for(sea: Study, plants: Sequence[Position]) -> Box:
    """SWAN's area for some plants, unless the site file gives it."""
    from reportgen.analysis.shelter.swan_plan import area_for
    from reportgen.waves.shoreline import Box, gshhg

    if (settings := sea.site.shelter.swan) and settings.box:
        west, south, east, north = settings.box
        return Box(west, south, east + 360 * (east < west), north)
    return area_for(sea.coastline or gshhg(), plants)


@contextmanager
def _stopping(site: Site) -> Iterator[None]:
    try:
        yield
    except (SwanError, NotPossibleError) as error:
        raise site.error(("shelter", "model"), str(error)) from error


class _Progress:
    """Says how many runs there are, and then how long the rest should take."""

    def __init__(self, plan: AreaPlan, say: Callable[[str], None]) -> None:
        self._plan, self._say = plan, say
        self._started = self._said = 0.0

    def __call__(self, done: int, due: int) -> None:
        now, mesh = time.monotonic(), self._plan.mesh
        if due and not done:
            (tall, wide), kept = mesh.depth_m.shape, len(self._plan.seas) - due
            self._started = now
            self._say(
                f"SWAN: {counted(due, 'run')} over {wide - 1} by {tall - 1} cells of "
                f"{mesh.cell_m:g} m{f', besides {kept} in the cache' if kept else ''}."
            )
        elif done == due > 0:
            self._say(f"SWAN: {counted(due, 'run')} done in {_duration(now - self._started)}.")
        elif done == 1 or (done and now - self._said >= _QUIET_SECONDS):
            left, self._said = (now - self._started) * (due - done) / done, now
            self._say(f"SWAN: {done} of {due} runs done. The rest may take {_duration(left)}.")


def _duration(seconds: float) -> str:
    if seconds < 90:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"
