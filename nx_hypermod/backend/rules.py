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
    if rule is not CONFIGURED:
        return rule
    configured = nx.config.backends.hypermod.rule
    try:
        if not is_auto(configured):
            checked_rule(configured)
    except (TypeError, ValueError) as error:
        raise type(error)(f"nx.config.backends.hypermod.{error}; or it may be 'auto'") from None
    return configured


def is_auto(rule: Any) -> bool:
    """Whether it asks for the search of `find_communities`."""
    return isinstance(rule, str) and rule == AUTO
