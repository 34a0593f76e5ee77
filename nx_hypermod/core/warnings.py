"""The kinds of warning, and giving one."""

import sys
import warnings
from pathlib import Path


class NoStructureWarning(UserWarning):
    """No partition that `blockmodel_communities` found is better than chance.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings(action="ignore", category=hm.NoStructureWarning):
    ...     hm.blockmodel_communities([[1, 2], [2, 3], [1, 3]])
    [{1, 2, 3}]
    """


class StrictRuleWarning(UserWarning):
    """The strict rule of `hyper_louvain` does not suit the data, whose hyperedges are seldom whole.

    Examples
    --------
    >>> import warnings
    >>> H, _ = hm.planted_hypergraph(200, 300, sizes=[12], p_in=0, seed=0)
    >>> with warnings.catch_warnings(action="ignore", category=hm.StrictRuleWarning):
    ...     communities = hm.hyper_louvain(H, seed=0)
    """


class UnusedWeightsWarning(UserWarning):
    """The data has weights that the call does not use.

    Examples
    --------
    >>> import warnings
    >>> H = hm.from_incidence([[4.5], [0.5]])
    >>> with warnings.catch_warnings(action="ignore", category=hm.UnusedWeightsWarning):
    ...     hm.hyperedge_cut(H, [{0}, {1}])
    1.0
    """


def warn_caller(message: str, category: type[UserWarning] = UserWarning) -> None:
    """Warn at the line of the user's code that called this package."""
    package, frame, depth = Path(__file__).parents[1], sys._getframe(), 1
    while frame.f_back is not None and Path(frame.f_code.co_filename).is_relative_to(package):
        frame, depth = frame.f_back, depth + 1
    warnings.warn(message, category, stacklevel=depth)
