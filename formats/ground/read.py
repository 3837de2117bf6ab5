"""From any ground file to its boreholes and soundings, by its content and never by its name."""

import io
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from pkgutil import resolve_name
from zipfile import BadZipFile, ZipFile

from formats.cpt.bro import bro_soundings, is_bro
from formats.cpt.gef import gef_sounding, is_gef
from formats.cpt.record import Recorded, cleaned
from formats.cpt.table import holds_sounding, refuse_partial, stem, table_soundings
from formats.extras import require_extra
from formats.files import File
from formats.ground.ags import ags_site
from formats.ground.borehole import Site, SiteSounding
from formats.ground.headings import LAYERS
from formats.ground.layer_table import table_boreholes
from formats.sheets.encoding import decode
from formats.sheets.header import headers
from formats.sheets.read import check_size, is_workbook, read_sheets
from pilework.model.faults import InputError, refusal
from pilework.model.quoting import shown
from pilework.model.result import Notes
from schemas.table_options import GroundOptions

_AGS = re.compile(
    rb'(?:^|[\r\n])\W{0,9}GROUP"? ?[,;\t] ?"?\w{4}\b.*\s+"?HEADING'
    rb'|\*\*\??[A-Z]{4}\b[\s",;]+\*\??[A-Z]{4}_'
)


def read_ground(file: File, options: GroundOptions | None = None) -> Site:
    """The boreholes and soundings of a table, or an AGS, GEF, BRO-XML or IFC file: one or more."""
    options, notes = options or GroundOptions(), Notes()
    start = _start(file)
    if _is_model(file):
        _refuse_options(options, "an IFC model", "encoding")
        require_extra("ifc")
        site: Site = resolve_name("formats.ifc.boreholes:read_boreholes")(file)
    elif _AGS.search(start):
        _refuse_options(options, "an AGS file")
        check_size(file)
        site = ags_site(decode(file.content, options.encoding, notes), notes)
    elif is_gef(start):
        _refuse_options(options, "a GEF file")
        check_size(file)
        # Its words are not read, but for its name, so a guess at their encoding needs no warning.
        text = decode(file.content, options.encoding, Notes())
        soundings = _cleaned([gef_sounding(text, stem(file), notes)], notes)
        site = Site([], notes.warnings, soundings)
    elif is_bro(file.content):
        _refuse_options(options, "a BRO file")
        check_size(file)
        text = decode(file.content, options.encoding, notes)
        soundings = _cleaned(bro_soundings(text, stem(file)), notes)
        site = Site([], notes.warnings, soundings)
    else:
        site = _tables(file, options, notes)
    if not site.boreholes and not site.soundings:
        causes = " ".join(warning.message for warning in site.warnings[:3])
        raise refusal("", f"The file holds no borehole with layers. {causes}".strip())
    return site


def is_table(file: File) -> bool:
    """Whether `read_ground` takes a file for a table."""
    start = _start(file)
    return not (_is_model(file) or _AGS.search(start) or is_gef(start) or is_bro(file.content))


def _start(file: File) -> bytes:
    return b"" if is_workbook(file) else file.content[:20_000].replace(b"\x00", b"")


def _is_model(file: File) -> bool:
    return b"ISO-10303-21" in _start(file)[:1000] or _zipped_model(file)


def _tables(file: File, options: GroundOptions, notes: Notes) -> Site:
    """A workbook may have sheets of layers and sheets of soundings."""
    sheets = read_sheets(file, options, Notes())
    sounded = {sheet.name for sheet in sheets if holds_sounding(sheet, options)}
    others = [sheet for sheet in sheets if sheet.name not in sounded]
    found = (one for sheet in others for one in headers(sheet, LAYERS, options.columns or {}))
    boreholes, soundings = [], []
    if any(LAYERS.suffices(header.keys) for header in found):
        boreholes = table_boreholes(file, options, notes, sounded)
    elif not sounded:
        try:  # Its layers may yet run sideways.
            boreholes = table_boreholes(file, options, notes, sounded)
        except InputError:
            for sheet in others:
                refuse_partial(sheet, options)
            raise
    else:
        for sheet in others:
            notes.note("ignored_sheet", f"{sheet.place()} has no sounding: not read.")
    try:
        if sounded:
            soundings = _cleaned(table_soundings(file, sounded, options, notes), notes)
    except InputError as error:
        if not boreholes:
            raise
        notes.warn("sounding_unreadable", f"No sounding is read. {error.faults[0].detail}")
    return Site(boreholes, notes.warnings, soundings)


def _cleaned(recorded: Sequence[Recorded], notes: Notes) -> list[SiteSounding]:
    for name, count in Counter(one.name for one in recorded).items():
        if count > 1:
            raise refusal("", f"{count} soundings are named {shown(name)}. Give each its own name.")
    return [cleaned(one, notes) for one in recorded]


def _zipped_model(file: File) -> bool:
    with suppress(BadZipFile, ValueError, NotImplementedError):
        names = ZipFile(io.BytesIO(file.content)).namelist() if is_workbook(file) else []
        return any(name.lower().endswith(".ifc") for name in names)
    return False


def _refuse_options(options: GroundOptions, kind: str, *more: str) -> None:
    for key in ("decimal_mark", "sheet", "columns", *more):
        if getattr(options, key):
            raise refusal("", f"The option {key} does not apply to {kind}. Leave it out.")
