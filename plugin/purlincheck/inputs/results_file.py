"""The JSON of an earlier check, as an input."""

from pathlib import Path
from typing import TypeVar

from pydantic import ValidationError

from purlincheck.errors import InputError
from purlincheck.inputs.decode import read_text
from purlincheck.results import Record

MAX_BYTES = 2_000_000_000  # well above the result of 50,000 members

AnyRecord = TypeVar("AnyRecord", bound=Record)


def read_result(path: Path, kind: type[AnyRecord], what: str) -> AnyRecord:
    """Only the fields of `kind` are read, so that the results of other releases serve too."""
    try:
        return kind.model_validate_json(read_text(path, what, MAX_BYTES).text)
    except ValidationError:
        raise InputError(
            f"{path} is not a whole result of `purlincheck check`, so it cannot serve as the "
            f"{what}. Give the STEM.json of an earlier run."
        ) from None
