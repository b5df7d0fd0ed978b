import random

import pytest

from ripplecut.client import BadToken, Refused, Replaced
from ripplecut.client.link import LinkLost
from ripplecut.client.messages import (
    Ack,
    Answered,
    Answers,
    Ask,
    Error,
    Hello,
    Question,
    Reply,
    Retract,
    Retracted,
    Welcome,
    Withdrawn,
)
from ripplecut.client.seat import HeldSeat

HALF, THIRD = Question(1, "eval", 0, end=0.5), Question(2, "cut", 0.333, value=1 / 3)


def welcome(*answered):
    return Welcome("s", "p0", "running", answered=list(answered))


def asked(resolution=0.0):
    seat = HeldSeat("token", resolution)
    seat.hello()
    assert seat.outgoing() == [Hello("token", resolution)]
    seat.receive(welcome())
    seat.receive(Ask(1, [HALF, THIRD]))
    return seat


def test_only_what_the_server_lacks_is_sent_again_and_only_after_the_welcome():
    seat = asked()
    seat.answer(HALF, 0.25)
    seat.outgoing()
    seat.hello()
    seat.answer(THIRD, 0.75)
    assert seat.outgoing() == [Hello("token")]
    seat.receive(welcome(Answered(HALF, 0.25)))
    seat.receive(Ask(1, [THIRD]))
    assert seat.outgoing() == [Answers([Reply(2, point=0.75)])]
    assert not seat.open


def test_replies_are_rounded_but_never_to_the_left_of_a_cuts_start():
    seat = asked(0.01)
    seat.answer(HALF, 0.574)
    seat.answer(THIRD, 0.334)
    assert seat.outgoing() == [Answers([Reply(1, value=0.57), Reply(2, point=0.333)])]


def test_a_withdrawn_or_closed_question_is_not_answered():
    seat = asked()
    seat.receive(Withdrawn([1]))
    seat.answer(HALF, 0.5)
    assert list(seat.open) == [2]
    seat.receive(Error("seat_closed", "too late"))
    seat.answer(THIRD, 0.5)
    assert (seat.outgoing(), seat.closed, seat.unconfirmed) == ([], "too late", False)


def test_a_retraction_is_repeated_until_confirmed_and_old_copies_do_not_undo_it():
    seat = asked()
    seat.answer(HALF, 0.5)
    seat.receive(Ack([1]))
    seat.retract(1)
    seat.hello()
    seat.outgoing()
    seat.receive(welcome(Answered(HALF, 0.5)))
    assert seat.outgoing() == [Retract(1)]
    for message in (Retracted(1), Ask(1, [THIRD]), welcome(Answered(HALF, 0.5)), Ask(1, [HALF]), Ack([1])):
        seat.receive(message)
    assert (list(seat.open), seat.answered, seat.unconfirmed) == ([2], {}, False)


def test_a_refused_answer_opens_its_question_first_and_a_late_one_is_dropped():
    seat = asked()
    seat.answer(HALF, 0.5)
    seat.receive(Error("inconsistent", "no", 1))
    assert list(seat.open) == [1, 2]
    seat.answer(HALF, 0.4)
    seat.receive(Error("already_answered", "no", 1))
    assert (list(seat.open), seat.refusals, seat.unconfirmed) == ([2], {}, False)


def test_many_requests_for_a_hello_get_one():
    seat, sent = asked(), []
    for _ in range(3):
        seat.receive(Error("hello_required", ""))
        sent += seat.outgoing()
    assert sent == [Hello("token")]


@pytest.mark.parametrize(
    ("code", "error"),
    [
        ("replaced", Replaced),
        ("bad_token", BadToken),
        ("unavailable", LinkLost),
        ("rate_limited", LinkLost),
        ("bad_message", Refused),
    ],
)
def test_errors_that_end_a_connection(code, error):
    with pytest.raises(error):
        asked().receive(Error(code, "why"))


@pytest.mark.parametrize("seed", range(20))
def test_through_loss_and_duplication_each_question_is_answered_once_and_stored(seed):
    rng, seat = random.Random(seed), HeldSeat("token", 0)
    questions = [Question(id, "eval", 0, end=id / 30) for id in range(30)]
    stored, computed, history = {}, [], []

    def serve(message):
        if isinstance(message, Hello):
            yield welcome(*(Answered(questions[id], value) for id, value in stored.items()))
            yield Ask(1, [question for question in questions if question.id not in stored])
        else:
            for reply in message.answers:
                assert stored.setdefault(reply.id, reply.value) == reply.value
            yield Ack([reply.id for reply in message.answers])

    for _ in range(1000):
        if rng.random() < 0.2:
            seat.hello()
        elif seat.open:
            question = rng.choice(list(seat.open.values()))
            computed.append(question.id)
            seat.answer(question, rng.random())
        for sent in seat.outgoing():
            replies = [reply for _ in range(rng.choice([0, 1, 1, 2])) for reply in serve(sent)]
            history += replies
            for reply in replies + rng.sample(history, min(len(history), 1)):
                if rng.random() < 0.7:
                    seat.receive(reply)
    assert sorted(computed) == sorted(stored) == list(range(30))


def test_a_server_restored_from_a_backup_gets_the_same_answer_or_a_new_one_if_the_question_differs():
    seat = asked()
    seat.answer(HALF, 0.25)
    seat.answer(THIRD, 0.75)
    seat.outgoing()
    seat.receive(Ack([1, 2]))
    seat.receive(Ask(1, [HALF, other := Question(2, "eval", 0, end=0.1)]))
    assert (seat.outgoing(), list(seat.open.values())) == ([Answers([Reply(1, value=0.25)])], [other])
