"""The one solver: a pile as a chain of elastic segments on nonlinear springs.

If the toe's movement is known, the base curve gives the toe's force, and equilibrium then gives
slip and force at every depth up to the head, with no iteration. So each point of the
load-settlement curve belongs to one movement of the toe, and to find the state under a given load
is to search for one number. In reading order:

- `chain`: what the solver is given.
- `forms`, `springs`: each curve model as a spring, and many springs as one function.
- `packing`, `batch`: many piles as arrays, with their padding and step lengths.
- `march`, `rows`, `stepping`: the integration from toe to head.
- `path`: the grouping of cases, the coarse grid, and the states at given loads and settlements.
- `softening`: where a pile's load may fall, and its peaks.
- `roots`: the searches for a root and for a maximum.
- `profile`: slip, force and friction along one pile, and the greatest force in many.
"""
