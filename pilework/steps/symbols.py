"""Each code's own symbols for a pile's resistances and loads."""

from typing import NamedTuple


class Symbols(NamedTuple):
    """One code's symbols, and the clauses of its sum and of its factor of safety."""

    friction: str = "q_s"
    pressure: str = "q_b"
    area: str = "A_b"
    layer: str = "Q_s"
    """A layer's number follows it."""
    shaft: str = "Q_s"
    base: str = "Q_b"
    ultimate: str = "Q_u"
    allowable: str = "Q_a"
    safety: str = "FS"
    load: str = "P"
    sum_clause: str = ""
    safety_clause: str = ""
    greatest: str = "P_max"
    """The greatest load on a pile of a group."""
    cap_clause: str = ""
    uplift_clause: str = ""


_JGJ94 = Symbols(
    "q_s", "q_p", "A_p", "Q_s", "Q_sk", "Q_pk", "Q_uk", "R_a", "K", "N_k", "JGJ 94, 5.3.5",
    "JGJ 94, 5.2.2", "N_kmax", "JGJ 94, 5.1.1", "JGJ 94, 5.4.5",
)  # fmt: skip
_FHWA = Symbols("f_SN", "q_BN", "A_b", "R_S", "R_SN", "R_BN", "R_N", "R_a")
_BY_METHOD = {
    "jgj94": _JGJ94,
    "jgj94_cpt": _JGJ94._replace(sum_clause="JGJ 94, 5.3.4"),
    "fhwa": _FHWA._replace(sum_clause="FHWA-IF-99-025"),
    "fhwa_2018": _FHWA._replace(sum_clause="GEC 10, 10.3.5"),
    "api": Symbols("f", "q", "A_p", "Q_f", "Q_f", "Q_p", "Q_c", sum_clause="API RP 2GEO, 8.1"),
}


def symbols_of(method: str | None) -> Symbols:
    """Those of a method. One that is no code has the usual ones."""
    return _BY_METHOD.get(method or "", Symbols())
