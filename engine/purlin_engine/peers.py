"""One check for equal lines in several wind zones, which have most combinations in common.

A line that passes under the combinations of all zones passes in each. If one that they all have
governs, its utilisation is that of each, too. Otherwise each needs its own check.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace

from purlin_engine.checks.findings import Aim
from purlin_engine.checks.run import check_line
from purlin_engine.errors import NotCheckable
from purlin_engine.line import PurlinLine
from purlin_engine.loads.cases import Combination, Limit, LoadCase, Loading
from purlin_engine.options import Options
from purlin_engine.results import LineResult, Status

MOST_PEERS = 4  # each adds combinations, and so memory, to the check
# Deflection under one combination turns on the others, through the stiffness at the greatest stress
# and the choice of those that are amplified: by up to 0.05% in 90 random halls. So it must stay
# this far from governing.
_SERVICE_MARGIN = 1.02
_COMMON, _SERVICE, _OTHER = "common", "service", "other"  # the names of merged combinations


class Peers:
    """`loadings_for` builds the loading of each of them, for any trial line."""

    def __init__(
        self, loadings_for: Sequence[Callable[[PurlinLine], Loading]], options: Options
    ) -> None:
        self._loadings_for, self._options = loadings_for, options
        self._results: dict[PurlinLine, LineResult | None] = {}

    def passing(self, line: PurlinLine) -> LineResult | None:
        """A pass whose utilisation holds for each of them, or None."""
        if line not in self._results:
            self._results[line] = self._together(line)
        return self._results[line]

    def _together(self, line: PurlinLine) -> LineResult | None:
        try:
            loading = _merged([each(line) for each in self._loadings_for])
        except NotCheckable:
            return None
        result = check_line(line, loading, self._options, Aim.VERDICT)
        # Whether one method hands over to another turns on all combinations, as does a ridge tie.
        alike = result.method is self._options.method and line.connections.pull_at_ridge is None
        if not alike or result.status is not Status.PASS:
            return None
        first = max(
            result.checks,
            key=lambda c: c.utilisation * (_SERVICE_MARGIN if c.combination == _SERVICE else 1.0),
        )
        return result if first.combination == _COMMON else None


def heaviest(loading: Loading) -> tuple[str, Hashable]:
    """The name and the loads of the combination that presses hardest. Peers have it in common."""
    cases = loading.unnamed.cases
    forces = [
        sum(sum(q.q_z) / 2 * (q.end - q.start) for q in case.line_loads)
        + sum(p.p_z for p in case.point_loads)
        for case in cases
    ]
    found = max(loading.combinations, key=lambda c: sum(f * forces[i] for i, f in c.terms))
    return found.name, tuple((cases[i], factor) for i, factor in found.terms)


def _merged(loadings: Sequence[Loading]) -> Loading:
    numbers: dict[LoadCase, int] = {}
    counts: Counter[Combination] = Counter()
    for loading in (each.unnamed for each in loadings):
        own = [numbers.setdefault(case, len(numbers)) for case in loading.cases]
        renumbered = (
            replace(c, terms=tuple((own[i], factor) for i, factor in c.terms))
            for c in loading.combinations
        )
        counts.update(dict.fromkeys(renumbered, 1))

    def name(combination: Combination) -> str:
        if combination.limit is Limit.SERVICE:
            return _SERVICE
        return _COMMON if counts[combination] == len(loadings) else _OTHER

    return Loading(
        tuple(numbers),
        tuple(replace(each, name=name(each)) for each in counts),
        refusals=tuple(text for each in loadings for text in each.refusals),
        basis=loadings[0].basis,
    )
