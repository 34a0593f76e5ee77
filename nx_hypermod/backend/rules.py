"""Which rule a call through NetworkX runs under."""

from typing import Any

import networkx as nx

from ..models.rules import Rule, checked_rule

AUTO = "auto"


class _Configured(str):
    """A default that reads as "strict", and that a caller's own "strict" can be told from."""


CONFIGURED = _Configured("strict")


def chosen_rule(rule: Rule) -> Rule:
    """The caller's rule, or else that of ``nx.config.backends.hypermod.rule``."""
    where = "nx.config.backends.hypermod." * (rule is CONFIGURED)
    chosen = nx.config.backends.hypermod.rule if rule is CONFIGURED else rule
    try:
        if not is_auto(chosen):
            checked_rule(chosen)
    except (TypeError, ValueError) as error:
        raise type(error)(f"{where}{error}; a search also takes 'auto'") from None
    return chosen


def is_auto(rule: Any) -> bool:
    """Whether it asks for the search of `find_communities`."""
    return isinstance(rule, str) and rule == AUTO
