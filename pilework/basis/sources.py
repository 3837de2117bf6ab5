"""Where each layer's shaft and base resistance comes from: its curve, the method, or its data."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from pilework.basis.liquefaction import liquefied
from pilework.codes import (
    api_rp2geo,
    borehole_log,
    cone,
    fhwa_1999,
    jgj94,
    jgj94_socket,
    lcpc,
    own_friction,
    weak_rock,
)
from pilework.codes.rules import Factors, GroutingRule, Rules, coring_kn, rules_of
from pilework.codes.unit_resistance import Array, Depths, Part, UnitResistance
from pilework.grout import estimates
from pilework.grout.factors import SHELL_AND_BULB
from pilework.lockstep.numbers import array_of
from pilework.model.curve import Curve
from pilework.model.faults import Fault
from pilework.model.fields import given
from pilework.model.ground import Stratum, lacking
from pilework.model.grouting import Bound
from pilework.model.load_settlement import LoadSettlementCase, no_strength
from pilework.model.method import METHODS
from pilework.model.pile import Pile, outline_perimeter
from pilework.model.result import Notes

INFLUENCE_WIDTHS = 3
"""How far under a base, in its widths, the ground bears on its resistance."""
WEAKER_RATIO = 0.75
"""A layer with less than this share of another's strength is clearly weaker."""
_FORMULA_OF_CURVE = {
    "api": api_rp2geo.RULES,
    "oneill_reese": fhwa_1999.RULES,
    "estimated": estimates.RULES,
}
_NOT_GROUTED = Factors(1.0, 1.0)


class Source(NamedTuple):
    """What gives one part of a layer its resistance."""

    rules: Rules | None
    """None for a layer's own curve, and where its data suit no method."""
    curve: Curve | None = None
    """The curve that the layer gives, if curves are read."""
    gap: Fault | None = None
    """What the layer lacks for these rules."""
    by_own_factor: bool = False
    """Whether the layer's own α, β or δ replaces these rules' formula for friction."""

    @property
    def is_own(self) -> bool:
        return self.curve is not None and self.rules is None


