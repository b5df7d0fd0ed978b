"""Gathers a transcript's events into chapters, while a replay checks them. It knows no protocol by name.

Each event becomes a line, and waits for a scene. A protocol's note takes all the lines that are waiting.
Where no note comes, as from a protocol that writes none or is not installed, each round is a scene.
"""

from collections import defaultdict
from dataclasses import replace

from ...division import notes
from ...logic.game import Game
from ...logic.transcript import Record
from ..figures import counted
from . import ending
from .bargaining import Bargaining
from .lines import Lines
from .notes import scene_of
from .scenes import Chapter, Line, Scene

_MOST_MARKS = 600
"""Of the answers in one round. More would be specks."""


class Narrator:
    """Give `watch` to a replay, and then take the `chapters`."""

    def __init__(self, with_notes: bool = True) -> None:
        self._with_notes = with_notes
        self._chapters: list[Chapter] = []
        self._waiting: list[Line] = []
        self._seq, self._last = 0, ""
        """The number and the type of the latest event."""
        self._bargaining: Bargaining | None = None
        self._told: list[notes.Told] = []
        """What the protocol has said, of its present course."""
        self._repeated = 0
        """How much of that it has said since it last started."""

    def watch(self, game: Game, record: Record) -> None:
        if "seq" not in record:
            self._game, self._lines = game, Lines(game)
            game.notes = [] if self._with_notes else None
            if game.places:
                self._open("The answers", "Each seat rates every cell, in one visit.")
            else:
                self._open("The seats", "The whole cake is worth 100% to each. Only its answers tell more.")
            return
        if game.notes:  # the protocol wrote these on its way to this event
            for told in game.notes:
                self._hear(told)
            game.notes.clear()
        if self._bargaining:
            self._afterwards(self._bargaining, record)
        elif record["type"] == "result":
            self._end(record)
        else:
            self._play(record)
        self._seq, self._last = record["seq"], record["type"]

    def chapters(self) -> list[Chapter]:
        self._flush()
        if self._bargaining and (still_open := self._bargaining.left_open()):
            self._add(Scene("Still open", still_open[0], self._seq, remarks=still_open[1:]))
        return [chapter for chapter in self._chapters if chapter.scenes]

    def _play(self, record: Record) -> None:
        game, line = self._game, self._lines.tell(record)
        if record.get("audit") and self._chapters[-1].title != ending.AUDIT[0]:
            self._open(*ending.AUDIT)
        self._waiting.append(line)
        if record["type"] == "start" and len(self._chapters) == 1:
            if not game.places:
                self._add(Scene("The start", line.words, line.seq, self._take()[:-1], pieces=[]))
            protocol = game.protocol
            self._open("The search" if game.places else "The questions", protocol.summary if protocol else "")

    def _end(self, record: Record) -> None:
        game, seq, result = self._game, record["seq"], record.get("result")
        game.notes = None
        if result is None:
            self._open("The end")
            self._add(Scene("No division", self._lines.tell(record).words, seq, pieces=[]))
            return
        if not game.places and game.settings.audit:
            if self._chapters[-1].title != ending.AUDIT[0]:
                self._open(*ending.AUDIT)
            self._add(ending.audit(result, seq, self._take()))
        self._flush()
        self._chapters.append(ending.certificate(game, result, seq, self._lines.answers))
        if game.negotiation:
            self._open("Afterwards", "The division is made, and can change only as its rules allow.")
            self._bargaining = Bargaining(game, game.negotiation)

    def _afterwards(self, bargaining: Bargaining, record: Record) -> None:
        if scene := bargaining.tell(record):
            # The time is recorded just before a move that depends on it.
            moment = [self._waiting.pop()] if self._waiting and self._last == "moment" else []
            self._flush()
            self._add(replace(scene, lines=moment))
        else:
            self._waiting.append(self._lines.tell(record))

    def _hear(self, told: notes.Told) -> None:
        """A protocol that starts afresh says all again. Only from where its course changes is that news."""
        at = 0 if isinstance(told, notes.Begun) else self._repeated
        self._repeated = at + 1
        if at < len(self._told):
            if self._told[at][:2] == told[:2]:
                return
            del self._told[at:]
            self._open("Starting again")
            self._add(Scene("A new course", "The protocol goes on from the answers that stand.", self._seq))
            current = [each for each in self._told if isinstance(each, notes.Chapter)]
            self._open(*current[-1] if current else ("The questions", ""))
        self._told.append(told)
        if isinstance(told, notes.Chapter):
            self._open(*told)
        elif isinstance(told, notes.Note):
            begun = self._told[0]
            assert isinstance(begun, notes.Begun)
            lines = self._take()
            try:
                self._add(scene_of(told, self._game.settings.cake, begun.names, self._seq, lines))
            except Exception as error:  # a plugin's note can hold anything
                self._add(
                    Scene("A faulty note", f"The protocol's note fails: {error!r:.200}", self._seq, lines)
                )

    def _open(self, title: str, words: str = "") -> None:
        self._flush()
        self._chapters.append(Chapter(str(title), str(words)))

    def _add(self, scene: Scene) -> None:
        self._chapters[-1].scenes.append(scene)

    def _take(self) -> list[Line]:
        """The waiting lines, for a scene that has words of its own, and so needs no headings of rounds."""
        lines, self._waiting = self._waiting, []
        return [line for line in lines if line.kind != "round"]

    def _flush(self) -> None:
        """Make scenes of the lines that no note has taken."""
        if not self._waiting:
            return
        lines, self._waiting = self._waiting, []
        for scene in _by_seat(lines) if self._game.places else _by_round(lines, not self._bargaining):
            self._add(scene)


def _by_round(lines: list[Line], bare: bool) -> list[Scene]:
    """`bare` says that nobody holds anything yet."""
    rounds: list[list[Line]] = [[]]
    for line in lines:
        if line.kind == "round" and any(each.kind == "round" for each in rounds[-1]):
            rounds.append([])
        rounds[-1].append(line)
    return [_round(each, bare) for each in rounds]


def _round(lines: list[Line], bare: bool) -> Scene:
    heading = next((line for line in lines if line.kind == "round"), lines[0])
    rest = [line for line in lines if line is not heading or line.mark]
    label, words = heading.words.partition(":")[0], heading.words
    marks = [line.mark for line in lines if line.mark][:_MOST_MARKS]
    if heading.kind == "round" and len(rest) == len(marks) == 1:
        words = f"{label}: {rest[0].words.partition('. ')[2]}"  # the answer, without its number
    return Scene(label, words, lines[-1].seq, rest, [], [] if bare else None, marks)


def _by_seat(lines: list[Line]) -> list[Scene]:
    """Seats rate whole cells whenever they come, so one seat's answers are a scene, whatever lies between."""
    ratings: defaultdict[str, list[Line]] = defaultdict(list)
    scenes = []
    for line in lines:
        if line.seat:
            ratings[line.seat].append(line)
        elif line.kind != "round":
            scenes.append(Scene(line.words, line.words, line.seq))
    for seat, own in ratings.items():
        count = sum(line.kind == "eval" for line in own)
        words = f"{seat} gives {counted(count, 'rating')}." if count else own[-1].words
        scenes.append(Scene(f"{seat} answers" if count else words, words, own[-1].seq, own))
    return sorted(scenes, key=lambda scene: scene.until)
