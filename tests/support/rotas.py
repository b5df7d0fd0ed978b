"""A small rota on a real server, for the tests of what happens to a schedule over time."""

from datetime import UTC, datetime, timedelta

from tests.server.test_trading import standing
from tests.support.visits import ended, owners, visit

NIGHTS, TURNS = 12, "012012012012"
ILL = {"from": 4, "rules": [{"rule": "away", "seats": ["p0"], "cells": [6]}]}


def costs(seat):
    return [1 if night % 3 == seat else 5 for night in range(NIGHTS)]


def days_from(first, seconds=86400):
    """A cake whose first cell starts so many cells from now."""
    start = datetime.now(UTC).replace(microsecond=0) + timedelta(seconds=first * seconds)
    end = start + timedelta(seconds=NIGHTS * seconds)
    return {"start": start.isoformat(), "end": end.isoformat(), "cells": NIGHTS}


async def rota(server, **settings):
    """Three people who take turns."""
    usual = {"cake": {"cells": NIGHTS}, "burden": True, "negotiate": True, "rules": [{"rule": "even"}]}
    session = server.create(3, **usual | settings)
    for k, seat in enumerate(session["seats"]):
        await visit(server, seat, costs(k))
    assert owners(ended(server, session)["result"], NIGHTS) == TURNS
    return session


def replan(server, session, body, status=200):
    response = server.as_host("POST", session, "/replan", json=body)
    assert response.status_code == status, response.text
    return response.json()


def schedule(server, session):
    return owners(standing(server, session), NIGHTS)


def promise(seat, night):
    return {"rules": [{"rule": "fixed", "seats": [seat], "cells": [night]}]}
