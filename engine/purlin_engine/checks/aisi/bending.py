"""Bending along a line: AISI S100-16 F2 to F4, H1.2, H4, I6.1 and I6.2.

Four rules each give a utilisation everywhere. Which of them counts at a place goes by how the roof
braces the compressed flange there, and `Flexure.chosen` leads from one to the other.
"""

import math
from functools import cached_property, partial

import numpy as np

from purlin_engine.beam.buckling import Buckling
from purlin_engine.beam.fixings import braced, nested
from purlin_engine.beam.model import Beam, Restraint
from purlin_engine.beam.solvers import first_order
from purlin_engine.checks.aisi import r_factors
from purlin_engine.checks.aisi.analysis import Analysis, Limit
from purlin_engine.checks.aisi.basis import BENDING
from purlin_engine.checks.aisi.laps import Laps
from purlin_engine.checks.aisi.roof import Roof, held_distortional
from purlin_engine.checks.aisi.rules import (
    ANALYSED,
    BETWEEN_BRACES,
    BRACED,
    NEGLIGIBLE,
    TESTED,
    Choice,
    Rule,
    record,
)
from purlin_engine.checks.aisi.segments import (
    PARABOLA_GRADIENT,
    Segments,
    beside_supports,
    between_braces,
    lifted_share,
)
from purlin_engine.checks.aisi.strength import (
    YIELDS_FROM,
    buckling_constants,
    global_strength,
    moments_of,
)
from purlin_engine.checks.cold_formed.direct_strength import distortional_strength, local_strength
from purlin_engine.checks.cold_formed.sections import yield_strengths
from purlin_engine.checks.findings import Findings, Term
from purlin_engine.checks.restraint import note_rotation
from purlin_engine.checks.statics import too_twisted
from purlin_engine.checks.subject import Combined, Subject
from purlin_engine.sections.gross import gross_properties
from purlin_engine.sections.plates import Side
from purlin_engine.sheeting import SheetingKind
from purlin_engine.units import Array

GREATEST_BETA = 1.3
_NO_STRENGTH = 1e3  # times the utilisation of the purlin alone: for an analysis that is not made


