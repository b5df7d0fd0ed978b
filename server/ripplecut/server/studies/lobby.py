"""Who leaves the lobby, and with whom.

A recent heartbeat does not show that a tab is still open. So once there are enough people, they get a
roll call, which their pages answer by themselves, and they are seated only when all have answered.
"""

from collections.abc import Iterable

from .design import Design
from .lifecycle import Person

PRESENT_SECONDS = 5.0
"""How long a silent page keeps its turn. Pages report every second."""


def is_present(person: Person, now: float) -> bool:
    return now - person.seen < PRESENT_SECONDS


def next_cohort(design: Design, people: Iterable[Person], size: int, now: float, room: bool) -> list[Person]:
    """Release those whose time is up, call the roll, and return a cohort if one is ready."""
    queue = sorted((p for p in people if p.stage == "lobby"), key=lambda p: (p.since, p.number))
    present = [person for person in queue if room and is_present(person, now)]
    if design.same_browser == "apart":
        # The others in a browser keep their turns for a later cohort.
        first = {person.browser: person for person in reversed(present)}
        present = [person for person in present if first[person.browser] is person]
    overdue = [person for person in queue if now >= person.since + design.limits.lobby]
    fill = room and design.on_unfilled == "bots"
    called = [person for person in queue if person.roll_call]
    # A roll call that began in time may end. Otherwise the deadline comes before any arrival.
    if not (called and all(person in present for person in called)):
        called = []
    for person in overdue:
        if not fill and person not in called:
            person.move("late", now)
    present = [person for person in present if person.stage == "lobby"]
    if not called:
        enough = len(present) >= size or (fill and any(person in present for person in overdue))
        for person in queue:
            person.roll_call = None
        called = present[:size] if enough else []
    # Someone who comes during a roll call is better than a bot.
    called += [person for person in present if called and person not in called][: size - len(called)]
    for person in called:
        person.roll_call = person.roll_call or "asked"
    return called if all(person.roll_call == "answered" for person in called) else []
