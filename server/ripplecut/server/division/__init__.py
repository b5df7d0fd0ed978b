"""The mathematics of cake division. Nothing here touches a socket, a clock or a database.

A protocol asks queries about a problem and returns a division. A certificate then says what the answers
prove of that division, without trusting the protocol. Read these first:

    problem.py      the seats, and for whole cells their entitlements and rules
    queries.py      what a seat can be asked
    knowledge.py    what one seat's answers fix, bound and rule out
    protocol.py     what a protocol is; `protocols/cut_and_choose.py` is the simplest one
    run.py          steps a protocol, and checks all that it yields
    result.py       the allocation, with what `certificate/` proves of its promise in `promises/`

`adaptive/` has the four protocols that choose each question from a model of the answers so far. `cells/`
searches for an allocation of whole cells, under the rules in `house_rules/`.
"""
