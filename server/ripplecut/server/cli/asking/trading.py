"""A person trades at a terminal, after the result."""

import re
from collections.abc import Awaitable, Callable, Sequence
from functools import partial

from ripplecut.client import Refused, messages
from ripplecut.client.connection import Connection
from ripplecut.client.negotiation import ask_for_cover, make_offer, suggestions

from ...display.places import Places
from ...display.terms import Terms
from ...display.trades import Shares, effect, moves, segments, shares_of
from ...division.queries import Piece
from ...division.result import Result, as_result
from ...division.shares import joined
from ...division.wording import listed
from ...text import t
from ..common import out
from ..render.picture import show_result
from ..render.terminal import say
from .cells import numbered
from .dates import read_places
from .keyboard import HELP, QUIT, Keyboard, object_to

_COMMANDS = """\
swap {a} for {b}, give {a} to NAME, take {b}: make an offer.
End it with a semicolon and a note, if you like.
yes N, no N: vote on offer N, or withdraw your own.
suggest, then offer N: find trades that help you and harm nobody.
revise: answer again. redivide: propose to divide again.
accept, object NOTE: tell everyone what you think of the division.
show: the shares and the open offers. quit: leave; offers stay open."""
_COVER = "cover 3: put a cell of yours up for anyone who may take it."
_POSTS = "Say which post where it matters: 5 as {post}, or 5 from NAME."
_BEGUN = "It moves a cell that has begun."


