"""A seat's stays as a calendar knows them: each keeps its number through trades, or is cancelled."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from ripplecut.client.cake import Cake, timeline

from ..division.queries import Share
from ..division.shares import cells_of


@dataclass(frozen=True)
class Stay:
    start: datetime
    end: datetime
    post: str = ""
    cancelled: bool = False

    def overlaps(self, other: "Stay") -> bool:
        return self.post == other.post and self.start < other.end and other.start < self.end


def numbered(cake: Cake, posts: Sequence[str], shares: Iterable[Share]) -> list[Stay]:
    """Every stay that a seat has had, from its successive shares. A stay's number is its index."""
    known: list[Stay] = []
    for share in shares:
        unmatched = dict(enumerate(known))
        known = [replace(stay, cancelled=True) for stay in known]
        for stay in _stays(cake, posts, share):
            # A stay that grew or shrank is the same stay, and so is one that was given away and came back.
            earlier = [number for number, each in unmatched.items() if each.overlaps(stay)]
            if earlier:
                number = min(earlier, key=lambda number: unmatched[number].cancelled)
                known[number] = stay
                del unmatched[number]
            else:
                known.append(stay)
    return known


def _stays(cake: Cake, posts: Sequence[str], share: Share) -> list[Stay]:
    pieces = {"": share}
    if posts and cake.cells:
        pieces = dict.fromkeys(posts, ())  # posts of one name are alike, so a stay runs on across them
        for place in cells_of(share, cake.cells * len(posts)):
            cell, post = divmod(place, len(posts))
            pieces[posts[post]] += ((cell / cake.cells, (cell + 1) / cake.cells),)
    stays = [
        Stay(_to_second(start), _to_second(end), post)
        for post, held in pieces.items()
        for start, end in cake.stretches(held)
    ]
    # The format counts in seconds, and an event must end after it starts.
    return sorted(
        (stay for stay in stays if timeline.elapsed(stay.start, stay.end)), key=lambda stay: stay.start
    )


def _to_second(at: datetime) -> datetime:
    return timeline.later(at, timedelta(milliseconds=500)).replace(microsecond=0)
