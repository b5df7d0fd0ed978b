"""A seat's stays as a calendar knows them: each keeps its number through trades, or is cancelled."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from ripplecut.client.cake import timeline

from ..display.places import Pieces, Places


@dataclass(frozen=True)
class Stay:
    start: datetime
    end: datetime
    post: str = ""
    cancelled: bool = False

    def overlaps(self, other: "Stay") -> bool:
        return self.post == other.post and self.start < other.end and other.start < self.end


def numbered(places: Places, shares: Iterable[Pieces]) -> list[Stay]:
    """Every stay that a seat has had, from its successive shares. A stay's number is its index."""
    known: list[Stay] = []
    for share in shares:
        unmatched = dict(enumerate(known))
        known = [replace(stay, cancelled=True) for stay in known]
        for stay in _stays(places, share):
            # A stay that grew or shrank is the same stay, and so is one that was given away and came back.
            earlier = [number for number, each in unmatched.items() if each.overlaps(stay)]
            if earlier:
                number = min(earlier, key=lambda number: unmatched[number].cancelled)
                known[number] = stay
                del unmatched[number]
            else:
                known.append(stay)
    return known


def _stays(places: Places, share: Pieces) -> list[Stay]:
    pieces: dict[str, Pieces] = {} if places.posts else {"": share}
    for post, name in enumerate(places.posts):  # posts of one name are alike, so a stay runs on across them
        pieces[name] = [*pieces.get(name, ()), *places.in_post(post, share)]
    stays = [
        Stay(_to_second(start), _to_second(end), post)
        for post, held in pieces.items()
        for start, end in places.cake.stretches(held)
    ]
    # The format counts in seconds, and an event must end after it starts.
    return sorted(
        (stay for stay in stays if timeline.elapsed(stay.start, stay.end)), key=lambda stay: stay.start
    )


def _to_second(at: datetime) -> datetime:
    return timeline.later(at, timedelta(milliseconds=500)).replace(microsecond=0)
