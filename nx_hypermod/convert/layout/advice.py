"""Trying each likely reading, and offering those that work."""

import re
import reprlib
from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from ...core.incidence import Incidence
from ...core.warnings import (
    MisreadingWarning,
    UnusedWeightsWarning,
    held_warnings,
    hold_warning,
    warn_caller,
    warn_of_misreading,
)
from ...parsing.misreading import Cures, signs_of
from ...wording import counted
from ..files.storage.source import FileFault

Arguments = dict[str, Any]

_MOST_OFFERED, _MOST_REPAIRS, _FEWEST_GROUPS = 4, 3, 5
_SHOWN_MEMBERS = 3
_SHORT = reprlib.Repr()
_SHORT.maxstring = 40


class Reading(NamedTuple):
    """What the data may be, as it would follow "If", and the arguments that would read it so."""

    story: str
    arguments: Arguments


class Doubt(FileFault):
    """A sign of a misreading. A clear one is raised, and a faint one is held as a warning.

    ``first`` are the readings that the sign suggests, and ``last`` those that would leave things as
    they are. If it ``is_local``, the layout is not in doubt, and ``first`` only repair the reading.
    ``otherwise`` is said if no reading works.
    """

    def __init__(
        self,
        sign: str,
        first: Sequence[Reading] = (),
        last: Sequence[Reading] = (),
        is_local: bool = False,
        otherwise: str = "",
    ) -> None:
        super().__init__(sign)
        self.first, self.last, self.is_local, self.otherwise = first, last, is_local, otherwise

    def untried(self) -> str:
        """With the readings that it suggests, for a caller that has no means to try them."""
        offers = (f"If {story}, pass {_listed(arguments)}" for story, arguments in self.first)
        return ". ".join([str(self), *offers])


class Trials(NamedTuple):
    """The means to try readings on one source."""

    read: Callable[[Arguments], Incidence]  # a sample, with these arguments over the caller's own
    likely: Iterable[Sequence[Reading]]  # each as several variants, of which the best is offered
    is_whole: bool  # whether the sample is all of it


class _Outcome(NamedTuple):
    reading: Reading
    incidence: Incidence
    flaws: int  # what makes it less likely, though it works
    is_sparse: bool  # whether nearly all its hyperedges have one node


def read_or_advise(read: Callable[[], Incidence], trials: Callable[[], Trials]) -> Incidence:
    """Read, and give any doubt the advice that its trials bear out."""
    try:
        with held_warnings() as held:
            incidence = read()
    except Doubt as doubt:
        raise FileFault(_advice(doubt, trials())) from None
    doubts = [warning for warning in held if isinstance(warning, Doubt)]
    for warning in held:
        if isinstance(warning, UserWarning):
            warn_caller(str(warning), type(warning))
        elif warning is doubts[0]:  # any others follow from it
            warn_of_misreading(_advice(doubts[0], trials()))
    return incidence


def doubt_structure(incidence: Incidence, cures: Cures, by_kind: dict[str, list[Reading]]) -> None:
    """Hold the first sign that a result shows. In ``by_kind``, "{}" stands for its separator."""
    if (sign := next(signs_of(incidence, cures), None)) is not None:
        first = [
            Reading(story, {k: sign.separator if x == "{}" else x for k, x in arguments.items()})
            for story, arguments in by_kind.get(sign.kind, ())
        ]
        kind = _Lone if sign.kind == "lone" else Doubt
        hold_warning(kind(sign.text, first, (), sign.kind in ("pieces", "gaps"), sign.cure))


def gap_doubt(sign: str, what: str = "such rows") -> Doubt:
    """For a gap that ``missing="skip"`` would pass over."""
    skipping = Reading(f"{what} can be left out", {"missing": "skip"})
    return Doubt(
        sign, [skipping], is_local=True, otherwise="Fill in the missing values, or drop them"
    )


class _Lone(Doubt):
    """Hyperedges of one node, which sparse data has even when it is read rightly."""


