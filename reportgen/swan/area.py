"""SWAN over an area: the files for one sea state, and the table that comes back."""

from dataclasses import dataclass, replace

import numpy as np

from reportgen.swan.commands import CONVERGED_PERCENT, TABLE
from reportgen.swan.program import SwanError
from reportgen.swan.run import rows_of, version_in
from reportgen.waves import surf
from reportgen.waves.area_runs import AreaPlan, Edge, Mesh
from reportgen.waves.rays import FRICTION_M2_S3
from reportgen.waves.theory import Array, group_velocity
from reportgen.waves.transfer import jonswap, spreading

_SECTORS = 36
# With wind, the frequencies must reach a young sea's, and be a tenth apart for the quadruplets.
_SWELL_HZ, _WINDY_HZ = np.geomspace(0.035, 0.6, 26), np.geomspace(0.035, 1.0, 36)
_LEAST_WIND_M_S = 1.0  # SWAN refuses quadruplets without wind
_OPEN_CELLS, _OPEN_DEPTH_M = 12, 1000.0
_ITERATIONS = 100


@dataclass(frozen=True)
class Field:
    """The waves at each node. On land, Hs is 0 and the others mean nothing."""

    hs_m: Array
    te_s: Array
    direction_deg: Array
    version: str | None


def without_land(plan: AreaPlan) -> AreaPlan:
    """The same area as open sea, on a coarse mesh.

    The record has its own wind's sea in it already. These runs tell how much the wind adds again.
    """
    cells = np.subtract(plan.mesh.depth_m.shape, 1)
    cell_m = plan.mesh.cell_m * float(np.ceil(cells.max() / _OPEN_CELLS))
    tall, wide = np.maximum(np.ceil(cells * plan.mesh.cell_m / cell_m), 2).astype(int)
    depth = np.full((tall + 1, wide + 1), min(plan.start_depth_m or np.inf, _OPEN_DEPTH_M))
    edge = Edge(np.array([0, 0, tall, tall]), np.array([0, wide, wide, 0]), *np.ones((2, 4, 360)))
    return replace(plan, mesh=replace(plan.mesh, cell_m=cell_m, depth_m=depth), edge=edge)


def files(plan: AreaPlan, sea: int, has_bed: bool = True) -> dict[str, str]:
    """The files for one of a plan's seas, by name. Without a bed, nothing rubs or breaks on it."""
    mesh, water, is_windy = plan.mesh, plan.water, plan.wind != "none"
    (tall, wide), cell = np.subtract(mesh.depth_m.shape, 1), mesh.cell_m
    hertz, speed = _WINDY_HZ if is_windy else _SWELL_HZ, plan.seas.wind_m_s[sea]
    wind = [f"WIND {max(speed, _LEAST_WIND_M_S):.2f} {plan.seas.wind_deg[sea]:.1f}", "GEN3 WESTH"]
    bed = [
        f"BREAKING CONSTANT {surf.ALPHA} {surf.GAMMA}",
        f"FRICTION JONSWAP CONSTANT {FRICTION_M2_S3}",
    ]
    commands = [
        "PROJECT 'area' '1'",
        f"SET GRAV={water.gravity:.6g} RHO={water.density:.6g} NAUTICAL",
        "MODE STATIONARY TWODIMENSIONAL",
        f"CGRID REGULAR 0 0 0 {wide * cell:.8g} {tall * cell:.8g} {wide} {tall} "
        f"CIRCLE {_SECTORS} {hertz[0]:g} {hertz[-1]:g} {len(hertz) - 1}",
        # A rim of one cell, so that rounding cannot put an outer node beyond the depths.
        f"INPGRID BOTTOM REGULAR {-cell:.8g} {-cell:.8g} 0 {wide + 2} {tall + 2} "
        f"{cell:.8g} {cell:.8g}",
        "READINP BOTTOM 1 'bottom.txt' 3 0 FREE",
        "BOUNDNEST1 NEST 'edge.txt' CLOSED",
        *(wind if is_windy else ["OFF QUADRUPL", "OFF WCAPPING"]),
        *(bed if has_bed else ["OFF BREAKING"]),
        f"NUMERIC STOPC 0.005 0.01 0.005 {CONVERGED_PERCENT} STAT {_ITERATIONS}",
        f"TABLE 'COMPGRID' HEADER '{TABLE}' DEPTH HSIGN TMM10 DIR",
        "COMPUTE",
        "STOP",
    ]
    return {
        "INPUT": "\n".join(commands) + "\n",
        "bottom.txt": _lines(np.pad(mesh.depth_m, 1, "edge").reshape(-1, 1), "%.1f"),
        "edge.txt": _spectra(plan, sea, hertz),
    }


