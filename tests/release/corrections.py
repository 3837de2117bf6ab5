"""The released figures that have been corrected, and may differ from the record.

Under each release, a key is a correction's name, which must stand in CHANGELOG.md with its reason.
It maps an example ("site" for `pilework check`) to patterns of the paths that moved, where *
matches anything:

    "Group interaction": {"pile-group": ["summary.settlement_mm", "piles.*.load_kn"]},

A correction excuses a new value, or a list that grew shorter. It never excuses a lost key.
"""

_CURVE = ["summary.*", "curve.*", "at_loads.*"]
_SITE = [
    "piles.*.capacity_kn", "piles.*.allowable_load_kn", "piles.*.utilisation", "piles.*.status",
    "piles.*.settlement_mm", "piles.*.summary.*", "summary.*",
]  # fmt: skip
_GROUP = [
    "summary.*settlement*", "summary.*_rad", "summary.*_pile_load_kn", "summary.max_utilisation",
    "piles.*.load_kn", "piles.*.*settlement_mm", "piles.*.utilisation",
]  # fmt: skip

_SINCE_0_1 = {
    "One design basis": {"standard-curves": _CURVE, "estimated-curves": _CURVE, "site": _SITE},
    "One verdict": {
        "design-search": ["search.passing", "search.best*", "rows.*.design.governing_check"],
    },
    "Group interaction": {"pile-group": _GROUP},
}
_SINCE_0_2 = {"Peat by `jgj94_cpt`": {"method-comparison": ["methods.2.method_record.*"]}}
_SINCE_0_3 = {"A closer march": {"uncertainty": ["uncertainty.outputs.1.influences.10.rank_*"]}}

CORRECTIONS = {
    "0.1.0": _SINCE_0_1 | _SINCE_0_3,
    "0.2.0": _SINCE_0_2 | _SINCE_0_3,
    "0.3.0": _SINCE_0_3,
}
