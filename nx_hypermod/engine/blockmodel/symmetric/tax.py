"""The expected weight of all edges, ``sum_p rate(p) F(p)``, with a node in each group in turn.

The sum is linear in the F of `splits`. One pass forward gives F over the groups before each
group, and one pass back gives what each split is worth once the groups after it are added. Between
them stands the group alone, so its volume can be changed without subtracting anything.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ...jit import helper
from .splits import SplitTable, Steps


class Tax(NamedTuple):
    """The rates, and scratch space."""

    steps: Steps
    ways: Floats  # of each step
    rates: Floats  # by split: W_d / W times its multiple of chance
    forward: Floats  # by group and split
    backward: Floats  # by split
    powers: Floats  # of one volume


def new_tax(table: SplitTable, rates: Floats, group_count: int) -> Tax:
    """The tax on partitions into at most this many groups."""
    forward = np.zeros((group_count + 1, len(rates)))
    forward[0, 0] = 1.0
    ways, powers = np.exp(table.steps.log_ways), np.empty(table.sizes[-1] + 1)
    return Tax(table.steps, ways, rates, forward, np.empty_like(rates), powers)


@helper
def taxes_with_node(tax: Tax, volumes: Floats, extra: float, wanted: Floats) -> None:
    """Wherever ``wanted`` is finite, subtract the tax with ``extra`` volume added to that group."""
    for group in range(len(volumes) - 1):
        _step_forward(tax, group, volumes[group])
    for split in range(len(tax.rates)):
        tax.backward[split] = tax.rates[split]
    for group in range(len(volumes) - 1, -1, -1):
        if wanted[group] > -np.inf:
            wanted[group] -= _total(tax, group, volumes[group] + extra)
        if volumes[group] > 0:
            _step_back(tax, volumes[group])


@helper
def _fill_powers(powers: Floats, volume: float) -> None:
    powers[0] = 1.0
    for exponent in range(1, len(powers)):
        powers[exponent] = powers[exponent - 1] * volume


@helper
def _step_forward(tax: Tax, group: int, volume: float) -> None:
    before, after, steps = tax.forward[group], tax.forward[group + 1], tax.steps
    for split in range(len(before)):
        after[split] = before[split]
    if volume > 0:
        _fill_powers(tax.powers, volume)
        for i in range(len(tax.ways)):
            factor = tax.ways[i] * tax.powers[steps.parts[i]]
            after[steps.targets[i]] += factor * before[steps.sources[i]]


@helper
def _step_back(tax: Tax, volume: float) -> None:
    """In place: targets ascend, so each is read before a larger split adds to it."""
    _fill_powers(tax.powers, volume)
    for i in range(len(tax.ways)):
        factor = tax.ways[i] * tax.powers[tax.steps.parts[i]]
        tax.backward[tax.steps.sources[i]] += factor * tax.backward[tax.steps.targets[i]]


@helper
def _total(tax: Tax, group: int, volume: float) -> float:
    before, steps = tax.forward[group], tax.steps
    _fill_powers(tax.powers, volume)
    total = 0.0
    for split in range(len(before)):
        total += before[split] * tax.backward[split]
    for i in range(len(tax.ways)):
        factor = tax.ways[i] * tax.powers[steps.parts[i]]
        total += factor * before[steps.sources[i]] * tax.backward[steps.targets[i]]
    return total
