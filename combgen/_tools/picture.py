"""Pictures of a code: a strip of objects over steps, and a wheel."""

from __future__ import annotations

from functools import partial
from io import BytesIO
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np

from combgen._codes.code import Code, as_code
from combgen._codes.subsets import SubsetCode
from combgen._protocols import Array, Generator, ObjectLike
from combgen._support.errors import ParameterError, brief, needs_extra, shorten
from combgen._support.parameters import integer

if TYPE_CHECKING:
    from matplotlib.figure import Figure

WINDOW = 128
MOST_OBJECTS = 2048
MOST_POSITIONS = 128
_MARK = "#f0562d"


def plot(
    code: Generator,
    *,
    start: ObjectLike | None = None,
    limit: int = WINDOW,
    kind: Literal["auto", "strip", "wheel"] = "auto",
) -> Figure:
    """Return a matplotlib figure of at most `limit` objects from `start` on.

    In the strip each object is a column, in the wheel a spoke. A dot marks each entry
    that the step to an object changed. "auto" draws the strip, and beside it the wheel
    if a whole cycle is shown. The title says when only a window is.

    Cost: a seek, and O(limit * width).

    Args:
        code: The code to draw.
        start: The first object shown. By default, `code.first`.
        limit: The most objects to show, up to 2,048.
        kind: "strip", "wheel" for a cyclic code, or "auto".
    """
    code, limit = as_code(code), integer("limit", limit, 1, MOST_OBJECTS)
    if kind not in ("auto", "strip", "wheel"):
        raise ParameterError(f"kind must be 'auto', 'strip' or 'wheel', not {brief(kind)}")
    if kind == "wheel" and not code.cyclic:
        raise ParameterError(f"{code} is not cyclic, so it has no wheel")
    with needs_extra("plot", "plotting"):
        from matplotlib.figure import Figure

    view = _view(code, start, limit)
    wheel = kind == "wheel" or (kind == "auto" and view.closed)
    widths = [8.5] * (kind != "wheel") + [3.8 if kind == "auto" else 7] * wheel
    figure = Figure((sum(widths), 7 if kind == "wheel" else 3.8), dpi=130, layout="constrained")
    grid = figure.add_gridspec(1, len(widths), width_ratios=widths)
    if kind != "wheel":
        _draw_strip(figure.add_subplot(grid[0]), view)
    if wheel:
        _draw_wheel(figure.add_subplot(grid[-1], projection="polar"), view)
    figure.suptitle(view.title)
    # A notebook knows how to show a figure only once pyplot has drawn one. This tells it.
    vars(figure)["_repr_png_"] = partial(_as_png, figure)
    return figure


def _as_png(figure: Figure) -> bytes:
    with BytesIO() as file:
        figure.savefig(file, format="png")
        return file.getvalue()


class _View(NamedTuple):
    """What is drawn: a row for each position shown, and a column for each object."""

    values: Array
    changed: Array
    positions: Array
    unit: str
    closed: bool
    title: str


def _view(code: Code, start: ObjectLike | None, limit: int) -> _View:
    cursor = code.cursor(start)
    first = np.array([cursor.current], code.dtype)
    is_counted = code.count_is_quick or not code._ruleset.count_may_be_slow
    count = code.count if is_counted else code._ruleset.count_up_to(limit)
    rows = np.vstack((first, cursor.take(min(limit, count) - 1)))
    whole = len(rows) == count
    closed = whole and code.cyclic
    values, unit = rows.T, "position"
    if isinstance(code, SubsetCode):  # an exchange shifts entries, but moves only two elements
        values, unit = np.zeros((code.alphabet, len(rows)), np.int8), "element"
        values[rows, np.arange(len(rows))[:, None]] = 1
    changed = values != np.roll(values, 1, axis=1)
    changed[:, 0] &= closed
    total = f"{count:,}" if count < 10**15 else brief(count)
    shown = f"all {total}" if whole else f"a window of {len(rows):,}" + f" of {total}" * is_counted
    title = f"{shorten(str(code))}: {shown} objects" if count > 1 else f"{code}: one object"
    positions = np.arange(len(values))
    if len(positions) > MOST_POSITIONS:
        positions = np.sort(np.argsort(-changed.sum(axis=1), kind="stable")[:MOST_POSITIONS])
        title += f"\nonly the {MOST_POSITIONS} busiest of {len(values):,} {unit}s"
    return _View(values[positions], changed[positions], positions, unit, closed, title)


def _shading(view: _View) -> dict[str, Any]:
    top = max(int(view.values.max(initial=1)), 1)
    grid = 0.3 if max(view.values.shape) <= WINDOW else 0
    colours = {"cmap": "Blues", "vmin": -0.1 * top, "vmax": 1.1 * top}
    return {**colours, "ec": "white", "lw": grid, "rasterized": not grid}


def _draw_strip(axes: Any, view: _View) -> None:
    height, length = view.values.shape
    axes.set(xlabel="step (a dot marks what it changed)", ylabel=view.unit)
    axes.set(xlim=(-0.5, length - 0.5), ylim=(max(height, 1) - 0.5, -0.5))
    axes.xaxis.get_major_locator().set_params(integer=True, min_n_ticks=1)
    ticks = np.arange(0, height, height // 16 + 1)
    axes.set_yticks(ticks, view.positions[ticks])
    axes.spines[:].set_visible(False)
    if not height:
        return
    edges = np.arange(length + 1) - 0.5, np.arange(height + 1) - 0.5
    mesh = axes.pcolormesh(*edges, view.values, **_shading(view))
    if (top := int(view.values.max())) > 1:
        bar = axes.figure.colorbar(mesh, label="value", pad=0.01)
        bar.ax.set_ylim(0, top)
        bar.set_ticks(range(0, top + 1, top // 8 + 1))
    rows, columns = np.nonzero(view.changed)
    diameter = np.clip(min(400 / length, 130 / height), 1, 8)
    axes.scatter(columns, rows, diameter**2, _MARK, linewidths=0)


def _draw_wheel(axes: Any, view: _View) -> None:
    """Clockwise from the top, position 0 outermost. A window leaves a gap."""
    height, length = view.values.shape
    spoke = (2 if view.closed else 1.75) * np.pi / length
    finer = -(-360 // length)  # cells have straight sides, so each is cut into several
    angles = np.arange(length * finer + 1) * spoke / finer
    radii = np.linspace(1, 0.3, height + 1)
    shading = _shading(view) | {"lw": 0, "rasterized": True}
    axes.pcolormesh(angles, radii, view.values.repeat(finer, axis=1), **shading)
    rows, columns = np.nonzero(view.changed)
    diameter = np.clip(min(250 / length, 50 / height), 1, 6)
    middles = (radii[rows] + radii[rows + 1]) / 2
    axes.scatter((columns + 0.5) * spoke, middles, diameter**2, _MARK, linewidths=0)
    axes.set(theta_offset=np.pi / 2, theta_direction=-1, ylim=(0, 1))
    axes.set_axis_off()