class Trading:
    def __init__(
        self,
        connection: Connection,
        places: Places,
        keyboard: Keyboard,
        answer: Callable[[], Awaitable[None]],
    ) -> None:
        self._connection, self._seat, self._keyboard = connection, connection.seat, keyboard
        assert self._seat.welcome
        self._places, self._cake, self._terms = places, places.cake, Terms.of(self._seat.welcome.rules)
        self._news, self._answer = connection.seat.news, answer
        self._suggested: list[messages.Trade] = []
        self._shown_result: object = None
        self._told: set[tuple[object, ...]] = set()

    async def run(self) -> None:
        """Until the person leaves, or the host closes the negotiation."""
        await self._connection.until(lambda: self._news.agreement)
        await self._report()
        if not self._closed:
            self._help()
        while not self._closed:
            if self._seat.open:
                await self._answer()
            elif not await self._listen():
                return
            await self._report()

    @property
    def _closed(self) -> bool:
        return bool(self._news.agreement and self._news.agreement.closed)

    @property
    def _result(self) -> Result:
        assert self._seat.result and self._seat.result.result
        return as_result(self._seat.result.result)

    async def _listen(self) -> bool:
        """Carry out one command, unless news comes first. False if the person has left."""
        try:
            text = await self._keyboard.read("> ", unless=self._has_news)
        except EOFError:
            return False
        if text is None:
            say(out)
        elif text.lower() in QUIT:
            return False
        elif text:
            try:
                await self._obey(text)
            except (ValueError, Refused) as error:
                object_to(error)
        return True

    def _has_news(self) -> bool:
        return bool(
            self._seat.open or self._result != self._shown_result or self._items().keys() - self._told
        )

    async def _report(self) -> None:
        await self._connection.until(lambda: not self._news.certifying)
        items = self._items()
        fresh = {key: lines for key, lines in items.items() if key not in self._told}
        self._told = set(items)
        if self._result != self._shown_result:
            assert self._seat.welcome
            self._shown_result = self._result
            say(out)
            show_result(out, self._result, self._cake, self._seat.welcome.title, self._terms)
            say(out)
            for name, pieces in shares_of(self._result).items() if self._cake.cells else ():
                say(out, f"{name} has cells {numbered(self._places.cells(pieces)) or '(none)'}.", "dim")
        for lines in fresh.values():
            for k, line in enumerate(lines()):
                say(out, f"  {line}" if k else line, "" if k else "bold")

    def _items(self) -> dict[tuple[object, ...], Callable[[], Sequence[str]]]:
        """All that there is to tell, under keys that change when it must be told again."""
        items: dict[tuple[object, ...], Callable[[], Sequence[str]]] = {}
        for id, ending in self._news.settled.items():
            items["settled", id] = partial(_line, f"Offer {id}: {ending.reason or ending.outcome}.")
        for id, offer in self._news.offers.items():
            items["offer", id, offer.gain] = partial(self._offered, offer)
        if agreement := self._news.agreement:
            for adopted in agreement.history:
                if adopted.replan:
                    items["replan", adopted.revision] = partial(self._replanned, adopted, adopted.replan)
            for name, each in agreement.verdicts.items():
                note = f": {each.note}" if each.note else "."
                items["verdict", name, each.verdict, note] = partial(_line, f"{name} {each.verdict}s{note}")
            if agreement.agreed:
                items["agreed",] = partial(_line, t("agreement.agreed"))
            if agreement.closed:
                items["closed",] = partial(_line, t("agreement.closed"))
        return items

    def _offered(self, offer: messages.Offered) -> list[str]:
        me = self._seat.name
        own = offer.by == me
        kind = "cover" if offer.anyone else "own" if own else "theirs"
        if offer.replan:
            kind = "replan"
        elif offer.redivision:
            kind = "ownRedivision" if own else "redivision"
        others = [name for name in offer.shares if name != me]
        heading = t(f"offer.{kind}", name=offer.by, names=listed(others))
        note = offer.replan.note if offer.replan else offer.note
        vote = f"Type yes {offer.offer} or no {offer.offer}."
        return [
            f"Offer {offer.offer}. {heading}{f': {note}' if note else ''}",
            *(_changes(offer.replan) if offer.replan else ()),
            *self._deal(offer.shares, offer.gain_range if offer.gain is None else offer.gain),
            *[_BEGUN] * bool(offer.begun),
            vote if me in offer.waiting else t("offer.waiting", names=listed(offer.waiting)),
        ]

    def _replanned(self, adopted: messages.Adoption, replan: messages.Replan) -> list[str]:
        changed = moves(self._places, adopted.before, adopted.shares, self._seat.name)
        heading = f"The host has re-planned{' without a vote' * replan.decided}"
        return [f"{heading}{f': {replan.note}' if replan.note else '.'}", *_changes(replan), *changed]

    def _deal(self, shares: Shares, gain: float | tuple[float, float] | None) -> list[str]:
        changed = moves(self._places, shares_of(self._result), shares, self._seat.name)
        return [*changed, effect(gain, self._cake, self._terms)]

    async def _obey(self, text: str) -> None:
        verb, rest = re.split(r"(?=[ ;])|$", text, maxsplit=1)
        what, _, note = (part.strip() for part in rest.partition(";"))
        request = self._connection.request
        match verb.lower():
            case "swap" | "give" | "take" | "offer" as kind:
                await make_offer(self._connection, self._trade(kind, what), note)
            case "cover" if self._cake.cells:
                await ask_for_cover(self._connection, self._places.held(self._own(what)), note)
            case "yes" | "no" as vote:
                number = _number(what, f"say which offer, as in {vote} {min(self._news.offers, default=1)}")
                await request(messages.Vote(number, vote == "yes"))
                say(out, "Saved.", "green")
            case "suggest":
                await self._suggest()
            case "revise":
                await request(messages.Revise())
            case "redivide":
                await request(messages.Redivide(rest.strip(" ;")))
                say(out, "The new division will come to everyone as an offer.")
            case "accept" if what:
                raise ValueError("accept is for the whole division; for an offer, type yes and its number")
            case "accept" | "object" as verdict:
                await request(
                    messages.Verdict("accept" if verdict == "accept" else "object", rest.strip(" ;"))
                )
            case "show":
                self._shown_result, self._told = None, {key for key in self._told if key[0] == "settled"}
            case word if word in HELP:
                self._help()
            case _:
                raise ValueError("that is not a command; type help for the list")

    async def _suggest(self) -> None:
        self._suggested = await suggestions(self._connection)
        for k, trade in enumerate(self._suggested, 1):
            say(out, f"Suggestion {k} (type offer {k} to make it)", "bold")
            for line in self._deal(trade.shares, trade.gain):
                say(out, f"  {line}")
        if not self._suggested:
            say(out, f"{t('suggestions.none')}. If your plans have changed, revise.")

    def _trade(self, kind: str, what: str) -> Shares:
        """The whole new share of each seat that the typed trade touches."""
        if kind == "offer":
            number = _number(what, "type suggest, then offer and a suggestion's number")
            if not 1 <= number <= len(self._suggested):
                raise ValueError(f"there is no suggestion {number}; type suggest to see some")
            return self._suggested[number - 1].shares
        me, shares = self._seat.name, shares_of(self._result)
        mine, link, other = what.partition(" for " if kind == "swap" else " to ")
        if kind != "take" and not link:
            raise ValueError(f"type {'swap YOURS for THEIRS' if kind == 'swap' else 'give YOURS to NAME'}")
        given = [] if kind == "take" else self._own(mine)
        taken = [] if kind == "give" else self._others(what if kind == "take" else other, given)
        if me in (owners := _owners(shares, taken)):
            raise ValueError(f"some of {self._places.share(taken)} is yours already")
        if kind == "swap" and len(owners) > 1:
            raise ValueError("swap with one seat at a time")
        partner = _seat_named(other, shares) if kind == "give" else next(iter(owners))
        after: dict[str | None, list[Piece]] = {name: [] for name in (me, partner, *owners)}
        for piece, (owner, move) in segments(shares, {"given": given, "taken": taken}):
            after.get({"given": partner, "taken": me}.get(move or "", owner), []).append(piece)
        return {name: list(joined(pieces)) for name, pieces in after.items() if name}

    def _own(self, text: str) -> list[Piece]:
        """The seat's own pieces that were named. Of a cell with posts, that is the post which it holds."""
        shares, places, pieces = shares_of(self._result), self._places, self._pieces(text)
        held = [piece for piece in pieces if _owners(shares, [piece]) == {self._seat.name}]
        if held != pieces and not (places.posts and places.cells(held) == places.cells(pieces)):
            raise ValueError(f"not all of {places.share(pieces)} is yours")
        return held

    def _others(self, text: str, given: Sequence[Piece]) -> list[Piece]:
        """The pieces asked for. A swap is for the same post, unless another is named."""
        places, pieces = self._places, self._pieces(text)
        cells = places.cells(pieces)
        if not places.posts or len(pieces) == len(cells):
            return pieces
        posts = {k % places.in_a_cell for k in places.held(given)}
        alike = [k for k in places.held(pieces) if {k % places.in_a_cell} == posts]
        if len(alike) == len(cells):
            return places.pieces(alike)
        cell = cells[0] + 1
        raise ValueError(
            f"say which post, as in {cell} as {places.posts[0]}, or whose, as in {cell} from NAME"
        )

    def _pieces(self, text: str) -> list[Piece]:
        cake, places = self._cake, self._places
        cells, word, name = text.rpartition(" from ")
        if word and places.posts:
            shares = shares_of(self._result)
            name, named = _seat_named(name, shares), self._pieces(cells)
            held = [piece for piece in named if _owners(shares, [piece]) == {name}]
            if places.cells(held) != places.cells(named):
                raise ValueError(f"not all of that is {name}'s")
            return held
        if cake.cells:
            return places.pieces(read_places(text, places))
        if len(ends := text.split("..")) != 2:
            raise ValueError(f"write a piece as FROM..TO, such as {cake.point(0)}..{cake.point(0.25)}")
        # A cut is typed as it is shown, which is rounded: taken as it stands, it would leave a sliver.
        cuts = {
            cake.point(x): x for pieces in shares_of(self._result).values() for piece in pieces for x in piece
        }
        start, end = (cuts.get(cake.point(x), x) for x in map(cake.parse, ends))
        if start >= end:
            raise ValueError("a piece must end after it starts")
        return [(start, end)]

    def _help(self) -> None:
        a, b = ("3", "5-6") if self._cake.cells else ("FROM..TO", "FROM..TO")
        say(out, "You can trade now. Nothing of yours moves unless you agree.", "bold")
        lines = _COMMANDS.format(a=a, b=b).splitlines()
        lines[2:2] = [_POSTS.format(post=post) for post in self._places.posts[:1]]
        lines[2:2] = [_COVER] if self._cake.cells else []
        for line in lines:
            say(out, f"  {line}", "dim")


def _changes(replan: messages.Replan) -> list[str]:
    joins = [t("replan.joins", name=name) for name in replan.joins]
    return [*joins, *(t("replan.leaves", name=name) for name in replan.leaves), *replan.sentences]


def _line(text: str) -> list[str]:
    return [text]


def _number(text: str, advice: str) -> int:
    if not re.fullmatch(r"\d{1,9}", text, re.ASCII):
        raise ValueError(advice)
    return int(text)


def _owners(shares: Shares, pieces: Sequence[Piece]) -> set[str | None]:
    return {owner for _, (owner, named) in segments(shares, {"named": pieces}) if named}


def _seat_named(name: str, shares: Shares) -> str:
    matches = [each for each in shares if each.casefold() == name.strip().casefold()]
    if name.strip() not in shares and len(matches) != 1:
        raise ValueError(f"there is no seat {name.strip()!r}; the seats are {', '.join(shares)}")
    return name.strip() if name.strip() in shares else matches[0]
