"""What a BCF file says, free of the format's version."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal, TypeAlias

from purlin_ifc.read.records import Line

Version: TypeAlias = Literal["2.1", "3.0"]
Kind: TypeAlias = Literal["Error", "Warning"]

AUTHOR = "purlincheck"
STATUS = "Open"
LABEL = "Structure"
PRIORITIES: dict[Kind, str] = {"Error": "High", "Warning": "Normal"}


@dataclass(frozen=True)
class Topic:
    """An issue about one line. Its texts hold no character that XML forbids."""

    line: Line
    kind: Kind
    title: str
    description: str
    colour: str  # RRGGBB, in capitals
    caption: str  # on the snapshot; ASCII


@dataclass(frozen=True)
class Source:
    """The model that the topics are about."""

    file_name: str
    project_name: str
    project_guid: str
    checked: datetime  # with its time zone
