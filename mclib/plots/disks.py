"""Pictures of disks of diameter 1, in a box or with their exclusion zones and stars."""

from __future__ import annotations

import itertools
import math
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection
from matplotlib.colors import to_rgb
from numpy.typing import ArrayLike

from mclib import _arguments, rsa
from mclib._arguments import Floats
from mclib._kernels import kernel
from mclib.plots import INK, PALE, SKY

__all__ = ["draw_box", "draw_close_up", "draw_stars"]

NIGHT, DUSK, COIN, GOLD = "#0B1630", "#33507F", "#3F7FBF", "#FFD84D"
_PALETTE = 255 * np.array([to_rgb(color) for color in (NIGHT, DUSK, COIN, GOLD)])


def draw_box(ax: Axes, centers: ArrayLike, size: float, color: Any = SKY) -> None:
    """Draw disks of diameter 1 between the walls of a square box.

    Parameters
    ----------
    ax, centers, size
        The axes, a row (x, y) for each disk, and the side of the box.
    color
        One color, or one for each disk.
    """
    frame(ax, _arguments.positive("size", size), PALE)
    centers = _arguments.array("centers", centers, ndim=2)
    if centers.shape[1] not in (2, 3):  # spheres are seen from above
        raise ValueError(f"centers must have a row (x, y) for each disk, not shape {centers.shape}")
    circles(ax, 0.5, facecolor=color, edgecolor=INK, linewidth=0.6).set_offsets(centers)


def draw_stars(ax: Axes, centers: ArrayLike, size: float) -> None:
    """Disks on a periodic square, their exclusion zones in dark blue, and the free area in gold.

    Parameters
    ----------
    ax, centers, size
        The axes, and the arguments of `rsa.stars`.
    """
    stars = rsa.stars(centers, size)
    Sky(ax, size).show(np.asarray(centers), size, stars)


def draw_close_up(ax: Axes, star: rsa.Star, centers: ArrayLike, size: float) -> None:
    """One star under the magnifying glass, in coordinates measured from `star.point`.

    Parameters
    ----------
    ax, star
        The axes, and one of ``rsa.stars(centers, size)``.
    centers, size
        As for `rsa.stars`.
    """
    apart = nearest_copy(_arguments.array("centers", centers, ndim=2) - star.point, size)
    points = nearest_copy(star.sample(200, rng=0) - star.point, size)
    width = min(1.5 * float(np.ptp(points, axis=0).max()), size - 2)
    left, bottom = (points.max(axis=0) + points.min(axis=0) - width) / 2
    ax.set(xlim=(left, left + width), ylim=(bottom, bottom + width), aspect="equal")
    Zones(ax).show(apart - (left, bottom), width)


def frame(ax: Axes, size: float, color: str) -> None:
    """Turn axes into a square box.

    Parameters
    ----------
    ax, size, color
        The axes, the side of the box, and the color of its floor.
    """
    ax.set(xlim=(0, size), ylim=(0, size), aspect="equal", xticks=[], yticks=[], facecolor=color)
    ax.spines[:].set_visible(True)


def circles(ax: Axes, radius: float, **style: Any) -> EllipseCollection:
    """Add equal circles to axes.

    Parameters
    ----------
    ax, radius
        The axes, and the radius in their units.
    **style
        Goes to matplotlib's ``EllipseCollection``.

    Returns
    -------
    EllipseCollection
        Empty, until its ``set_offsets`` is given the centers.
    """
    where = {"offsets": np.empty((0, 2)), "offset_transform": ax.transData}
    collection = EllipseCollection(2 * radius, 2 * radius, 0, units="xy", **where, **style)
    ax.add_collection(collection, autolim=False)
    return collection


def with_images(centers: Floats, size: float, radius: float) -> Floats:
    """Add the periodic copies whose circles reach into the box.

    Parameters
    ----------
    centers, size, radius
        Rows (x, y), the side of the box, and the radius of the circles.

    Returns
    -------
    array
        The centers and their copies.
    """
    shifts = size * np.array(list(itertools.product((0, -1, 1), repeat=2)))
    copies = (centers.reshape(-1, 2) + shifts[:, None]).reshape(-1, 2)
    return copies[(np.abs(copies - size / 2) < size / 2 + radius).all(axis=1)]


