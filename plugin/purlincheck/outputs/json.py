"""The result as JSON."""

from pathlib import Path
from typing import TYPE_CHECKING

from purlincheck.results import Document

if TYPE_CHECKING:  # `list` and `calc` do without the pipeline
    from purlincheck.pipeline import Run


def write(run: "Run", path: Path) -> None:
    path.write_bytes(json_bytes(run.result))


def json_bytes(result: Document) -> bytes:
    return result.model_dump_json(indent=1).encode() + b"\n"
