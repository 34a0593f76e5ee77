"""Parsing JSON whole, within the limit on nesting."""

import json
from collections.abc import Iterable
from itertools import chain
from typing import Any

from ..storage.source import MAX_DEPTH, FileFault


def parsed_json(text: str, where: str = "it") -> Any:
    """The value of some text. ``where`` names that in a message."""
    try:
        return json.loads(text)
    except RecursionError:
        raise FileFault(f"{where} nests over {MAX_DEPTH} deep, which is the limit") from None
    except ValueError as error:
        raise FileFault(f"{where} is not JSON: {error}") from None


def check_depth(values: Iterable[Any], what: str) -> None:
    """Refuse values that nest too deep to be pickled or written again."""
    for _ in range(MAX_DEPTH + 1):
        nests = [x.values() if type(x) is dict else x for x in values if type(x) in (dict, list)]
        if not nests:
            return
        values = chain.from_iterable(nests)
    raise FileFault(f"there is nesting over {MAX_DEPTH} deep, which is the limit, in {what}")
