"""Points of a cake whose equal cells have names."""

import re

_INSIDE = re.compile(r"(\d+(?:\.\d+)?)% through (.+)")


def label_at(labels: tuple[str, ...], x: float, *, closing: bool) -> str:
    cell, thousandths = divmod(round(min(max(x, 0), 1) * len(labels) * 1000), 1000)
    if thousandths:
        return f"{thousandths / 10:g}% through {labels[cell]}"
    if cell == len(labels) or (closing and cell):
        return f"end of {labels[cell - 1]}"
    return f"start of {labels[cell]}"


def locate(labels: tuple[str, ...], text: str) -> float | None:
    """The position that `label_at` writes as `text`. A label that several cells bear names no one point."""
    readings = [(text, 0.0), (text.removeprefix("start of "), 0.0), (text.removeprefix("end of "), 1.0)]
    if (inside := _INSIDE.fullmatch(text)) and float(inside[1]) <= 100:
        readings.append((inside[2], float(inside[1]) / 100))
    known = [" ".join(label.casefold().split()) for label in labels]
    for label, part in readings:
        if known.count(label.casefold()) == 1:
            return (known.index(label.casefold()) + part) / len(labels)
    return None
