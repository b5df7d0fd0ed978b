"""Queries as the wire has them, and the replies that a valuation gives to them."""

from typing import Any

from ripplecut.client import moves
from ripplecut.client.messages import Question
from ripplecut.client.valuations import Valuation

from ..division.queries import EXACT, Choose, Cut, Eval, Manner, Mark, Query, Trim


def query_in(question: Any) -> Query:
    """The query of a `Question`, or of anything with its fields."""
    match question.kind:
        case "eval":
            return Eval(question.start, question.end or 0.0)
        case "cut":
            return Cut(question.start, question.value or 0.0)
        case "mark":
            return Mark(question.start, question.end, question.part)
        case "trim":
            return Trim(question.pieces, question.value)
    return Choose(question.pieces)


def question_for(query: Query, id: int = 0) -> Question:
    match query:
        case Eval():
            return Question(id, "eval", float(query.start), end=float(query.end))
        case Cut():
            return Question(id, "cut", float(query.start), value=float(query.value))
        case Mark():
            return Question(id, "mark", query.start, query.end, part=query.part)
        case Trim():
            return Question(id, "trim", query.start, query.end, query.value, pieces=query.pieces)
    return Question(id, "choose", query.start, query.end, pieces=query.pieces)


def truthful(valuation: Valuation, query: Query) -> float:
    if isinstance(query, Eval):
        return valuation.eval(query.start, query.end)
    if isinstance(query, Cut):
        return valuation.cut(query.start, query.value)
    return moves.truthful(question_for(query), lambda kind, *arguments: getattr(valuation, kind)(*arguments))


def rounded(query: Query, reply: float, manner: Manner = EXACT) -> float:
    """The nearest legal reply in a seat's steps."""
    if isinstance(query, Eval):
        return min(max(moves.on_grid(reply, manner.value_step), 0.0), 1.0)
    if isinstance(query, Cut):
        return min(max(moves.on_grid(reply, manner.position_step), query.start), 1.0)
    return moves.rounded(question_for(query), reply, manner.position_step)
