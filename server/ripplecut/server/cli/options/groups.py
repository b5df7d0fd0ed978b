"""Options that several commands take, declared once and handed over as one argument."""

import inspect
from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any

Command = Callable[..., None]


def option_group(
    parameter: str, options: Mapping[str, Any], gather: Callable[[dict[str, Any]], object]
) -> Callable[[Command], Command]:
    """A decorator that puts `options` in place of `parameter`, which gets `gather` of those given."""

    def decorate(command: Command) -> Command:
        @wraps(command)
        def with_options(**arguments: Any) -> None:
            given = {name: value for name in options if (value := arguments.pop(name, None)) is not None}
            command(**arguments, **{parameter: gather(given)})

        # Typer finds a command's options in its signature and annotations.
        own = [each for each in inspect.signature(command).parameters.values() if each.name != parameter]
        added = [
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
            for name, annotation in options.items()
        ]
        with_options.__dict__["__signature__"] = inspect.Signature([*own, *added])
        with_options.__annotations__ = {each.name: each.annotation for each in (*own, *added)}
        return with_options

    return decorate
