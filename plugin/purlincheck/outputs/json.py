"""The result as JSON."""

from pathlib import Path

from purlincheck.pipeline import Run


def write(run: Run, path: Path) -> None:
    path.write_bytes(run.result.model_dump_json(indent=1).encode() + b"\n")
