"""The logic of a session, its events and its transcript. Nothing here does I/O.

A session is its settings and the sequence of its events. Read these first:

    settings.py     what is divided, among whom, and how
    events.py       everything that can happen
    transitions.py  the phases, and which events each allows
    state.py        applies one event at a time, or rejects it, and knows no protocol
    game.py         adds the protocol, and says which event the server owes next
    local.py        the shortest loop that plays a whole session

`transcript.py` writes the events down, `replay.py` verifies them, and `recovery.py` carries on from them.
What follows a result is in `negotiation.py`, `replanning.py` and `next_period.py`.
"""
