"""A transcript told in chapters. The replay page and `--narrate` show the same ones, in the same words."""

from dataclasses import dataclass, field

from ...logic.replay import Verification, verification
from .narrator import Narrator
from .scenes import Chapter

__all__ = ["Explained", "explained"]


@dataclass(frozen=True)
class Explained(Verification):
    chapters: list[Chapter] = field(default_factory=list)
    """As far as the transcript holds."""


def explained(transcript: bytes) -> Explained:
    """Verify a transcript and tell it. Raises `TranscriptError` for other input."""
    narrator = Narrator()
    if not (verdict := verification(transcript, narrator.watch)).verified:
        # The fault may lie in a plugin's notes, and those must not decide what holds.
        narrator, with_notes = Narrator(with_notes=False), narrator
        verdict = verification(transcript, narrator.watch)
        narrator = narrator if verdict.verified else with_notes
    return Explained(**vars(verdict), chapters=narrator.chapters())
