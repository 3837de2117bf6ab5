"""The boxes that head a report."""

from collections.abc import Iterator

from formats.views.job import Job

_KEYS = ("project", "element", "borehole", "date", "calculated_by", "checked_by")
_MOST_BOREHOLES = 12


def title_block(job: Job) -> Iterator[tuple[str, str]]:
    """Each box's label and its text, which is empty where it is to be written by hand."""
    words, block = job.words, dict(job.title_block)
    if "borehole" not in block:
        block["borehole"] = words.listed(_boreholes(job))
    block["borehole"] = words.value(block["borehole"], "borehole")
    for key in _KEYS:
        label = words.label(f"title_block.{key}")
        if key == "borehole" and (level_m := job.ground_level_m) is not None:
            level = f"{words.level(level_m)} {words.unit('level_m')}"
            label = words.say("{} (ground level {})", label, level)
        yield label, str(block.get(key, ""))


def _boreholes(job: Job) -> list[str]:
    """Those that an operation's piles stand in, unless they are too many for the box."""
    rows = job.result.get("schedule") or job.result.get("piles") or ()
    names = sorted({row["borehole"] for row in rows if row.get("borehole")})
    return names if len(names) <= _MOST_BOREHOLES else []
