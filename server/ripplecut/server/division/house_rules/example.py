"""A small division in one line, for the worked example at the head of each rule."""

from typing import Any

import numpy as np

from ..cells.instance import Instance
from ..cells.search import USUAL_SECONDS, search
from ..problem import Problem
from .rule import Rule


def divide(ratings: dict[str, list[float]], *rules: Rule, **settings: Any) -> str:
    """Who gets each cell, or "-" for nobody. A seat rates each cell once, for all its posts."""
    posts = len(settings.get("posts", ())) or 1
    values = np.array(list(ratings.values()), float).repeat(posts, axis=1)
    problem = Problem(tuple(ratings), cells=values.shape[1] // posts, rules=rules, **settings)
    instance = Instance(problem, values / values.sum(1, keepdims=True), np.zeros(values.shape, bool))
    names = np.array([*ratings, "-"])[search(instance, USUAL_SECONDS).owners]
    return " ".join("".join(sorted(cell)) for cell in names.reshape(-1, posts))