def nearest_copy(apart: Floats, size: float) -> Floats:
    """Take separations the short way around a periodic box.

    Parameters
    ----------
    apart, size
        Vectors, and the side of the box.

    Returns
    -------
    array
        The shortest vectors that differ from them by whole sides.
    """
    return apart - size * np.round(apart / size)


class Zones(Artist):
    """Disks, exclusion zones and free area, filling a square pair of axes.

    They are painted pixel by pixel: matplotlib's circles are too slow to animate by the hundred,
    and being splines they miss the smallest stars altogether.

    Parameters
    ----------
    ax
        The axes to fill.
    """

    def __init__(self, ax: Axes) -> None:
        super().__init__()
        self._ax = ax
        ax.add_artist(self)
        self.show(np.empty((0, 2)), 1.0)

    def show(self, centers: Floats, width: float) -> None:
        """Show the square [0, width]².

        Parameters
        ----------
        centers, width
            The disks, as rows (x, y), and the side of the square.
        """
        self._centers, self._width, self._picture = centers, width, np.empty((0, 0, 4), np.uint8)

    def draw(self, renderer: Any) -> None:
        if not self.get_visible():
            return
        box, scale = self._ax.bbox, renderer.get_image_magnification()
        pixels = round(box.width * scale)
        if len(self._picture) != pixels:
            self._picture = np.full((pixels, pixels, 4), 255, np.uint8)
            nearest, rim = np.full((2, pixels, pixels), np.inf)
            radius = pixels / self._width
            _paint(self._centers * radius, radius, nearest, rim, _PALETTE, self._picture)
        renderer.draw_image(renderer.new_gc(), round(box.x0), round(box.y0), self._picture)


class Sky:
    """The artists of `draw_stars`. A star too small to see gets a glow.

    Parameters
    ----------
    ax, size
        The axes, and the side of the periodic square.
    """

    def __init__(self, ax: Axes, size: float) -> None:
        frame(ax, size, GOLD)
        self._ax, self._zones = ax, Zones(ax)
        self._glows = [
            ax.plot([], [], "o", color=GOLD, markersize=width, alpha=alpha, markeredgewidth=0)[0]
            for width, alpha in [(21, 0.16), (12, 0.3)]
        ]
        self._glows += ax.plot([], [], ls="", marker=(4, 1, 0), color=GOLD, markersize=11, mew=0)
        self.artists = [self._zones, *self._glows]

    def show(self, centers: Floats, size: float, stars: list[rsa.Star]) -> None:
        """Show other disks.

        Parameters
        ----------
        centers, size, stars
            The arguments of `rsa.stars`, and its result.
        """
        if self._ax.get_xlim() != (0, size):
            self._ax.set(xlim=(0, size), ylim=(0, size))
        self._zones.show(with_images(centers % size, size, 1.0), size)
        faint = [star.point for star in stars if star.area < (size / 80) ** 2]
        for glow in self._glows:
            glow.set_data(*np.reshape(faint, (-1, 2)).T)


@kernel
def _paint(
    centers: Floats, radius: float, nearest: Floats, rim: Floats, palette: Floats, picture: Any
) -> None:
    """Lengths are in pixels, and `radius` is that of a zone. Edges are blended over one pixel."""
    pixels = len(picture)
    for k in range(len(centers)):
        x, y, reach = centers[k, 0], centers[k, 1], radius + 2
        for row in range(max(int(y - reach), 0), min(int(y + reach), pixels)):
            for column in range(max(int(x - reach), 0), min(int(x + reach), pixels)):
                distance = math.sqrt((column + 0.5 - x) ** 2 + (row + 0.5 - y) ** 2)
                nearest[row, column] = min(nearest[row, column], distance)
                rim[row, column] = min(rim[row, column], abs(distance - radius))
    for row in range(pixels):
        for column in range(pixels):
            on_rim = max(0.9 - rim[row, column], 0.0)
            on_disk = min(max(radius / 2 + 0.5 - nearest[row, column], 0.0), 1.0)
            free = min(max(nearest[row, column] + 0.5 - radius, 0.0), 1.0)
            for channel in range(3):
                value = palette[0, channel] + on_rim * (palette[1, channel] - palette[0, channel])
                value += on_disk * (palette[2, channel] - value)
                picture[row, column, channel] = value + free * (palette[3, channel] - value)
