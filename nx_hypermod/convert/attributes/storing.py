"""Attributes as a pickle holds them: plain arrays and lists, and none of our private types."""

from typing import Any

import numpy as np

from ...models.attributes.attribute import Attribute
from ...models.attributes.column import Column
from ...models.attributes.numbers import Numbers
from ...models.attributes.tokens import Tokens

_FIELDS = "name", "kind", "values", "weight", "limit"


def stored(attribute: Attribute) -> dict[str, Any]:
    """It shares its arrays, so the levels of one result store them once."""
    state, column = {field: getattr(attribute, field) for field in _FIELDS}, attribute.column
    if isinstance(column, Numbers):
        return state | {"numbers": column.values, "blur": column.blur}
    assert isinstance(column, Tokens)
    tokens = {"starts": column.rows.indptr, "tokens": column.rows.indices}
    return state | tokens | {"texts": attribute.texts}


def restored(state: dict[str, Any]) -> Attribute:
    """The reverse of `stored`."""
    from scipy.sparse import csr_array

    column: Column
    if "numbers" in state:
        column = Numbers(state["numbers"], state["blur"])
    else:
        entries = np.ones(len(state["tokens"])), state["tokens"], state["starts"]
        column = Tokens(csr_array(entries, (len(state["starts"]) - 1, len(state["values"]))))
    fields = {field: state[field] for field in _FIELDS}
    return Attribute(column=column, texts=state.get("texts"), **fields)
