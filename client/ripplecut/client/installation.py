"""What the client checks of how it was installed: alone as `ripplecut-client`, or as part of `ripplecut`."""

import warnings
from importlib.metadata import PackageNotFoundError, files
from importlib.util import find_spec


def require(extra: str, purpose: str, *modules: str) -> None:
    """Raise an error that names the extra, unless these modules of it can be imported."""
    for module in modules:
        if find_spec(module) is None:
            raise ModuleNotFoundError(
                f'{purpose} needs {module}. Install Ripplecut\'s client with its extra "{extra}", '
                f'as in: pip install "./client[{extra}]"',
                name=module,
            )


def warn_of_two_copies() -> None:
    """Both distributions hold the client, and pip lets one overwrite or hide the other's without a word.

    That does no harm while the copies are the same. Otherwise the server may run on a client not its own.
    """
    try:
        differ = _checksums("ripplecut-client") != _checksums("ripplecut")
    except PackageNotFoundError:
        return
    if differ:
        warnings.warn(
            "ripplecut and ripplecut-client are both installed, each with its own copy of ripplecut.client, "
            "and only one is in use. Run: pip uninstall ripplecut ripplecut-client, and install one again. "
            "ripplecut includes the client.",
            RuntimeWarning,
            stacklevel=2,
        )


def _checksums(distribution: str) -> dict[str, str]:
    """Of the client's files, as they were installed. An editable install has none."""
    return {
        str(file): file.hash.value
        for file in files(distribution) or ()
        if file.hash and file.parts[:2] == ("ripplecut", "client")
    }