class Flexure:
    """Arrays are (combination, element, point). Lapped pieces have their moments summed."""

    def __init__(self, subject: Subject, roof: Roof, combined: Combined, m_y: Array) -> None:
        self.subject, self.roof, self.combined = subject, roof, combined
        self.laps, self.share = Laps(subject.mesh), BENDING.share(subject.options)
        self.total = subject.mesh.together(m_y)
        self.sags = self.laps.summed(m_y) >= 0
        self.moment = np.abs(self.laps.summed(m_y))
        top, bottom = (
            np.array(subject.by_piece(partial(moments_of, side=side)))[subject.mesh.piece].T
            for side in Side
        )
        self.yielding = top[0, :, None]
        self.local, self.bare, self.half_wave = np.where(
            self.sags, top[1:, None, :, None], bottom[1:, None, :, None]
        )
        self.m_nlo = self.laps.summed(local_strength(self.yielding, self.local))
        self.unmet = r_factors.unmet_conditions(subject)
        self.by_r = 0.0 if self.unmet else r_factors.as_tested(subject.line)  # R's share in uplift
        self.lifted = lifted_share(subject.mesh, combined.loads, self.total)
        self.seam = subject.line.sheeting.kind is SheetingKind.STANDING_SEAM

    def check(self, findings: Findings) -> None:
        """Eigenvalues and limit loads are sought only for the combinations in which they count."""
        alpha_cr, none = np.full(len(self.combined), math.inf), Rule(0 * self.moment, [])
        rules = [self._braced(), self._tested(), self._between_braces(alpha_cr), none]
        self._find_eigenvalues(alpha_cr, self._bounds(rules))
        rules[BETWEEN_BRACES] = self._between_braces(alpha_cr)
        rules[ANALYSED] = self._analysed(rules, findings)
        choice = self.chosen(rules)
        findings.count_as_bending(choice.usage)
        record(self.subject, self.combined, self.moment, rules, choice, findings)
        at = np.unravel_index(choice.usage.argmax(), choice.usage.shape)
        if choice.rule[at] == BETWEEN_BRACES:
            findings.report(m_cr=float(rules[BETWEEN_BRACES].term("M_cre")[at]))
            findings.buckles(float(alpha_cr[at[0]]))
        if not self.seam and self.lifted.any():
            used = float((choice.usage * (choice.rule == TESTED)).max())
            costly = (self.lifted * (choice.usage > np.maximum(rules[TESTED].usage, 1.0))).any()
            r_factors.explain(self.subject, self.unmet, used, findings, costly=bool(costly))

    def chosen(self, rules: list[Rule]) -> Choice:
        """The rule that counts at each place."""
        held, tested, alone, analysed = (
            Choice(rule.usage, np.full(rule.usage.shape, i)) for i, rule in enumerate(rules)
        )
        sheeting, braces = self.subject.line.sheeting, self.roof.braces
        # Braced purlins were lifted off at 0.72 of their strength alone, although a sheet helped.
        alone = alone.towards(alone.greater(analysed), self.lifted * ~self.sags)
        if self.seam:
            pressed = held.towards(tested, self.sags) if sheeting.r_gravity else alone
            best = pressed.towards(tested if sheeting.r_uplift else alone, self.lifted)
            return alone.gaining(best, self._counted)
        # What misses a condition of the tests may not come out better than what meets them all.
        free = analysed.greater(tested)
        hogging = held.lesser(free).towards(free.towards(tested, self.by_r), self.lifted)
        best = hogging.towards(held, self.sags)
        best = best.towards(best.greater(analysed), 1 - braces)
        return alone.gaining(best, self._counted)

    @cached_property
    def distortional(self) -> Array:
        """M_crd, with the roof's springs on the top flange."""
        line, mesh = self.subject.line, self.subject.mesh
        if not (self.sags & (self.moment > 1e-6 * self.moment.max())).any():
            return np.asarray(self.bare)
        held = self.subject.by_element(partial(held_distortional, line))
        covered = (mesh.covered >= mesh.share)[:, None] * self.roof.whole
        return np.asarray(self.bare + self.sags * covered * (held - self.bare))

    def _direct_strength(self, m_cre: Array, beta: Array | float = 1.0) -> Rule:
        m_ne = global_strength(self.yielding, m_cre)
        m_nl = local_strength(m_ne, self.local)
        m_nd = distortional_strength(self.yielding, beta * self.distortional)
        summed = self.laps.summed
        m_n = summed(np.minimum(m_nl, m_nd))
        moments = {"M_y": self.yielding, "M_cre": m_cre, "M_ne": m_ne, "M_crl": self.local}
        moments |= {"M_nl": m_nl, "M_crd": beta * self.distortional, "M_nd": m_nd}
        terms: list[Term] = [(name, summed(value), "kNm") for name, value in moments.items()]
        return Rule(self.moment / (self.share * m_n), [*terms, ("M_n", m_n, "kNm")])

    def _by_formula(self, segments: Segments) -> Array:
        """M_cre, F2.1.1 and F2.1.3."""
        a, b = np.array(self.subject.by_piece(buckling_constants))[self.subject.mesh.piece].T
        squared = segments.length**2
        return np.asarray(segments.c_b * np.sqrt(a[:, None] / squared + b[:, None] / squared**2))

    def _braced(self) -> Rule:
        """With the top flange braced all along. beta is that of Appendix 2, 2.3.3.3."""
        zones = beside_supports(self.subject.mesh, self.total)
        ratio = np.minimum(self.half_wave / zones.length, 1.0) * zones.fall
        beta = np.where(self.sags, 1.0, np.minimum(1 + 0.4 * ratio**0.7, GREATEST_BETA))
        m_cre = np.maximum(self._by_formula(zones), zones.c_b * self._proven_buckling)
        rule = self._direct_strength(np.where(self.sags, math.inf, m_cre), beta)
        length, c_b = np.where(self.sags, math.inf, [zones.length, zones.c_b])
        gradient: list[Term] = [("L_b", length, "m"), ("C_b", c_b, ""), ("beta", beta, "")]
        return Rule(rule.usage, [*gradient, *rule.terms])

    @cached_property
    def _proven_buckling(self) -> Array:
        """A lower bound of a span's M_cre under its roof, for an even hogging moment.

        In the uplift tests, the free flange of a simple span carried a parabola of R M_nlo.
        """
        line, mesh = self.subject.line, self.subject.mesh
        r = self.subject.by_element(lambda section, _: r_factors.simple_span(line, section))
        share = (line.sheeting.r_uplift or r) * self._as_tested
        in_span = (mesh.bay() > 0) & (mesh.bay() < len(mesh.held_at))
        carried = share * in_span[:, None] * local_strength(self.yielding, self.local)
        return np.asarray(carried / PARABOLA_GRADIENT)

    def _tested(self) -> Rule:
        """M_n = R M_nlo. The tests were level, so a slope load that a seam leaves comes on top."""
        line, sheeting = self.subject.line, self.subject.line.sheeting
        r = self.subject.by_element(lambda section, _: r_factors.r_factor(line, section))
        if self.seam:
            lifted, pressed = sheeting.r_uplift or r, sheeting.r_gravity or 1.0
            r = pressed + self.lifted * (lifted - pressed)
        slope = self._twisted[1] / self._stress_limit * self.seam
        terms: list[Term] = [("R", r, ""), ("M_nlo", self.m_nlo, "kNm")]
        terms += [("M_n", r * self.m_nlo, "kNm"), ("u_y", slope, "")]
        return Rule(self.moment / (self.share * r * self.m_nlo) + slope, terms)

    def _between_braces(self, alpha_cr: Array) -> Rule:
        """With no help from the roof. H1.2 adds the slope's load, and H4 twist and skew bending.

        M_cre is the formula's, or the beam's where that is less, as under a load on the top flange.
        """
        segments, factor = self._segments, alpha_cr[:, None, None]
        m_cre = np.minimum(self._by_formula(segments), factor * self._peak * self.yielding)
        rule, (twist, slope) = self._direct_strength(m_cre), self._twisted / self._stress_limit
        in_section = self.moment / (self.share * self.m_nlo) + twist
        terms: list[Term] = [("L_b", segments.length, "m"), ("C_b", segments.c_b, "")]
        terms += [("alpha_cr", factor, ""), *rule.terms, ("M_nlo", self.m_nlo, "kNm")]
        terms += [("u_y", slope, ""), ("u_t", twist, "")]
        return Rule(np.maximum(rule.usage + slope, in_section), terms)

    def _with_analysis(self, rules: list[Rule], usage: Array) -> Choice:
        return self.chosen([*rules[:ANALYSED], Rule(usage, [])])

    def _bounds(self, rules: list[Rule]) -> tuple[Choice, Choice]:
        """The least and the most that the analysis can make of the other rules."""
        usage = _NO_STRENGTH * rules[BETWEEN_BRACES].usage
        return self._with_analysis(rules, 0 * usage), self._with_analysis(rules, usage)

    def _find_eigenvalues(self, alpha_cr: Array, bounds: tuple[Choice, Choice]) -> None:
        """Of the purlin alone, for the combinations in which a part of it may stand alone."""
        least, most = bounds
        alone = (least.rule == BETWEEN_BRACES) | (most.rule == BETWEEN_BRACES) | (self._counted < 1)
        counts = (least.usage * alone).max(axis=(1, 2)) > NEGLIGIBLE * least.usage.max()
        if len(members := np.flatnonzero(counts)):
            buckling = Buckling(self._alone, self.combined.loads.pick(members).times(0.0, 1.0))
            for at, i in enumerate(members.tolist()):
                yields = max(YIELDS_FROM / self._peak[i].item(), 1.0)
                alpha_cr[i] = buckling.factor(at, yields.__lt__)

    def _analysed(self, rules: list[Rule], findings: Findings) -> Rule:
        """Each combination in turn, the worst first. One that no check would show is left out."""
        usage = _NO_STRENGTH * rules[BETWEEN_BRACES].usage
        factor = np.full(len(self.combined), math.inf)
        bounds = self._bounds(rules)
        least, most = (choice.usage for choice in bounds)
        unseen = float((least * (bounds[0].rule == BRACED)).max())
        where = 1.0 * (most > least + NEGLIGIBLE * least.max())
        analysis, greatest = None, float(least.max())
        worst: tuple[float, Limit] | None = None
        for i in np.argsort(-(least * where).max(axis=(1, 2)), kind="stable").tolist():
            if (most[i] * where[i]).max() <= unseen:
                continue
            analysis = analysis or Analysis(self.subject, self.roof.hold, self.combined)
            limit = analysis.limit(i, where[i], greatest)
            usage[i], factor[i] = limit.usage, limit.factor
            used = float((self._with_analysis(rules, usage).usage[i] * where[i]).max())
            if worst is None or used > worst[0]:
                worst = used, limit
            greatest = max(greatest, used)
        if analysis and worst:
            note_rotation(self.subject.line, findings, eurocode=False)
            findings.report(twist=(twist := analysis.twist(worst[1])))
            findings.refusals += too_twisted(twist * (1 - self._as_tested))
        alpha = factor[:, None, None]
        used_there = usage * self.share * np.where(np.isfinite(alpha), alpha, 0.0)
        return Rule(usage, [("alpha", alpha, ""), ("u_alpha", used_there, "")])

    @property
    def _as_tested(self) -> float:
        """How far tests vouch for the purlin under uplift, however far it twists."""
        if self.seam:
            return self.roof.whole if self.subject.line.sheeting.r_uplift else 0.0
        return self.roof.braces * self.by_r

    @property
    def _counted(self) -> float:
        """How far the roof counts at all."""
        return self.roof.whole if self.seam else self.roof.counted

    @cached_property
    def _segments(self) -> Segments:
        return between_braces(self.subject.mesh, self.total)

    @cached_property
    def _alone(self) -> Beam:
        return braced(nested(self.subject.beam(Restraint())))

    @cached_property
    def _peak(self) -> Array:
        """Each combination's greatest M / M_y."""
        used = self.moment / self.laps.summed(self.yielding)
        return np.asarray(np.maximum(used.max(axis=(1, 2), keepdims=True), 1e-12))

    @cached_property
    def _stress_limit(self) -> Array:
        """The stress at the available M_nlo."""
        reached = self.m_nlo / self.laps.summed(self.yielding)
        return np.asarray(self.share * reached * yield_strengths(self.subject))

    @cached_property
    def _twisted(self) -> Array:
        """Of the purlin alone: the stress beyond plane bending, and that of the slope's load."""
        beam, loads = self._alone, self.combined.loads.times(1 - self.roof.hold.degree, 1.0)
        modulus = self.subject.by_element(lambda section, _: gross_properties(section).modulus)
        state = first_order(beam, loads)
        beyond = np.abs(beam.stresses(state)).max(axis=0) - np.abs(state.m_y) / modulus
        sloping = np.zeros_like(beyond)
        if not self.roof.hold.binds:
            sloping = np.abs(beam.stresses(first_order(beam, loads.times(1.0, 0.0)))).max(axis=0)
        return np.array([np.maximum(beyond, 0.0), sloping])