def _advice(doubt: Doubt, trials: Trials) -> str:
    likely = [*([own] for own in doubt.first), *(() if doubt.is_local else trials.likely)]
    outcomes = sorted(filter(None, (_best(x, trials) for x in likely)), key=lambda x: x.flaws)
    distinct: dict[tuple[Any, ...], _Outcome] = {}
    for outcome in outcomes:
        if not (outcome.is_sparse and isinstance(doubt, _Lone)):  # that would cure nothing
            distinct.setdefault((outcome.incidence.nodes, len(outcome.incidence.edge_ids)), outcome)
    offered = list(islice(distinct.values(), _MOST_OFFERED))
    offered = [outcome for outcome in offered if len(outcome.incidence.nodes) > 1] or offered
    offered += filter(None, (_tried(own, trials, 0) for own in doubt.last))
    sentences = [_offer(outcome, trials.is_whole) for outcome in offered]
    if not outcomes and not doubt.is_local:
        sentences.insert(0, _obstacle(likely[len(doubt.first) :], trials))
    return ". ".join(filter(None, [str(doubt), *sentences, doubt.otherwise * (not offered)]))


def _obstacle(likely: Sequence[Sequence[Reading]], trials: Trials) -> str:
    """Why the likeliest reading fails: its fault, without the cure that nobody has tried."""
    for reading in [variants[0] for variants in likely if variants][:1]:
        try:
            with held_warnings():
                trials.read(reading.arguments)
        except FileFault as fault:
            cause = re.split(r"; |\. [A-Z]", str(fault))[0]
            return f"Read with {_listed(reading.arguments)}, {cause}"
        except (ValueError, TypeError, OverflowError):  # it does not go with the caller's arguments
            break
    return ""


def _best(variants: Sequence[Reading], trials: Trials) -> _Outcome | None:
    best = None
    for outcome in filter(None, (_tried(own, trials, _MOST_REPAIRS) for own in variants)):
        if outcome.flaws == 0:
            return outcome
        best = best if best is not None and best.flaws <= outcome.flaws else outcome
    return best


def _tried(reading: Reading, trials: Trials, repairs: int) -> _Outcome | None:
    """None unless it gives a hypergraph with no sign of a misreading, perhaps once repaired."""
    try:
        with held_warnings() as held:
            incidence = trials.read(reading.arguments)
    except Doubt as doubt:
        return _repaired(reading, doubt, trials, repairs)
    except (ValueError, TypeError, OverflowError):
        return None
    is_sparse = not trials.is_whole or np.count_nonzero(incidence.sizes > 1) >= _FEWEST_GROUPS
    lone = [warning for warning in held if isinstance(warning, _Lone) and is_sparse]
    for warning in held:
        if isinstance(warning, Doubt) and warning not in lone:
            return _repaired(reading, warning, trials, repairs)
    if not len(incidence.pins) or any(isinstance(x, UnusedWeightsWarning) for x in held):
        return None
    joins_nothing = len(incidence.pins) == len(incidence.nodes) or len(incidence.edge_ids) == 1
    is_doubted = bool(lone) or any(isinstance(x, MisreadingWarning) for x in held)
    return _Outcome(reading, incidence, joins_nothing + is_doubted, bool(lone))


def _repaired(reading: Reading, doubt: Doubt, trials: Trials, repairs: int) -> _Outcome | None:
    """Repeats may be real, but they are also what the wrong columns give."""
    repair = doubt.first[0].arguments if doubt.first and repairs else {}
    is_merging = "repeats" in repair and (
        "node" in reading.arguments or "missing" in reading.arguments
    )
    if not repair or not (doubt.is_local or is_merging) or repair.keys() & reading.arguments.keys():
        return None
    outcome = _tried(reading._replace(arguments=reading.arguments | repair), trials, repairs - 1)
    return outcome and outcome._replace(flaws=outcome.flaws + is_merging)


def _offer(outcome: _Outcome, is_whole: bool) -> str:
    """The arguments end the sentence, so that they can be copied."""
    (story, arguments), incidence = outcome[:2]
    edge = int(np.argmax(incidence.sizes > 1))
    pins = incidence.pins[incidence.starts[edge] : incidence.starts[edge + 1]][:1000].tolist()
    members = [_SHORT.repr(incidence.nodes[pin]) for pin in dict.fromkeys(pins)]
    shown = ", ".join(members[:_SHOWN_MEMBERS] + ["..."] * (len(members) > _SHOWN_MEMBERS))
    sizes = counted(len(incidence.nodes), "node"), counted(len(incidence.edge_ids), "hyperedge")
    return (
        f"If {story} ({'that gives' if is_whole else 'its first rows give'} {' in '.join(sizes)}, "
        f"such as {{{shown}}}), pass {_listed(arguments)}"
    )


def _listed(arguments: Arguments) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in arguments.items())
