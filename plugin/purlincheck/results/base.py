"""What all results are made of."""

from typing import Literal, TypeAlias

from pydantic import ConfigDict

from purlincheck.described import Described

Pair: TypeAlias = tuple[float, float]
Triple: TypeAlias = tuple[float, float, float]


class Record(Described):
    model_config = ConfigDict(
        frozen=True,
        allow_inf_nan=False,
        json_schema_serialization_defaults_required=True,
    )


class Document(Record):
    schema_version: Literal[1] = 1
