"""What any input from users is made of: settings, house rules, study files and the bodies of requests."""

import re
import unicodedata
from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

_CONTROL_RANGES = r"\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f"
_CONTROL = re.compile(rf"[{_CONTROL_RANGES}\ud800-\udfff]")
TEXT_PATTERN = f"^[^{_CONTROL_RANGES}]*$"
"""`is_text` for a field of a request, whose validation refuses lone surrogates by itself."""


def is_text(note: str) -> bool:
    """Whether it is free of control characters, apart from tabs and line ends."""
    return not _CONTROL.search(note)


def _plain(text: str) -> str:
    if any(unicodedata.category(c) in ("Cc", "Cs") for c in text):
        raise ValueError("must not contain control characters")
    return text


def _visible(text: str) -> str:
    if not text.strip():
        raise ValueError("must not be blank")
    return text


Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Position = Annotated[Number, Field(ge=0, le=1)]
Line = Annotated[str, Field(strict=True, max_length=200), AfterValidator(_plain)]
Name = Annotated[str, Field(strict=True, max_length=64), AfterValidator(_plain), AfterValidator(_visible)]
"""Of a seat, a post or a rule. A cake's labels are held to more, but stored names must stay valid."""


class Input(BaseModel):
    """Input from users, where an unknown field is more likely a typing slip than an extension."""

    model_config = ConfigDict(extra="forbid", frozen=True, use_attribute_docstrings=True)
