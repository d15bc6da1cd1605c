"""All that the engine needs to check one line, with the notes on where it came from."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from purlin_engine import sizing
from purlin_engine.line import PurlinLine
from purlin_engine.loads.actions import Actions
from purlin_engine.loads.build import build_loading
from purlin_engine.loads.cases import Loading
from purlin_engine.loads.roof import Place
from purlin_engine.options import Options
from purlin_engine.peers import Peers
from purlincheck.inputs.layers import Notes


@dataclass(frozen=True, eq=False)
class Job:
    purlin: PurlinLine
    load: Actions | Callable[[PurlinLine], Loading]  # on the roof, or a design load
    options: Options
    notes: Notes

    def loading_for(self, line: PurlinLine, place: Place | None) -> Loading:
        """The loading of this job's line, or of a trial line in its stead."""
        if isinstance(self.load, Actions):
            return build_loading(line, self.load, place)
        return self.load(line)

    @property
    def has_site_loads(self) -> bool:
        return isinstance(self.load, Actions) and bool(self.load.site)

    def heeded(self, place: Place | None) -> Place | None:
        """Only site loads depend on the place."""
        return place if self.has_site_loads else None

    def for_trials(self, place: Place | None, peers: Peers | None = None) -> sizing.Job:
        loading_for = partial(self.loading_for, place=place)
        return sizing.Job(self.purlin, loading_for, self.options, peers=peers)
