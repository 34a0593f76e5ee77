"""The data of the page for a timeline."""

from collections.abc import Hashable, Sequence

import numpy as np

from ...wording import counted, shown_title
from ..history import History
from .frame import Heading, name_columns, page_of, text_of

_LEADING = 5


def timeline_page(
    history: History, names: Sequence[Hashable], titles: list[str], heading: Heading
) -> str:
    """A *stay* is a run of steps that one node spends in one community."""
    flows, nouns = history.flows(), history.nouns
    firsts = np.flatnonzero(~flows.follows | (np.diff(flows.ids, prepend=-1) != 0))
    steps = {history.times[time]: step for step, time in enumerate(flows.times.tolist())}
    data = {
        "times": list(map(text_of, steps)),
        "nodes": name_columns(names, history.nodes),
        "stays": {
            "count": np.bincount(flows.nodes[firsts], minlength=len(history.nodes)).tolist(),
            "first": flows.steps[firsts].tolist(),
            "length": np.diff(firsts, append=len(flows.ids)).tolist(),
            "community": flows.ids[firsts].tolist(),
        },
        "titles": [shown_title(title, nouns.node) for title in titles],
        "leading": history.leading(_LEADING),
        "lanes": flows.lanes(),
        "events": [row | {"time": steps[row["time"]]} for row in history.events],
    }
    empty = len(history.times) - len(steps)
    size = (
        f"{counted(len(np.unique(flows.nodes)), nouns.node)} at {counted(len(steps), 'time')}"
        + f" (and {empty:,} empty, which are not shown)" * bool(empty)
        + f", in {counted(flows.count, 'community')}, with {counted(len(history.events), 'event')}"
    )
    return page_of(("alluvial", "timeline"), heading, size, history.evidence, nouns, data)