@dataclass(frozen=True)
class Basis:
    """A case's unit resistances, whatever the depth of its toe. Its design steps are resolved."""

    case: LoadSettlementCase
    reads_curves: bool = True
    """False for the figures of `capacity`."""
    bound: Bound | None = None
    """The bound of the grouting factors, in place of the case's."""
    grouted_by_code: bool = False
    """Whether JGJ 94's grouting replaces the case's own rule, to compare the two."""
    pulled: bool = False
    """Whether the pile is in uplift, where friction counts beside a bell and in a socket."""
    bearing: Stratum | None = None
    """The bearing layer, in place of the case's, for a toe at another depth."""
    _sources: dict[tuple[int, Part], tuple[Stratum, Source]] = field(
        default_factory=dict, init=False, repr=False, compare=False
    )

    def source(self, stratum: Stratum, part: Part) -> Source:
        """The first that applies: the layer's curve, the named method, the layer's data."""
        if stratum.place is not None:  # What a sounding gives depends on the depths.
            return self._chosen(stratum, part)
        known = self._sources.get((stratum.index, part))
        if not known or known[0].layer is not stratum.layer or known[0].top_m is not stratum.top_m:
            known = self._sources[stratum.index, part] = stratum, self._chosen(stratum, part)
        return known[1]

    def _chosen(self, stratum: Stratum, part: Part) -> Source:
        found = self._source(stratum, part)
        if part == "base":
            return found
        if found.rules is jgj94.RULES and self.socket:  # Then no size factor holds.
            found = found._replace(rules=jgj94_socket.RULES)
        rules = found.rules
        if found.is_own or not own_friction.replaces(None if found.gap else rules, stratum.layer):
            return found
        if self.case.method is not None:
            rules = rules_of(self.case.method)
        elif found.curve is None or rules is None:
            rules = api_rp2geo.RULES if self.pile.is_driven() else fhwa_1999.RULES
        return Source(rules, found.curve, own_friction.gap(stratum, self.pile), by_own_factor=True)

    @cached_property
    def socket(self) -> frozenset[int]:
        """The layers of a socket by JGJ 94's 5.3.9, whose friction is counted with the base."""
        return self.socket_in(self.bearing or self.case.ground.bearing(self.pile.toe_depth_m))

    def socket_in(self, bearing: Stratum) -> frozenset[int]:
        """The `socket` of a toe in this layer."""
        is_rock = bearing.layer.rock_strength_mpa is not None
        if not is_rock or self._source(bearing, "base").rules is not jgj94_socket.RULES:
            return frozenset()
        return frozenset(rock.index for rock in jgj94_socket.socket_of(bearing, self.case.ground))

    def _source(self, stratum: Stratum, part: Part) -> Source:
        case = self.case
        curve: Curve | None = getattr(stratum.layer, part) if self.reads_curves else None
        if curve is not None and curve.states_resistance:
            return Source(None, curve)
        if curve is not None:
            rules = _FORMULA_OF_CURVE[curve.model]
            found = Source(rules, curve, rules.gap(stratum, part, case.ground))
            if found.gap and rules is estimates.RULES:  # Then it asks only for a shape.
                found = self._uncurved(stratum, part)._replace(curve=curve)
            return found._replace(rules=found.rules or rules)
        found = self._uncurved(stratum, part)
        if found.gap and self.assumes and not weak_rock.gap(stratum, part, case.ground):
            return Source(weak_rock.RULES)
        return found

    def _uncurved(self, stratum: Stratum, part: Part) -> Source:
        if jgj94_socket.applies(self.case.method, stratum, part, self.case.ground):
            return Source(jgj94_socket.RULES)
        if self.case.method is None:
            return self._by_data(stratum, part)
        rules = rules_of(self.case.method)
        return Source(rules, None, rules.gap(stratum, part, self.case.ground))

    def _by_data(self, stratum: Stratum, part: Part) -> Source:
        """A reported resistance; a sounding; then su, SPT, density or a sand's φ; last, c and φ."""
        layer, ground = stratum.layer, self.case.ground
        if not jgj94.gap(stratum, part, ground):
            return Source(jgj94.RULES)
        behaviour = borehole_log.behaviour_of(layer)
        by_angle = not estimates.gap(stratum, part, ground)
        gap = borehole_log.gap(stratum, part, ground)
        if stratum.readings or (ground.sounding and gap and not by_angle):
            return Source(lcpc.RULES, None, lcpc.RULES.gap(stratum, part, ground))
        untested_silt = layer.soil == "silt" and layer.spt_n is None and layer.density is None
        if behaviour == "cohesive" and not gap:
            return Source(api_rp2geo.RULES if self.pile.is_driven() else fhwa_1999.RULES)
        if behaviour == "granular" and not gap and not untested_silt:
            # FHWA's base needs no stress, so it serves a driven pile whose log has no weights.
            unweighed = part == "base" and layer.spt_n is not None and self.weight_gaps(stratum)
            by_api = self.pile.is_driven() and not unweighed
            return Source(api_rp2geo.RULES if by_api else fhwa_1999.RULES)
        bare_fill = behaviour is None and not gap
        if by_angle and not (bare_fill and self.weight_gaps(stratum)):
            return Source(estimates.RULES)
        if bare_fill:
            return Source(fhwa_1999.RULES)
        if self.reads_curves and layer.soil != "fill" and layer.rock_strength_mpa is None:
            return Source(None, None, no_strength(stratum, part))
        return Source(None, None, gap)

    def unit(self, source: Source, stratum: Stratum, part: Part, notes: Notes) -> UnitResistance:
        """The resistance by a source that lacks nothing. That of an elastic curve is infinite."""
        return liquefied(self._intact(source, stratum, part, notes), stratum, part, notes)

    def _intact(self, source: Source, stratum: Stratum, part: Part, notes: Notes) -> UnitResistance:
        pile, rules = self.pile, source.rules
        if rules is None:
            peak_kpa = given(source.curve).peak_kpa(pile.perimeter_m)
            return UnitResistance(peak_kpa, "the layer's own curve")
        if source.by_own_factor:
            most_kpa = rules.friction_limit_kpa(stratum) if self.case.method else math.inf
            return own_friction.shaft_resistance(stratum, pile, self.case.ground, notes, most_kpa)
        formula = rules.shaft if part == "shaft" else rules.base
        if formula is jgj94_socket.base_resistance:
            formula = partial(jgj94_socket.base_resistance, sleeved=self.case.no_friction)
        unit = formula(stratum, pile, self.case.ground, notes)
        if unit.counts:
            rules.note_scope(self.case.pile, notes)
            cone.note_converted(rules, stratum, self.case.ground, notes)
        one_curve = source.curve is not None and rules is estimates.RULES and part == "shaft"
        if one_curve and unit.by_stress and not self.weight_gaps(stratum):
            return replace(unit, kpa=unit.at_depth(stratum.middle_m), working=None)
        return unit

    def weight_gaps(self, stratum: Stratum) -> list[Fault]:
        """The unit weights that a stress at the bottom of this stratum needs and lacks."""
        above = self.case.ground.between(0.0, stratum.bottom_m)
        return list(lacking(above, "unit_weight_kn_m3", "the stress in the ground"))

    def uses_stress(self, depth_m: float) -> bool:
        """Whether a resistance down to this depth goes by the effective stress."""
        parts: tuple[Part, ...] = ("shaft", "base")
        return any(
            self.unit(source, stratum, part, Notes()).by_stress
            for stratum in self.case.ground.between(0.0, depth_m)
            for part in parts
            if (source := self.source(stratum, part)).rules and not source.gap
        )

    @property
    def assumes(self) -> bool:
        return self.case.missing_data == "assume"

    @cached_property
    def pile(self) -> Pile:
        """The pile as the formulas see it: under a method for driven piles, driven by default."""
        pile, method = self.case.pile, self.case.method
        if pile.installation is None and method is not None and METHODS[method].for_driven:
            return replace(pile, installation="driven")
        return pile

    def counted(self, source: Source, stratum: Stratum, toes_m: Depths) -> tuple[float, Depths]:
        """Where a layer's friction starts, and the depth that it does not pass for each toe."""
        ends, from_m, short_m = self.case.no_friction, 0.0, 0.0
        # A layer's own factor is under a method's rules only where the case names that method.
        follows_method = self.case.method is not None or not source.by_own_factor
        if source.rules is not None and source.curve is None and follows_method:
            from_m, short_m = source.rules.frictionless_ends_m(stratum, self.pile)
        if not self.pulled:
            short_m = max(short_m, self.pile.bell_shadow_m)
        in_socket = stratum.index in self.socket and not self.pulled
        if in_socket or stratum.layer.liquefaction_factor == 0:
            from_m = stratum.bottom_m
        top_m = min(max(stratum.top_m, from_m, ends.top_m), stratum.bottom_m)
        return top_m, toes_m - max(short_m, ends.bottom_m)

    @cached_property
    def by_shell_and_bulb(self) -> bool:
        """Whether grouting follows Wan et al. (2018)."""
        reads = self.reads_curves or self.case.method is None
        return reads and not self.grouted_by_code and self.case.grouts_by_shell_and_bulb

    @cached_property
    def grouted_width_m(self) -> float:
        """The shaft's width where it is grouted."""
        grouting, width_m = self.case.grouting, self.pile.diameter_m
        if grouting is None or not (self.by_shell_and_bulb and grouting.shaft):
            return width_m
        return width_m + 2 * given(grouting.shell_thickness_m)

    @property
    def grouted_perimeter_m(self) -> float:
        return outline_perimeter(self.pile.shape, self.grouted_width_m)

    @property
    def bulb_ratio(self) -> float:
        """The base's width with its grout bulb, over that without."""
        grouting = self.case.grouting
        if grouting is None or not (self.by_shell_and_bulb and grouting.base):
            return 1.0
        return given(grouting.bulb_radius_ratio)

    @property
    def base_width_m(self) -> float:
        return self.pile.base_width_m * self.bulb_ratio

    @property
    def reach_m(self) -> float:
        """How far under the toe the ground bears on the base."""
        return INFLUENCE_WIDTHS * self.base_width_m

    @property
    def base_area_m2(self) -> float:
        return self.pile.base_area_m2 * self.bulb_ratio**2

    def grouting_rule(
        self, source: Source, stratum: Stratum, part: Part, notes: Notes
    ) -> GroutingRule | None:
        """How this layer counts the case's grouting; None, with a warning, if it cannot."""
        grouting = self.case.grouting
        if grouting is None or not (grouting.shaft or grouting.base):
            return None
        if self.grouted_by_code:
            return jgj94.GROUTING
        if self.by_shell_and_bulb:
            return SHELL_AND_BULB
        rules = source.rules if source.curve is None else self._uncurved(stratum, part).rules
        if rules is not None and rules.grouting is not None:
            return rules.grouting
        if part == "base" and not grouting.base:
            return None
        if self.case.method is not None:
            why = f"The {self.case.method} method has no grouting factors, so this is the "
            why += "ungrouted pile's capacity. The jgj94 method counts grouting."
        else:
            why = "Grouting is counted only in layers with a reported resistance. To count it in "
            why += "the others, give grouting.shell_thickness_m and grouting.bulb_radius_ratio."
        notes.warn("grouting_not_counted", why, "/grouting")
        return None

    def factors(self, rule: GroutingRule, stratum: Stratum, part: Part, notes: Notes) -> Factors:
        """The grouting factors of a part that is enhanced."""
        grouting = given(self.case.grouting)
        bound = self.bound or grouting.factors
        return rule.factors(stratum, part, self.pile, grouting, bound, notes)

    def base_factors(self, source: Source, stratum: Stratum, notes: Notes) -> Factors:
        """The grouting factors of a base in this layer."""
        rule = self.grouting_rule(source, stratum, "base", notes)
        if rule is None or not given(self.case.grouting).base:
            return _NOT_GROUTED
        return self.factors(rule, stratum, "base", notes)

    def is_open(self, source: Source) -> bool:
        """Whether the figures take the toe as open."""
        pile = self.pile
        if pile.shape == "h":
            return pile.open_toe is not False
        if not pile.may_be_open:
            return False
        if pile.open_toe is not None:
            return pile.open_toe
        return source.curve is None and source.rules is not None and source.rules.takes_toe_as_open

    def base_kn(
        self, source: Source, pressure_kpa: Array, shaft_kn: Array, socket_m: Array
    ) -> Array:
        """The base's resistance at these pressures. An open toe bears what its plug holds."""
        closed_kn = pressure_kpa * self.base_area_m2
        if not self.is_open(source):
            return closed_kn
        rules = None if self.pile.shape == "h" else source.rules
        open_toe_kn = coring_kn if rules is None else rules.open_toe_kn
        return np.minimum(closed_kn, open_toe_kn(self.pile, pressure_kpa, shaft_kn, socket_m))

    def own_base_kn(self, source: Source, pressure_kpa: float, shaft_kn: float) -> float:
        """`base_kn` for the case's own toe."""
        if pressure_kpa == math.inf or not self.is_open(source):
            return pressure_kpa * self.base_area_m2
        toe_m = self.pile.toe_depth_m
        socket_m = max(toe_m - self.case.ground.bearing(toe_m).top_m, 0.0)
        return self.base_kn(source, *map(array_of, (pressure_kpa, shaft_kn, socket_m))).item()
