"""All that the engine needs to check one line, with the notes on where it came from."""

from dataclasses import dataclass

from purlin_engine.line import PurlinLine
from purlin_engine.loads.actions import Actions
from purlin_engine.loads.cases import Loading
from purlin_engine.options import Options
from purlincheck.inputs.layers import Notes


@dataclass(frozen=True, eq=False)
class Job:
    purlin: PurlinLine
    load: Actions | Loading  # on the roof, or a design load that is already on the line
    options: Options
    notes: Notes
