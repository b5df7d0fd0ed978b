"""What a certificate reports about an allocation of whole cells. None of it needs MLRP."""

from math import fsum

from ..cells.instance import envy_tables, rank
from ..cells.stated import place_values
from ..shares import places_of
from .appraisal import tidy
from .evidence import Evidence
from .fields import Properties
from .gaps import beyond
from .properties import by_name

_NO_ENVY = 1e-6
"""A coarse precision can forgive some envy, but cannot make it "none"."""


def of(evidence: Evidence) -> Properties:
    problem, places = evidence.problem, evidence.problem.places or 0
    held = [places_of(share, places) for share in evidence.shares]
    rows = [place_values(problem, seat) for seat in evidence.seats]
    values = [[_total([row[place] for place in share]) for share in held] for row in rows]
    found: Properties = {
        "mlrp": None,
        "witness": None,
        "max_envy": None,
        "envious": [],
        "proportional": None,
        "equitability": None,
        "pareto_optimal": None,
        "welfare": {"cost" if problem.burden else "nash": None},
        "values": by_name(problem.names, values),
        "envy": None,
        "short": [],
    }
    if (instance := evidence.instance) is None:
        return found
    step, allowed = evidence.resolution, min(evidence.precision, _NO_ENVY)
    envy, past_one = (
        [tidy(x, step) for x in table.max(1).tolist()] for table in envy_tables(instance, evidence.owners)
    )
    own = [row[seat] or 0.0 for seat, row in enumerate(values)]
    welfare = rank(instance, evidence.owners).welfare
    found["max_envy"] = max(0.0, *envy)
    found["envious"] = [problem.names[seat] for seat in beyond(envy, allowed)]
    found["short"] = [problem.names[seat] for seat in beyond(past_one, allowed)]
    found["equitability"] = tidy(max(own) - min(own), step)
    found["welfare"] = (
        {"cost": fsum(own)}
        if problem.burden
        else {"utilitarian": fsum(own), "egalitarian": min(own), "nash": welfare}
    )
    if not evidence.contradicted:
        sign = -1 if problem.burden else 1
        layout = instance.layout
        dues = (layout.parts * instance.values).sum(1).tolist() if layout.absent.any() else problem.weights
        lacking = (tidy(sign * (due - value), step) for due, value in zip(dues, own, strict=True))
        found["proportional"] = max(lacking) <= evidence.precision
        found["envy"] = "more" if found["short"] else "within-one-cell" if found["envious"] else "none"
    return found


def _total(values: list[float | None]) -> float | None:
    return None if None in values else fsum(value or 0.0 for value in values)
