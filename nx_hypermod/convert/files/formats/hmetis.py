"""The "hmetis" format of the hypergraph partitioners.

A header gives the numbers of hyperedges and of nodes, and a mode. Each hyperedge has a line of
nodes, counted from 1, which in modes 1 and 11 begins with its weight. In modes 10 and 11 a line for
each node's weight follows.
"""

import json
import re
from collections.abc import Hashable
from contextlib import suppress

import numpy as np

from ....core.incidence import Attributes, Incidence, starts_of
from .. import holding
from ..request import File, Request
from ..storage.source import FileFault, check_claim, suffix_of
from ..text.ids import is_integer, json_id
from ..text.number_lines import NumberLines, below_title

# The format has only numbers, so `write` keeps other labels in comments.
_LABEL = re.compile(r"^% label of (\d+): (.*)", re.MULTILINE)


def is_signed(file: File) -> bool:
    """Only its name tells it from a list."""
    return suffix_of(file.name) == ".hgr" and not file.is_as_we_write_lists


def read(file: File, request: Request) -> Incidence:
    """The hypergraph. Hyperedges are numbered from 0, and a node's weight is an attribute."""
    lines = NumberLines(below_title(file.text))
    edge_count, node_count, mode = _header(lines, file.text)
    has_edge_weights, has_node_weights = mode % 10 == 1, mode >= 10
    if len(lines) - 1 != (expected := edge_count + node_count * has_node_weights):
        raise FileFault(
            f"as hMETIS' header, {lines.shown(0)} calls for {expected:,} more lines, but there are "
            f"{len(lines) - 1:,}. If it is only a list of hyperedges, pass format='edges'"
        )
    lines.require_sizes(1, 1, "one node's weight", first_row=1 + edge_count)
    firsts, is_pin = lines.starts[1 : 1 + edge_count], np.zeros(len(lines.values), np.bool_)
    is_pin[lines.starts[1] : lines.starts[1 + edge_count]] = True
    weights = np.ones(edge_count)
    if has_edge_weights:
        is_pin[firsts] = False
    if has_edge_weights and request.weight is not None:
        weights = lines.values[firsts]
        lines.require(weights >= 0, "is a negative weight", firsts)
    pins = (lines.ids(np.flatnonzero(is_pin), node_count) - 1).astype(np.uint32)
    starts = starts_of(lines.sizes[1 : 1 + edge_count] - has_edge_weights)
    node_weights = lines.values[lines.starts[1 + edge_count] :].tolist()
    attributes = Attributes(nodes={v: {"weight": weight} for v, weight in enumerate(node_weights)})
    nodes = _labels(file.text, node_count)
    return Incidence(nodes, range(edge_count), starts, pins, weights, attributes)


def _header(lines: NumberLines, text: str) -> tuple[int, int, int]:
    if len(lines) == 0 or not 2 <= lines.sizes[0] <= 3:
        raise FileFault(
            "hMETIS begins with the numbers of hyperedges and of nodes, and perhaps a mode. If it "
            "is only a list of hyperedges, pass format='edges'"
        )
    edge_count, node_count, *modes = map(int, lines.ids(np.arange(lines.sizes[0]), None, 0))
    mode = modes[0] if modes else 0
    check_claim(node_count, "nodes", text)
    if mode not in (0, 1, 10, 11):
        raise FileFault(
            f"{lines.shown(0)} has the mode {mode}, and hMETIS has only 0, 1, 10 and 11. If it is "
            "only a list of hyperedges, pass format='edges'"
        )
    return edge_count, node_count, mode


def _labels(text: str, count: int) -> tuple[Hashable, ...]:
    if "% label of " not in text:
        return tuple(range(1, count + 1))
    found = _LABEL.findall(text)
    with suppress(ValueError, RecursionError):
        labels = tuple(json.loads(f"[{','.join(label for _, label in found)}]"))
        is_ordered = [number for number, _ in found] == list(map(str, range(1, count + 1)))
        if (
            is_ordered
            and set(map(type, labels)) <= {int, str}
            and len(set(labels)) == len(labels) == count
        ):
            return labels
    raise FileFault(
        "its comments do not give each node one label; correct them, or remove them all"
    )


def write(incidence: Incidence, suffix: str) -> str:
    """The file of a hypergraph whose weights are whole."""
    holding.refuse_empty_hyperedges(incidence)
    nodes, weights = incidence.nodes, incidence.weights
    if len(faulty := np.flatnonzero(weights != weights.round())):
        raise ValueError(
            f"hMETIS cannot hold the weight {weights[faulty[0]]} of "
            f"{incidence.edge_ids[faulty[0]]!r}, which is not whole; scale the weights, or pass "
            "weight=None to drop them"
        )
    numbers = range(1, len(nodes) + 1)
    is_numbered = all(map(is_integer, nodes)) and set(nodes) == set(numbers)
    lines = holding.member_lines(
        incidence, list(map(str, nodes if is_numbered else numbers)), " ", "hMETIS"
    )
    is_weighted = bool((weights != 1).any())
    if is_weighted:
        lines = [
            f"{weight:.0f} {line}" for weight, line in zip(weights.tolist(), lines, strict=True)
        ]
    labels = (
        []
        if is_numbered
        else [f"% label of {i}: {json_id(v, 'node', 'hMETIS')}" for i, v in enumerate(nodes, 1)]
    )
    return "\n".join([f"{len(lines)} {len(nodes)}{' 1' * is_weighted}", *labels, *lines, ""])
