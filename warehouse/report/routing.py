"""Where the arrows of a flow diagram pass, and where their figures stand, in points."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

ALONG = np.linspace(0, 1, 201)
BENDS = sorted(np.linspace(-0.7, 0.7, 29), key=abs)  # shares of the arrow's length
LABEL_PLACES = (0.33, 0.45, 0.25, 0.55, 0.18, 0.66, 0.76)
GAP = 4


@dataclass(frozen=True)
class Rectangle:
    centre: np.ndarray
    size: np.ndarray

    def holds(self, points: np.ndarray, margin: float = 0) -> np.ndarray:
        return np.asarray((np.abs(points - self.centre) < self.size / 2 + margin).all(axis=-1))

    def meets(self, other: "Rectangle") -> bool:
        return bool((np.abs(self.centre - other.centre) < (self.size + other.size) / 2 + 1).all())


@dataclass(frozen=True)
class Curve:
    """A quadratic Bézier curve: its start, its control point and its end."""

    points: np.ndarray
    width: float

    def at(self, shares: np.ndarray) -> np.ndarray:
        weights = np.column_stack([(1 - shares) ** 2, 2 * shares * (1 - shares), shares**2])
        return np.asarray(weights @ self.points)

    def between(self, origin: Rectangle, end: Rectangle) -> "Curve":
        line = self.at(ALONG)
        first, last = ALONG[~origin.holds(line, 1) & ~end.holds(line, 2)][[0, -1]]
        start, middle, stop = self.at(np.array([first, (first + last) / 2, last]))
        return Curve(np.array([start, 2 * middle - (start + stop) / 2, stop]), self.width)


def route(
    boxes: Mapping[str, Rectangle], widths: Mapping[tuple[str, str], float], frame: Rectangle
) -> dict[tuple[str, str], Curve]:
    """Opposite arrows run side by side, bent no more than it takes to clear the other boxes."""
    curves: dict[tuple[str, str], Curve] = {}
    for pair in sorted({tuple(sorted(move)) for move in widths}):
        others = [box for name, box in boxes.items() if name not in pair]

        tried = []
        for bend in BENDS:
            lanes = dict(_lanes(boxes, widths, pair, bend))
            tried.append((sum(_faults(each, others, frame) for each in lanes.values()), lanes))
            if not tried[-1][0]:
                break
        curves |= min(tried, key=lambda attempt: attempt[0])[1]
    return curves


def _faults(curve: Curve, boxes: Sequence[Rectangle], frame: Rectangle) -> int:
    """How much of the arrow is near a box or the frame's edge. Being inside a box is far worse."""
    line, reach = curve.at(ALONG), curve.width / 2 + GAP
    near = sum(box.holds(line, reach + GAP).sum() for box in boxes)
    inside = sum(box.holds(line).sum() for box in boxes)
    return int(near + len(ALONG) * inside + (~frame.holds(line, -reach)).sum())


def _lanes(
    boxes: Mapping[str, Rectangle],
    widths: Mapping[tuple[str, str], float],
    pair: tuple[str, ...],
    bend: float,
) -> Iterator[tuple[tuple[str, str], Curve]]:
    one, other = pair
    start, end = boxes[one].centre, boxes[other].centre
    across = (end - start)[::-1] * [1, -1]
    axis = np.array([start, (start + end) / 2 + bend * across, end])
    for side, (origin, target) in ((1, (one, other)), (-1, (other, one))):
        if (origin, target) in widths:
            back = widths.get((target, origin))
            shift = 0 if back is None else side * (back / 2 + 2 * GAP)
            points = (axis + shift * across / np.linalg.norm(across))[::side]
            curve = Curve(points, widths[origin, target])
            yield (origin, target), curve.between(boxes[origin], boxes[target])


def place_labels(
    curves: Sequence[Curve], sizes: Sequence[np.ndarray], boxes: Sequence[Rectangle]
) -> list[Rectangle]:
    """Each label goes on its own arrow, where it hides least of the rest."""
    placed: list[Rectangle] = []
    for curve, size in zip(curves, sizes, strict=True):

        def hidden(label: Rectangle, own: Curve = curve) -> tuple[int, int, int]:
            return (
                sum(label.meets(other) for other in (*boxes, *placed)),
                sum(bool(label.holds(each.points[-1], GAP)) for each in curves),
                sum(bool(label.holds(each.at(ALONG)).any()) for each in curves if each is not own),
            )

        spots = curve.at(np.array(LABEL_PLACES))
        placed.append(min((Rectangle(spot, size) for spot in spots), key=hidden))
    return placed
