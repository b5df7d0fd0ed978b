"""Sessions behind one link, and calendars, from the HTTP documentation alone."""

import json
import secrets

import icalendar
from websockets.sync.client import connect

from tests.support.servers import bearer, wait_until

WEEKS = {"start": "2027-07-03", "end": "2027-07-31", "cells": 4}


def create_group(server, *names, **settings):
    body = {"cake": WEEKS, "seats": [{"name": name} for name in names], "negotiate": True} | settings
    return server.http.post("/api/v1/groups", json=body).raise_for_status().json()


def try_claim(server, group, name, token):
    body = {"name": name, "token": token}
    return server.http.post("/api/v1/group/claim", json=body, headers=bearer(group["group_token"]))


def claim(server, group, name):
    return try_claim(server, group, name, secrets.token_hex(24)).raise_for_status().json()["token"]


def exchange(server, token, reply):
    """Say hello, and send `reply(message)` for each message until that is True. Returns the last message."""
    with connect(server.ws_url, proxy=None) as link:
        link.send(json.dumps({"type": "hello", "token": token}))
        while (answer := reply(message := json.loads(link.recv(60)))) is not True:
            assert message["type"] != "error", message
            if answer:
                link.send(json.dumps(answer))
        return message


def rate(server, token, ratings):
    """Value every whole cell in one visit."""

    def reply(message):
        if message["type"] != "ask":
            return message["type"] == "ack"
        cells = [(query["id"], round(query["start"] * len(ratings))) for query in message["queries"]]
        return {
            "type": "answer",
            "answers": [{"id": id, "value": ratings[k] / sum(ratings)} for id, k in cells],
        }

    exchange(server, token, reply)


def trade(server, tokens, shares, number=1):
    """The first of two people makes the offer with this number, and the second accepts it."""
    offer, vote = {"type": "offer", "shares": shares}, {"type": "vote", "offer": number, "accept": True}
    exchange(server, tokens[0], lambda message: {"result": offer, "offered": True}.get(message["type"]))
    exchange(server, tokens[1], lambda message: {"offered": vote, "settled": True}.get(message["type"]))


def result_of(server, session):
    return wait_until(lambda: server.state(session)["result"], "the result")


def events_in(content):
    """The summary, start and end of each event, in order of time."""
    calendar = icalendar.Calendar.from_ical(content)
    assert not [error for part in calendar.walk() for error in part.errors]
    assert not calendar.get_missing_tzids()
    assert len({event.uid for event in calendar.events}) == len(calendar.events)
    found = [(str(event["summary"]), event.start, event.end) for event in calendar.events]
    return sorted(found, key=lambda event: event[1])
