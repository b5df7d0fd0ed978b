"""The live driver: it feeds the rules from sockets, clocks and solvers, and stores what happens.

Read it in the order that a seat's message travels:

    connection.py   decodes a client's frames and applies the limits, for websockets and MQTT alike
    hub.py          finds the session that a token belongs to, loading it from the store if need be
    live.py         is one session in memory, whose `record` applies an event and queues it for the store
    seat_moves.py   turns a seat's message into events; `host_moves.py` does so for a host's command
    server_moves.py takes the steps that are then due, and hands slow ones to `solving.py`
    announcer.py    decides who is told what, in the messages of `views.py` and `trading.py`
    journal.py      holds each message back until the events before it are committed
"""
