"""The building blocks of the input tables: plausible numbers, and words in any letter case."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import Enum
from numbers import Real
from typing import Annotated, Any, Literal, Self, TypeAlias, TypeVar, get_args, get_origin

from pydantic import (
    BeforeValidator,
    ConfigDict,
    Field,
    GetCoreSchemaHandler,
    PrivateAttr,
    model_validator,
)
from pydantic_core import CoreSchema, PydanticCustomError, core_schema

from purlincheck.described import Described
from purlincheck.units.table import si_key, unit_of, us_key

T = TypeVar("T")


@dataclass(frozen=True)
class Range:
    """The plausible values of a number. They are wide: their job is to catch a wrong unit."""

    low: float
    high: float

    def __get_pydantic_core_schema__(self, kind: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        bounded = (
            core_schema.int_schema(ge=int(self.low), le=int(self.high))
            if kind is int
            else core_schema.float_schema(ge=self.low, le=self.high)
        )
        return core_schema.no_info_before_validator_function(self.number, bounded)

    def number(self, value: object) -> float:
        if isinstance(value, bool) or not isinstance(value, Real | str):
            raise PydanticCustomError("number", "is not a number")
        try:
            number = float(value)
        except (ValueError, OverflowError):
            raise PydanticCustomError("number", "is not a number") from None
        if not math.isfinite(number):
            raise PydanticCustomError("finite", "is not a finite number")
        if not self.low <= number <= self.high:
            context = {"low": self.low, "high": self.high, "number": number}
            raise PydanticCustomError("range", "is outside {low} to {high}", context)
        return number


def as_list(value: object) -> object:
    return (
        value if isinstance(value, Iterable) and not isinstance(value, str | Mapping) else [value]
    )


# A list, for which a single value may stand. The schemas allow both.
Several: TypeAlias = Annotated[tuple[T, ...], BeforeValidator(as_list)]


def _as_name(value: object) -> object:
    return f"{value:g}" if type(value) in (int, float) else value


# The name of a zone or a class, which may be written as a number.
Name: TypeAlias = Annotated[
    str,
    Field(min_length=1, max_length=60),
    BeforeValidator(_as_name, json_schema_input_type=str | float),
]


def plain_key(key: object) -> str:
    """A key as the tables spell it, so that snow_kN_m2 is no error."""
    return str(key).strip().lower().replace("-", "_")


def plain_word(word: object) -> str:
    return re.sub(r"[\s_-]+", "-", unicodedata.normalize("NFKC", str(word)).strip().casefold())


def choices(annotation: object) -> tuple[object, ...]:
    """The fixed values that a field can take; none for free text and numbers."""
    if isinstance(annotation, type) and issubclass(annotation, Enum):
        return tuple(member.value for member in annotation)
    if get_origin(annotation) is Literal:
        return get_args(annotation)
    return tuple(word for part in get_args(annotation) for word in choices(part))


class Table(Described):
    """A table of an input file. A key that is left out is None, so that tables can be layered."""

    model_config = ConfigDict(frozen=True, extra="forbid", str_strip_whitespace=True)

    _in_us_units: frozenset[str] = PrivateAttr(default=frozenset())

    @model_validator(mode="wrap")
    @classmethod
    def _as_people_write(cls, data: Any, validate: Callable[[Any], Self]) -> Self:
        """In any letter case, and in US units wherever a key has a unit."""
        if not isinstance(data, Mapping):
            return validate(data)
        table: dict[str, object] = {}
        spellings: dict[str, str] = {}
        for written, value in data.items():
            spelling = plain_key(written)
            key = cls.key_for(spelling)
            if value is None and key in cls.model_fields:
                continue
            if spellings.setdefault(key, spelling) != spelling:
                raise ValueError(
                    f"{spellings[key]} and {spelling} are one key in two units. Delete one."
                )
            if key in table:
                raise ValueError(f"{spelling} is given twice, in different spellings. Delete one.")
            unit = unit_of(key) if key != spelling else None
            table[key] = unit.to_si(value) if unit else cls._known_word(key, value)
        validated = validate(table)
        validated._in_us_units = frozenset(k for k, typed in spellings.items() if k != typed)
        return validated

    @classmethod
    def _known_word(cls, key: str, value: object) -> object:
        if key not in cls.model_fields or not isinstance(value, str | int):
            return value
        words = choices(cls.model_fields[key].annotation)
        return next((word for word in words if plain_word(word) == plain_word(value)), value)

    @classmethod
    def key_for(cls, spelling: str) -> str:
        """The field that a key in US units stands for. Any other key stands for itself."""
        if spelling in cls.model_fields:
            return spelling
        key = si_key(spelling)
        return key if key in cls.model_fields and us_key(key) == spelling else spelling

    @property
    def in_us_units(self) -> frozenset[str]:
        """The keys, by their SI names, that were typed in US units."""
        return self._in_us_units

    def walk(self) -> Iterator["Table"]:
        """This table, and all that were given in it."""
        yield self
        for value in self.given().values():
            for item in value if isinstance(value, tuple) else (value,):
                if isinstance(item, Table):
                    yield from item.walk()

    def given(self) -> dict[str, Any]:
        """The keys that have a value."""
        return {key: value for key, value in self if key in self.model_fields_set}


Position: TypeAlias = Annotated[float, Range(-20, 1000)]  # m from the first support
