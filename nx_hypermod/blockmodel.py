"""The Blockmodel type."""

import math
import sys
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from .core.arguments import finite, non_negative, whole_number
from .core.labels import listed
from .engine.arrays import Floats
from .models.blockmodel.affinities import CUT, WHOLE, Affinity, Class, Split, class_of
from .models.blockmodel.likelihood import log_logarithmic_mean
from .models.blockmodel.record import FitRecord, class_rows, size_rows
from .wording import counted, text_table

__all__ = ["Blockmodel"]

# Pickles outlive releases. A new layout takes a new number, and __setstate__ keeps the old ones.
_PICKLE_FORMAT = 1
_LARGEST_LOG = math.log(sys.float_info.max)


class Blockmodel:
    """The parameters of a degree-corrected hypergraph blockmodel (Chodrow, Veldt and Benson 2021).

    The members of a hyperedge fall into groups with counts p, largest first: its split. Hyperedges
    appear at the rate ``omega(p)`` times the product of their members' degrees. `fit_blockmodel`
    estimates a model, and ``print(model)`` summarises one. To write one, give `beta` or `omega`.

    Written rates are used as they stand, so they must suit the data's total degree: rates that are
    too high leave every node alone, or are an error. A model must cover every size that it meets.

    Parameters
    ----------
    beta : ``{size: number}``
        An all-or-nothing model: ``log(omega(whole) / omega(cut))`` for each size. A negative
        value says that hyperedges of that size avoid lying inside a group; 0 ignores the size.
    gamma : ``{size: number}``, optional
        ``(omega(whole) - omega(cut)) / beta``, which sets the resolution. By default it is
        strict modularity's on whatever data the model meets: ``W_d / vol**d``.
    log_gamma : ``{size: number}``, optional
        In place of `gamma`, which underflows for large hyperedges.
    omega : function
        Any symmetric model. It takes a split, such as ``(3, 1, 1)``, and returns its rate.

    Examples
    --------
    >>> model = hm.Blockmodel(beta={2: 1.0, 3: 2.5}, gamma={2: 1e-2, 3: 1e-3})
    >>> round(model.log_omega((3,)) - model.log_omega((2, 1)), 6)
    2.5
    >>> hm.Blockmodel(omega=lambda p: 0.1 ** len(p)).omega([1, 2, 1]) < 0.002
    True
    """

    __slots__ = ("_affinity", "_fit", "_logs", "_omega", "_relative", "_weighting")
    _affinity: Affinity
    _weighting: str
    _logs: dict[Class, float]  # of omega; or, if _relative, of its multiple of chance
    _relative: bool
    _omega: Callable[[Split], float] | None  # in place of _logs
    _fit: FitRecord | None

    def __init__(
        self,
        beta: Mapping[int, float] | None = None,
        gamma: Mapping[int, float] | None = None,
        *,
        log_gamma: Mapping[int, float] | None = None,
        omega: Callable[[Split], float] | None = None,
    ) -> None:
        self._weighting, self._omega, self._fit = "degree", omega, None
        if omega is None and beta is not None:
            self._affinity, self._relative = "all_or_nothing", gamma is None and log_gamma is None
            self._logs = _all_or_nothing_logs(beta, gamma, log_gamma)
        elif callable(omega) and beta is None and gamma is None and log_gamma is None:
            self._affinity, self._relative, self._logs = tuple, False, {}  # each split is a class
        else:
            raise TypeError(
                "give either beta={size: number}, with or without gamma, "
                "or omega=, a function from a split to its rate"
            )

    @classmethod
    def _fitted(
        cls, affinity: Affinity, weighting: str, log_ratios: dict[Class, float], fit: FitRecord
    ) -> "Blockmodel":
        model = cls.__new__(cls)
        model._affinity, model._weighting, model._fit = affinity, weighting, fit
        model._logs, model._relative, model._omega = log_ratios, True, None
        return model

    @property
    def affinity(self) -> Affinity | None:
        """The affinity's name or function; None for a model written from `omega`."""
        return self._affinity if self._omega is None else None

    @property
    def log_likelihood(self) -> float | None:
        """``sum_p [cut_p log omega(p) - vol_p omega(p)]`` on the data that it was fitted to.

        Terms that depend on neither the partition nor the model are left out. It is None for a
        model written by hand.
        """
        return None if self._fit is None else self._fit.log_likelihood

    @property
    def parameters(self) -> dict[int, dict[Hashable, float]] | None:
        """``{size: {class: omega}}``; None for a model written from `omega` or `beta` alone."""
        if self._omega is not None or not self._has_scale():
            return None
        parameters: dict[int, dict[Hashable, float]] = {}
        for size, key in self._logs:
            parameters.setdefault(size, {})[key] = _exp(self._log_rate((size, key)))
        return parameters

    @property
    def beta(self) -> dict[int, float] | None:
        """For each size, ``log(omega(whole) / omega(cut))``; None for the other affinities."""
        if self._affinity not in ("all_or_nothing", "clique"):
            return None
        return {d: self._log((d, WHOLE)) - self._log((d, CUT)) for d in self._sizes()}

    @property
    def log_gamma(self) -> dict[int, float] | None:
        """The log of `gamma`, which holds its value at any size."""
        if self.beta is None or not self._has_scale():
            return None
        sizes = self._sizes()
        whole, cut = (np.array([self._log_rate((d, key)) for d in sizes]) for key in (WHOLE, CUT))
        return dict(zip(sizes, log_logarithmic_mean(whole, cut).tolist(), strict=True))

    @property
    def gamma(self) -> dict[int, float] | None:
        """For each size, ``(omega(whole) - omega(cut)) / beta``; None where it does not apply."""
        logs = self.log_gamma
        return None if logs is None else {size: _exp(log) for size, log in logs.items()}

    def omega(self, split: Iterable[int]) -> float:
        """The rate of a split, given as its counts in any order. It underflows for large sizes."""
        return _exp(self.log_omega(split))

    def log_omega(self, split: Iterable[int]) -> float:
        """The log of `omega`. A class that the fit could not produce has the rate of chance."""
        counts = [whole_number("split", count) for count in listed(split, "split")]
        self._check_sizes([sum(counts)])
        if not self._has_scale():
            raise ValueError("a model without gamma takes its scale from data, so it has no omega")
        return self._log_rate(class_of(self._affinity, tuple(sorted(counts, reverse=True))))

    def _sizes(self) -> list[int]:
        return sorted({size for size, _ in self._logs})

    def _has_scale(self) -> bool:
        return self._fit is not None or not self._relative

    def _log(self, split_class: Class) -> float:
        if self._omega is None:
            return self._logs.get(split_class, 0.0)
        split: Any = split_class[1]
        rate = non_negative(f"omega({split})", self._omega(split))
        return math.log(rate) if rate else -math.inf

    def _log_rate(self, split_class: Class) -> float:
        return self._log(split_class) + (self._fit.log_nulls[split_class[0]] if self._fit else 0.0)

    def _log_ratios(self, classes: Sequence[Class], log_nulls: Mapping[int, float]) -> Floats:
        """Each class's rate as a multiple of chance, on data with these `FitRecord.log_nulls`."""
        logs = np.array([self._log(split_class) for split_class in classes])
        return logs if self._relative else logs - [log_nulls[size] for size, _ in classes]

    def _check_sizes(self, sizes: Iterable[int]) -> None:
        known = set(self._sizes())
        for size in sizes:
            if size < 2 or (size not in known and self._omega is None):
                advice = "" if self.beta is None else " In Blockmodel(beta=...), 0 ignores a size."
                raise ValueError(
                    f"the model says nothing of hyperedges of size {size}.{advice * (size > 1)}"
                )

    def __repr__(self) -> str:
        return f"<{self._title()}>"

    def __str__(self) -> str:
        lines = [self._title()]
        if self._fit is not None:
            lines.append(f"log-likelihood {self._fit.log_likelihood:,.2f}")
        if (beta := self.beta) is not None:
            lines += text_table(size_rows(beta, self.log_gamma, self._fit))
        elif self._fit is not None:
            lines += text_table(class_rows(self._fit))
        return "\n".join(lines)

    def _title(self) -> str:
        name = getattr(self._omega or self._affinity, "__name__", self._affinity)
        if self._fit is None:
            return f"Blockmodel written from {'beta' if self._omega is None else name}"
        if name == "clique":
            name = f"clique ({self._weighting})"
        groups = counted(self._fit.group_count, "group")
        return f"Blockmodel with the {name} affinity, fitted to {groups}"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Blockmodel) and self.__getstate__() == other.__getstate__()

    def __getstate__(self) -> dict[str, Any]:
        state = {name[1:]: getattr(self, name) for name in self.__slots__}
        return {"format": _PICKLE_FORMAT, **state, "fit": self._fit and vars(self._fit)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] != _PICKLE_FORMAT:
            raise ValueError(
                f"this Blockmodel was pickled in format {state['format']}, by a later release; "
                "upgrade nx-hypermod to read it"
            )
        for name in self.__slots__:
            setattr(self, name, state[name[1:]])
        self._fit = state["fit"] and FitRecord(**state["fit"])


