"""The columns of every table, in order, with what they mean. Columns may be added, never changed."""

from collections.abc import Iterator

from ..design import Design
from ..sections import Item
from .cells import Row

_PARTICIPANT = {"participant": "The participant's number, in order of consent. Empty for a bot."}
_SESSION = {
    "session": "The session's number: one group in one period.",
    "treatment": "The treatment's name.",
    "period": "The period, from 1, counted through all of a participant's treatments.",
}
_SEAT = {
    "seat": "The seat's name in the transcript.",
    **_PARTICIPANT,
    "player": "person, bot, or stand-in (a bot that took over from the participant).",
}
_OUTCOME = {"outcome": "completed, unmatched, stopped, dropped or failed_quiz. Empty until it is known."}
_PLATFORM = {"platform": "prolific, mturk, lab, or link (no id)."}
_POINTS = {"points": "The points that count for pay: those of all paid periods, or of the drawn ones."}
_PHASE = {"phase": "The phase's name. Empty in a study without phases."}
_NOTE = "Free text that went with it. Empty once its writer has been erased."
_FLAGS = {
    "same_browser": "If several participants came in one browser, the number of the first of them.",
    "attention_passed": "The attention checks answered as expected. Empty if the study has none.",
    "attention_failed": "The attention checks answered otherwise.",
}

