"""A replay's chapters in the terminal."""

from collections.abc import Sequence

from rich.console import Console

from ...display.replay.scenes import Chapter
from .terminal import say


def show_chapters(console: Console, chapters: Sequence[Chapter], answers: bool) -> None:
    """With `answers`, each scene has its single events below it."""
    for number, chapter in enumerate(chapters, 1):
        say(console, f"{number}. {chapter.title}", "bold")
        if chapter.words:
            say(console, chapter.words, "italic")
        for scene in chapter.scenes:
            for words in (scene.words, *scene.remarks):
                say(console, f"  {words}")
            for line in scene.lines if answers else ():
                if line.words not in scene.words and line.words not in scene.remarks:
                    say(console, f"      {line.words}", "dim")
        say(console)