def _spectra(plan: AreaPlan, sea: int, hertz: Array) -> str:
    """The sea at each node of the edge, in the format of appendix D of SWAN's manual.

    It is shaded by the land beyond, and keeps its power from the data's depth to the node's.
    """
    seas, edge, cell = plan.seas, plan.edge, plan.mesh.cell_m
    variance = (seas.hs_m[sea] / 4) ** 2 * jonswap(seas.te_s[sea : sea + 1], hertz)[0]
    density = variance / (hertz * np.log(hertz[1] / hertz[0])) * _SECTORS / 360
    before = group_velocity(1 / hertz, plan.start_depth_m, plan.water)
    spread = spreading(seas.direction_deg[sea : sea + 1], plan.spread_deg)[:, 0] * edge.prior
    shares = (spread * edge.gain).reshape(len(spread), _SECTORS, -1).sum(axis=2)
    shares /= spread.sum(axis=1, keepdims=True)
    depths = plan.mesh.depth_m[edge.rows, edge.columns]
    parts = [
        f"SWAN 1\nLOCATIONS\n{len(depths)}\n",
        _lines(cell * np.column_stack([edge.columns, edge.rows]), "%.8g"),
        f"RFREQ\n{len(hertz)}\n",
        _lines(hertz[:, None], "%.6f"),
        f"NDIR\n{_SECTORS}\n",
        _lines((265 - 360 / _SECTORS * np.arange(_SECTORS))[:, None], "%.1f"),
        "QUANT\n1\nVaDens\nm2/Hz/degr\n-99\n",
    ]
    order = (26 - np.arange(_SECTORS)) % _SECTORS  # SWAN's own: anticlockwise from the west
    for depth, share in zip(depths, shares[:, order], strict=True):
        after = group_velocity(1 / hertz, depth, plan.water) if depth > 0 else before
        values = np.outer(density * before / after, share)
        step = max(values.max(), 1e-20) / 99_999
        parts += [f"FACTOR\n{step:.6E}\n", _lines(np.rint(values / step), "%d")]
    return "".join(parts)


def _lines(rows: Array, form: str) -> str:
    return (" ".join([form] * rows.shape[1]) + "\n") * len(rows) % tuple(rows.ravel().tolist())


def read(table: str, mesh: Mesh) -> Field:
    """The numbers in a table, if it is a whole and sound one for this mesh."""
    depth, hs, te, direction = rows_of(table, mesh.depth_m.size, 4).T.reshape(
        4, *mesh.depth_m.shape
    )
    wet = mesh.depth_m > 0
    if np.isclose(depth, mesh.depth_m, rtol=0.02, atol=0.2)[wet].mean() < 0.9:
        raise SwanError("the depths in its table are not those that it was given.")
    alive = wet & (hs > 0) & (te > 0)
    return Field(hs * alive, np.where(alive, te, np.nan), direction * alive, version_in(table))


def ratios(found: Field, mesh: Mesh, open_sea: Field, coarse: Mesh) -> Array:
    """Hs and Te over those without land, and the direction, at each node."""
    from scipy.ndimage import map_coordinates

    if not (open_sea.hs_m > 0).all():
        raise SwanError("no waves entered the area: Hs is 0 in the open sea.")
    at = np.indices(mesh.depth_m.shape) * mesh.cell_m / coarse.cell_m
    hs, te = (
        map_coordinates(f, at, order=1, mode="nearest") for f in (open_sea.hs_m, open_sea.te_s)
    )
    period = np.nan_to_num(found.te_s / te, nan=1)
    return np.array([found.hs_m / hs, period, found.direction_deg], np.float32)
