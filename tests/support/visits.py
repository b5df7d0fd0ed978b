"""Seats of a session of whole cells, written from the wire documentation alone."""

from contextlib import asynccontextmanager

from tests.support.seats import websocket
from tests.support.servers import wait_until


def answers_to(ask, ratings, cannot=()):
    cells = [round(query["start"] * len(ratings)) for query in ask["queries"]]
    return [
        {"id": query["id"], "value": ratings[cell] / sum(ratings)}
        | ({"cannot": True} if cell in cannot else {})
        for query, cell in zip(ask["queries"], cells, strict=True)
    ]


async def rate(wire, ratings, cannot=()):
    """Answer the next `ask`, and wait until all of it is acknowledged."""
    answers = answers_to(await wire.skip_to("ask"), ratings, cannot)
    await wire.answer(*answers)
    assert (await wire.skip_to("ack"))["ids"] == [answer["id"] for answer in answers]
    return answers


@asynccontextmanager
async def seated(server, seat, **hello):
    async with websocket(server) as wire:
        wire.welcome = await wire.hello(seat, **hello)
        yield wire


async def visit(server, seat, ratings, cannot=()):
    async with seated(server, seat) as wire:
        return await rate(wire, ratings, cannot)


def ended(server, session):
    """The host's view, once there is a result or a failure."""
    wait_until(lambda: server.state(session)["status"] not in ("waiting", "running"), "the result")
    return server.state(session)


async def divided(server, ratings, **settings):
    """A finished session, in which the seats p0, p1, … gave these rows of ratings."""
    session = server.create(len(ratings), cake={"cells": len(ratings[0])}, **settings)
    for seat, row in zip(session["seats"], ratings, strict=True):
        await visit(server, seat, row)
    assert ended(server, session)["status"] == "finished"
    return session


def owners(result, cells):
    """The result as a word with a letter for each cell: the last of its owner's name, or a dot."""
    word = ["."] * cells
    for share in result["allocation"]:
        for start, end in share["pieces"]:
            first, last = round(start * cells), round(end * cells)
            assert set(word[first:last]) == {"."}
            word[first:last] = share["seat"][-1] * (last - first)
    return "".join(word)


def shares(word, *seats):
    """The `shares` of an offer that leads to such a word."""
    m = len(word)
    return {f"p{seat}": [[k / m, (k + 1) / m] for k in range(m) if word[k] == str(seat)] for seat in seats}