COLUMNS = {
    "participants": {
        **_PARTICIPANT,
        "simulated": "1 if the study was played by bots in place of people.",
        **_PLATFORM,
        "consented": "When consent was given (UTC).",
        "ended": "When the participant reached the last page (UTC).",
        "stage": "reading, lobby, playing, review, waiting, questionnaire or done.",
        **_OUTCOME,
        "dropout_cause": "away (past the grace period), late (past a time limit), removed, "
        "or idle (owed one answer for the whole second half of a division that ran out of time).",
        "dropout_stage": "The stage in which the participant dropped out.",
        "quiz_tries": "The attempts made at the quiz.",
        "cohort": "The people who left the lobby together. Different cohorts never meet.",
        "treatments": "The treatment assigned, or all of them in the order of play.",
        "periods": "The periods begun.",
        **_POINTS,
        "erased": "1 if the recruitment ids and free text have been erased.",
        **_FLAGS,
    },
    "sessions": {
        **_SESSION,
        "cohort": "The cohort that the group came from.",
        "protocol": "The procedure.",
        "precision": "The precision that the procedure aimed for.",
        "show_valuations": "1 if people saw the others' valuations.",
        "people": "The seats that people were given.",
        "bots": "The seats that bots had from the start.",
        "stand_ins": "The seats that a bot took over.",
        "created": "When the group was formed (UTC).",
        "status": "waiting, running, finished, failed, cancelled or deleted.",
        "reason": "Why it failed or was cancelled.",
        "promise": "What the procedure promises to truthful players.",
        "met": "1 if the answers given show the promise. It says nothing of the true valuations.",
        "gap": "A bound on the distance from the promise, by the answers given.",
        "max_envy": "The largest envy, by the answers given.",
        "queries": "The questions asked of all seats.",
        "rounds": "The batches that they were asked in.",
        "digest": "The hash that ends the transcript.",
        "transcript": "The transcript's file.",
        **_PHASE,
        "trades": "With negotiation, the offers that were adopted.",
        "agreed": "With negotiation, 1 if everyone accepted the shares that they ended with.",
        "without": "What the treatment turns off in trading, with spaces between.",
        "trading_began": "When the division was made, and trading opened (UTC).",
        "trading_ended": "When it closed (UTC).",
        "trading_seconds": "The time between.",
        "offers": "The offers that seats made, with their requests for cover.",
        "suggestion_requests": "How often they asked for suggestions.",
        "objections": "How often they objected to the division.",
    },
    "queries": {
        **_SESSION,
        **_SEAT,
        "query": "The question's id in the transcript.",
        "round": "The batch that it was asked in.",
        "audit": "1 if it was asked after the division was fixed, or in a revision.",
        "kind": "eval (what is start to end worth?), cut (up to where from start is worth value?), "
        "or a move: mark (cut start to end), trim (one of the pieces, or pass) or choose (one of them).",
        "start": "A position on the cake, which runs from 0 to 1.",
        "end": "Where the piece, or the last of the pieces, ends.",
        "value": "For a cut, or a trim of one piece, the value aimed at. The whole cake is worth 1.",
        "answer": "A value, the piece's index from 0, or a position. Empty if none.",
        "truthful_answer": "The exact answer or move under the induced valuation.",
        "value_error": "The value claimed for the piece minus its induced value. "
        "A cut, a mark or a trim claims that its piece is worth the target, a pass that no piece is worth "
        "more, and a choice that its piece is worth as much as the best. It includes rounding.",
        "inconsistent": "1 if the answer contradicts the seat's earlier ones.",
        "retracted": "1 if the answer was taken back. The question then has a second row.",
        "asked": "When the server sent the question (UTC).",
        "response_seconds": "From then until the answer arrived. A round's questions are sent together.",
        **_PHASE,
        "pieces": "For a trim or a choose, the pieces on offer, as a JSON list of [start, end].",
        "part": "For a mark, the part of the piece's worth that a truthful seat puts to its left.",
        "passed": "For a trim, 1 if the seat passed. The answer is then 1.",
        "cannot": "1 if the seat ruled the cell out.",
        "misreport": "The size of value_error, less what the seat's steps explain. Up to 0.001 is 0.",
        "answer_set": "0 for the seat's first answers, and one more each time that it began to revise them.",
        "cell": "With whole cells, the cell's name, and its post if there are posts.",
    },
    "allocations": {
        **_SESSION,
        **_SEAT,
        "pieces": "The share, as a JSON list of [start, end].",
        "length": "Its total length.",
        "reported_value": "Its value by the seat's answers, from 0 to 1. Empty if they do not fix it.",
        "true_value": "Its value under the induced valuation.",
        "reported_envy": "The best share's value minus the own, by the seat's answers.",
        "true_envy": "The same under the induced valuation. Both allow for entitlements, leave and burdens.",
        "points": "The points earned: 100 times the true value, or the stated one if none is induced. "
        "With a burden, 100 minus that.",
        "valuation": "The induced valuation.",
        **_PHASE,
        "paid_phase": "1 unless the phase is practice.",
        "paid": "1 if these points count: the phase is paid, and the period is drawn if only some are.",
        "envy_beyond_rounding": "true_envy, less the most that rounding can cause. Up to 0.001 is 0.",
        "envious": "1 if that is above 0.",
        "misreports": "The answers in answer_set that misreport, apart from audits and those taken back.",
        "truthful_value": "In a classic protocol, true_value had everyone been truthful, in their own steps.",
        "gain": "true_value minus truthful_value.",
        "role": "The seat's number, from 1. In a classic protocol it decides who moves when.",
        "cells": "With whole cells, the share as a JSON list of their names.",
        "dropped_out": "1 if the participant left before the period ended. Once it is divided, no bot comes.",
        "answer_set": "The last set of answers that the seat completed. The reported columns rest on it.",
        "initial_misreports": "As misreports, for the set of answers that the division was made from.",
        "initial_pieces": "With negotiation, the share before any trade.",
        "initial_cells": "The same as names of cells.",
        "initial_reported_value": "Its value by the answers that the division was made from.",
        "initial_true_value": "Its value under the induced valuation.",
        "finished_trading": "1 if the participant said that they had finished.",
    },
    "offers": {
        **_SESSION,
        **_PHASE,
        "offer": "The offer's number in the session. It has a row for each seat that it names, "
        "or that may take it if it is a request for cover.",
        "maker": "The seat that made it, or that asked to divide again.",
        "redivision": "1 if the protocol made it.",
        "made": "When (UTC).",
        "outcome": "adopted, declined, withdrawn, lapsed or open. "
        "Cover is adopted only for its maker and taker.",
        **_SEAT,
        "pieces_before": "The seat's share when the offer was made, as a JSON list of [start, end].",
        "pieces_after": "Its share under the offer.",
        "true_gain": "How much better off that is, under the induced valuation.",
        "accepted": "The seat's vote: 1 or 0. Empty if it gave none, as a maker need not.",
        "voted": "When (UTC).",
        "cells_before": "With whole cells, pieces_before as a JSON list of their names.",
        "cells_after": "The same for pieces_after.",
        "suggested": "1 if the server had suggested these very shares to the maker. Empty if not recorded.",
        "note": _NOTE,
    },
    "bargaining": {
        **_SESSION,
        **_PHASE,
        **_SEAT,
        "act": "offer, accept-offer, decline-offer (or withdraw one's own), suggest (a request for "
        "suggestions), revise, redivide, cover, accept-division or object.",
        "offer": "The offer that it makes or is about.",
        "time": "When (UTC).",
        "seconds": "Since trading began.",
        "note": _NOTE,
    },
    "quiz": {
        **_PARTICIPANT,
        "attempt": "The attempt, from 1.",
        "question": "The question's number, from 1.",
        "answer": "The choice made.",
        "correct": "1 if it is right.",
    },
    "questionnaire": {
        **_PARTICIPANT,
        **{name: f"{text} Empty for the questions at the end." for name, text in _SESSION.items()},
        "question": "The question's name.",
        "number": "The number given, the point on the scale, or the number of the choice, from 1.",
        "text": "The choice, or free text. An apostrophe is put before what could start a formula.",
        **_PHASE,
        "attentive": "For an attention check, 1 if the answer is the expected one.",
    },
    "payments": {
        **_PARTICIPANT,
        **_PLATFORM,
        "recruitment_id": "PROLIFIC_PID, workerId or the lab label.",
        "submission_id": "SESSION_ID or assignmentId.",
        "listing_id": "STUDY_ID or hitId.",
        **_OUTCOME,
        "code": "The completion code shown.",
        **_POINTS,
        "fee": "The show-up fee that is due. Empty while the participant is still in the study.",
        "bonus": "The pay for the points, rounded once, with halves up.",
        "total": "The fee plus the bonus.",
        "currency": "As in the study file.",
        "drawn_periods": "The periods drawn for pay, with spaces between. Empty if all are paid.",
        **_FLAGS,
    },
}


def rows(design: Design) -> Iterator[Row]:
    for table, columns in COLUMNS.items():
        for column, description in columns.items():
            yield {"file": f"{table}.csv", "column": column, "description": description}
    for k, question in enumerate(design.quiz, 1):
        yield {"file": "quiz.csv", "column": f"question: {k}", "description": question.question}
    for item in design.questionnaire:
        yield {"file": "questionnaire.csv", "column": f"question: {item.name}", "description": _wording(item)}


def _wording(item: Item) -> str:
    if item.scale:
        low, high = item.ends or ("lowest", "highest")
        return f"{item.question} (1: {low}, {item.scale}: {high})"
    if item.number:
        return f"{item.question} (a number)"
    choices = ", ".join(f"{k}: {choice}" for k, choice in enumerate(item.choices or (), 1))
    return f"{item.question} ({choices or 'free text'})"