def checked_model(model: Any) -> Blockmodel:
    """A ``model`` argument."""
    if not isinstance(model, Blockmodel):
        raise TypeError(
            f"model must be a Blockmodel, from fit_blockmodel or written by hand, not {model!r}"
        )
    return model


def _exp(log: float) -> float:
    return math.exp(min(log, _LARGEST_LOG))


def _all_or_nothing_logs(beta: Any, gamma: Any, log_gamma: Any) -> dict[Class, float]:
    """``omega(cut) = gamma beta / (exp(beta) - 1)``; ``omega(whole)`` is exp(beta) times that."""
    betas = _by_size("beta", beta)
    if gamma is not None and log_gamma is not None:
        raise TypeError("give gamma or log_gamma, not both")
    logs = dict.fromkeys(betas, 0.0) if log_gamma is None else _by_size("log_gamma", log_gamma)
    if gamma is not None:
        logs = {size: _log_of_gamma(size, x) for size, x in _by_size("gamma", gamma).items()}
    if unmatched := betas.keys() ^ logs.keys():
        raise ValueError(f"only one of beta and gamma has the size {min(unmatched)}")
    rates: dict[Class, float] = {}
    for size, value in sorted(betas.items()):
        cut = logs[size] - float(log_logarithmic_mean(np.array(value), np.array(0.0)))
        rates[size, WHOLE], rates[size, CUT] = cut + value, cut
    return rates


def _by_size(name: str, values: Any) -> dict[int, float]:
    if not hasattr(values, "items"):
        raise TypeError(
            f"{name} must map each size to a number, as in {{2: 1.0, 3: 0.5}}"
            + "; pass a function as omega=" * callable(values)
        )
    return {
        whole_number(f"a size in the {name}", size, least=2): finite(f"{name}[{size}]", value)
        for size, value in values.items()
    }


def _log_of_gamma(size: int, gamma: float) -> float:
    if gamma <= 0:
        raise ValueError(
            f"gamma[{size}] must be positive, not {gamma}; if it has underflowed, give log_gamma"
        )
    return math.log(gamma)
