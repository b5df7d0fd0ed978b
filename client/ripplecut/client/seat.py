"""A seat's side of the conversation, with no I/O.

A question is `open` until the seat replies, `unacknowledged` until the server has stored the reply, and then
`answered`. Any message may be lost or come twice, so a new `welcome` sends again all that is unconfirmed,
and a question that is past being open never opens again unless the server refuses its answer.
"""

from collections import OrderedDict

from msgspec.structs import replace

from . import messages, moves
from .errors import BadToken, Refused, Replaced
from .link import LinkLost
from .messages import Answered, Question, Reply, SeatMessage, ServerMessage
from .requests import Asking, News, Request

REPLACED = "this seat's link was opened somewhere else, which now answers for it"

_ANSWERS_A_FRAME = 1000
_TOO_LATE = ("already_answered", "unknown_query", "retracted", "session_ended", "seat_closed")


class HeldSeat:
    """What the client knows of the seat that it holds. The server's `Seat` is the record."""

    def __init__(self, token: str, resolution: float, makes_moves: bool = False) -> None:
        if isinstance(resolution, bool) or not 0 <= resolution <= 0.5:
            raise ValueError(f"the resolution must lie between 0 and 0.5, not {resolution!r}")
        self.resolution = float(resolution)
        self.position_resolution: float | None = None
        """The step of its points, if it has one of its own. Set it before the first hello."""
        self.makes_moves = makes_moves
        self.welcome: messages.Welcome | None = None
        self.seated = False
        """Whether the latest hello has had its welcome."""
        self.round = 0
        self.expires_in: float | None = None
        self.open: OrderedDict[int, Question] = OrderedDict()
        self.unacknowledged: dict[int, Answered] = {}
        self.answered: dict[int, Answered] = {}
        self.refusals: dict[int, messages.Error] = {}
        """Why the last answer to an open question, or an attempt to take one back, was not accepted."""
        self.retracting: set[int] = set()
        self.closed: str | None = None
        """Why the seat gets no more questions."""
        self.result: messages.Result | None = None
        self.news = News()
        self.request: Request | None = None
        """The one request that awaits its reply."""
        self._newest_question = -1
        self._revision: set[int] = set()
        self._result_is_stale = False
        self._token = token
        self._gone: set[int] = set()
        self._unsent: list[int] = []
        self._outbox: list[SeatMessage] = []

    @property
    def unconfirmed(self) -> bool:
        """Whether the server owes the seat a reply."""
        # Suggestions take a search, and the server limits how often they are asked for.
        asking = self.request and not isinstance(self.request.message, messages.Suggest)
        return not self.seated or bool(self.unacknowledged or self.retracting or asking)

    @property
    def name(self) -> str:
        return self.welcome.seat if self.welcome else ""

    @property
    def cells(self) -> int:
        """How many whole cells the cake has, or 0."""
        return int(self.welcome.cake.get("cells", 0)) if self.welcome else 0

    @property
    def places(self) -> int:
        """How many places there are: one for each post in each cell."""
        return self.cells * len(self.welcome.rules.get("posts") or [""]) if self.welcome else 0

    @property
    def burden(self) -> bool:
        return bool(self.welcome and self.welcome.rules.get("burden"))

    @property
    def negotiating(self) -> bool:
        """Whether there is a division that this seat may trade from, or could until the host closed it."""
        shares = self.result.result["allocation"] if self.result and self.result.result else ()
        allowed = bool(self.welcome and self.welcome.rules.get("negotiate"))
        return allowed and any(share["seat"] == self.name for share in shares)

    @property
    def idle(self) -> bool:
        """Whether every question so far has an answer that the server has stored."""
        return not self.open and not self.unacknowledged

    @property
    def has_answered(self) -> bool:
        """Whether the server has this seat's value of every whole cell."""
        return bool(self.news.progress and self.name in self.news.progress.answered)

    @property
    def revised(self) -> bool:
        """Whether the answers of the latest revision stand, and any result is the one that follows them."""
        stored = bool(self._revision) and self._revision <= self.answered.keys()
        return stored and not (self.negotiating and self._result_is_stale)

    def cell(self, question: Question) -> int:
        """The place that a question is about, counted from 0. Without posts, that is its cell."""
        return round(question.start * self.places)

    def hello(self) -> None:
        self.seated = False
        self._outbox = [
            messages.Hello(self._token, self.resolution, self.position_resolution, self.makes_moves)
        ]

    def ping(self) -> None:
        self._outbox.append(messages.Ping())

    def answer(self, question: Question, reply: float, cannot: bool = False) -> None:
        """Reply, rounding to the seat's resolution. Does nothing if the question has lapsed meanwhile."""
        if self.awaits(question.id) and not self.closed:
            self.open.pop(question.id, None)
            self.refusals.pop(question.id, None)
            self.unacknowledged[question.id] = Answered(question, self._rounded(question, reply), cannot)
            self._unsent.append(question.id)

    def retract(self, id: int) -> None:
        """Take back an acknowledged answer. The question comes again under a new id."""
        self.retracting.add(id)
        if self.seated:
            self._outbox.append(messages.Retract(id))

    def ask(self, message: Asking) -> Request:
        """Make a request. Call this only when no other awaits its reply."""
        self.request = Request(message, self._newest_question)
        return self.request

    def outgoing(self) -> list[SeatMessage]:
        """Hand over the messages that are waiting to be sent."""
        due, self._outbox = self._outbox, []
        if self.seated:
            replies = [_reply(self.unacknowledged[id]) for id in self._unsent if id in self.unacknowledged]
            for k in range(0, len(replies), _ANSWERS_A_FRAME):
                due.append(messages.Answers(replies[k : k + _ANSWERS_A_FRAME]))
            self._unsent = []
            if self.request and not self.request.sent and self.news.caught_up:
                self.request.sent = True
                due.append(self.request.message)
        return due

    def receive(self, message: ServerMessage) -> None:
        """Raises `LinkLost` if the server says to come back later, and a `ClientError` if not at all."""
        self.news.receive(message)
        if self.request and self.request.is_confirmed_by(message, self.name, self.negotiating):
            self._conclude(message)
        match message:
            case messages.Welcome():
                self._welcomed(message)
            case messages.Ask():
                self._asked(message)
            case messages.Ack():
                self._acknowledged(message.ids)
            case messages.Retracted():
                self.answered.pop(message.id, None)
                self._drop(message.id)
            case messages.Withdrawn():
                self._drop(*message.ids)
            case messages.Error():
                self._refused(message)
            case messages.Result() if self.welcome:  # if the welcome was lost, both come again
                self._ended(message)

    def awaits(self, id: int) -> bool:
        """Whether a question is still to be answered, as far as the seat has heard."""
        return id not in self.unacknowledged and id not in self.answered and id not in self._gone

    def _conclude(self, reply: ServerMessage) -> None:
        assert self.request
        self.request.reply, self.request = reply, None
        if isinstance(reply, messages.Ask):
            self._revision, self._result_is_stale = {question.id for question in reply.queries}, True

    def _ended(self, ending: messages.Result) -> None:
        if not self.result or _number(ending) >= _number(self.result):
            self.result = ending
            self._result_is_stale = not self._revision <= self.answered.keys()
        if not self.negotiating:
            self.open.clear()

    def _rounded(self, question: Question, reply: float) -> float:
        own_step = question.kind != "eval" and self.position_resolution is not None
        step = (self.position_resolution or 0.0) if own_step else self.resolution
        if question.kind in moves.KINDS:
            return moves.rounded(question, reply, step)
        least = question.start if question.kind == "cut" else 0.0
        if not step or not least <= reply < 1:
            return reply
        nearest = moves.on_grid(reply, step) if own_step else round(round(reply / step) * step, 15)
        return min(max(nearest, least), 1.0)

    def _welcomed(self, welcome: messages.Welcome) -> None:
        standing = {each.query.id: each for each in welcome.answered if each.query.id not in self._gone}
        # Open questions follow the welcome that a hello gets. Any other welcome may be an old copy.
        if not self.seated:
            self.open.clear()
        self.welcome, self.seated = welcome, True
        self.answered |= standing
        for id in standing:
            self._newest_question = max(self._newest_question, id)
            self.open.pop(id, None)
            self.unacknowledged.pop(id, None)
        self._unsent = list(self.unacknowledged)
        self._outbox += map(messages.Retract, self.retracting)
        if self.request:
            self.request.sent = False

    def _asked(self, ask: messages.Ask) -> None:
        self.round, self.expires_in = max(self.round, ask.round), ask.expires_in
        for question in ask.queries:
            self._newest_question = max(self._newest_question, question.id)
            # An old copy, or a server restored from a backup. Repeating the answer is right for both.
            earlier = self.answered.pop(question.id, None)
            if earlier and earlier.query == replace(question, range=earlier.query.range):
                self.answer(question, earlier.reply, earlier.cannot)
            elif self.awaits(question.id):
                self.open[question.id] = question

    def _acknowledged(self, ids: list[int]) -> None:
        for id in ids:
            if id in self.unacknowledged:
                self.answered[id] = self.unacknowledged.pop(id)

    def _drop(self, *ids: int) -> None:
        self._gone.update(ids)
        self.retracting.difference_update(ids)
        for id in ids:
            self.open.pop(id, None)
            self.unacknowledged.pop(id, None)

    def _refused(self, error: messages.Error) -> None:
        if error.id is not None:
            self._refused_query(error, error.id)
            return
        match error.code:
            case "replaced":
                raise Replaced(REPLACED)
            case "bad_token":
                raise BadToken("the server does not know this link: it is mistyped, reissued or deleted")
            case "unavailable" | "rate_limited":
                raise LinkLost(error.message)
            case "hello_required":
                # Each message that was under way gets this reply, and one hello is enough.
                if self.seated:
                    self.hello()
            case "seat_closed":
                self.closed = error.message
                self._drop(*self.open, *self.unacknowledged, *self.retracting)
                if self.request:
                    self._conclude(error)
            case _ if self.request and self.request.sent:
                self._conclude(error)
            case "bad_message" | "too_large":
                raise Refused(error.message, error.code)

    def _refused_query(self, error: messages.Error, id: int) -> None:
        if id in self.retracting:
            self.retracting.remove(id)
            self.refusals[id] = error
        elif id in self.unacknowledged and error.code in _TOO_LATE:
            self._drop(id)
        elif id in self.unacknowledged:
            self.open[id] = self.unacknowledged.pop(id).query
            self.open.move_to_end(id, last=False)
            self.refusals[id] = error


def _reply(answer: Answered) -> Reply:
    id = answer.query.id
    if answer.query.kind == "choose":
        return Reply(id, choice=int(answer.reply))
    if answer.query.kind != "eval":
        return Reply(id, point=answer.reply)
    return Reply(id, value=answer.reply, cannot=answer.cannot)


def _number(ending: messages.Result) -> int:
    return int((ending.result or {}).get("revision", 0))
