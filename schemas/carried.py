"""The warnings of the files from which a document was made."""

from collections.abc import Mapping
from typing import Any

from pilework.model.result import Caution
from pilework.model.title_block import TitleBlock, file_warnings


def carried_warnings(document: Mapping[str, Any]) -> list[Caution]:
    """The warnings of files that the title block of a sound case carries."""
    block = document.get("title_block")
    if not isinstance(block, Mapping) or not block.get("file_warnings"):
        return []
    from schemas.derive import load, schema_for  # Most cases start sooner without marshmallow.

    return file_warnings(load(schema_for(TitleBlock)(), block))
