"""What a fitted blockmodel remembers of its data, and the tables that print it."""

import math
from dataclasses import dataclass

from ...wording import Row
from .affinities import CUT, WHOLE, Class


@dataclass(frozen=True)
class FitRecord:
    """What a fitted model remembers of its data."""

    log_likelihood: float
    group_count: int
    # log(W_d / vol**d): the affinity of each size if groups mean nothing
    log_nulls: dict[int, float]
    counts: dict[int, float]  # of the hyperedges of each size, as the fit counted weights
    observed: dict[Class, float]  # weight
    log_expected: dict[Class, float]  # by chance


def size_rows(
    beta: dict[int, float], log_gamma: dict[int, float] | None, fit: FitRecord | None
) -> list[Row]:
    """A header, and a row for each size of an all-or-nothing model."""
    columns: dict[str, list[object]] = {"size": list(beta)}
    if fit is not None:
        whole = [fit.observed.get((d, WHOLE), 0.0) for d in beta]
        totals = [x + fit.observed.get((d, CUT), 0.0) for d, x in zip(beta, whole, strict=True)]
        columns["weight"] = [_amount(total) for total in totals]
        columns["whole"] = [_amount(x) for x in whole]
        columns["by chance"] = [_from_log(fit.log_expected[d, WHOLE]) for d in beta]
    columns["beta"] = [f"{value:.3f}" for value in beta.values()]
    if log_gamma is not None:
        columns["gamma"] = [_from_log(log) for log in log_gamma.values()]
    return [list(columns), *zip(*columns.values(), strict=True)]


def class_rows(fit: FitRecord) -> list[Row]:
    """A header, and a row for each class that holds a hyperedge."""
    rows: list[Row] = [["size", "class", "weight", "by chance", "ratio"]]
    for split_class, weight in fit.observed.items():
        if weight > 0:
            expected = fit.log_expected[split_class]
            ratio = math.log(weight) - expected
            rows.append([*split_class, _amount(weight), _from_log(expected), _from_log(ratio)])
    return rows


def _amount(number: float) -> str:
    return f"{number:,.0f}" if 1000 <= number < 1e12 else f"{number:.4g}"


def _from_log(log: float) -> str:
    """A number that may be beyond a float's range."""
    if abs(log) < 700:
        return _amount(math.exp(log))
    exponent, rest = divmod(log / math.log(10), 1)
    return f"{10**rest:.4g}e{exponent:+.0f}"
