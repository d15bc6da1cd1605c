"""Which places of one job are peers, and so verify their remedies together."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from contextlib import suppress
from functools import partial

from purlin_engine.loads.cases import Loading
from purlin_engine.loads.roof import Place
from purlin_engine.peers import MOST_PEERS, Peers, heaviest
from purlincheck.prepare.job import Job


class PeerGroups:
    """The groups follow from the model alone, whichever process asks for them and when."""

    def __init__(self, loading: Callable[[Job, Place | None], Loading]) -> None:
        self._loading = loading
        self._places: dict[Job, list[Place]] = defaultdict(list)
        self._peers: dict[Job, dict[Place | None, Peers]] = {}

    def add(self, job: Job, place: Place | None) -> None:
        """Every line is added before the first is asked for."""
        if place and job.has_site_loads:
            self._places[job].append(place)

    def of(self, job: Job, place: Place | None) -> Peers | None:
        if job not in self._peers:
            self._peers[job] = self._grouped(job)
        return self._peers[job].get(place)

    def _grouped(self, job: Job) -> dict[Place | None, Peers]:
        alike: dict[Hashable, dict[Loading, list[Place]]] = defaultdict(dict)
        for place in self._places.get(job, ()):
            with suppress(Exception):  # the check of its own line meets it again
                loading = self._loading(job, place)
                alike[heaviest(loading)[1]].setdefault(loading.unnamed, []).append(place)
        found: dict[Place | None, Peers] = {}
        for zones in (list(each.values()) for each in alike.values()):
            for first in range(0, len(zones) - 1, MOST_PEERS):
                group = zones[first : first + MOST_PEERS]
                peers = Peers([partial(job.loading_for, place=z[0]) for z in group], job.options)
                found |= {place: peers for places in group for place in places}
        return found
