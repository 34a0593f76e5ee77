"""The public interface as data. At a release: python -m tests.interface > tests/interface.json."""

import inspect
import json

import nx_hypermod as hm
from nx_hypermod import backend
from nx_hypermod.cli.flags import parser

PROTOCOLS = {"__len__", "__iter__", "__contains__", "__eq__", "__getitem__", "__call__"}


def parameters(function):
    """Each parameter as Python writes it, with * before one that is keyword-only."""
    return [
        "*" * (p.kind is p.KEYWORD_ONLY) + str(p.replace(annotation=p.empty))
        if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
        else f"...{p.kind.name}"
        for p in inspect.signature(function).parameters.values()
    ]


def calls():
    things = {name: getattr(hm, name) for name in hm.__all__}
    things |= {f"backend.{name}": getattr(backend, name) for name in backend.__all__}
    classes = {name: thing for name, thing in things.items() if inspect.isclass(thing)}
    things = {name: thing for name, thing in things.items() if not is_warning(thing)}
    for owner, kind in (classes | {"Hypergraph.degree": type(hm.Hypergraph([]).degree)}).items():
        things.setdefault(owner, None)
        members = ((n, m) for n, m in vars(kind).items() if n[0] != "_" or n in PROTOCOLS)
        things |= {f"{owner}.{name}": member for name, member in members}
    return {name: parameters(thing) if callable(thing) else [] for name, thing in things.items()}


def is_warning(thing):
    return inspect.isclass(thing) and issubclass(thing, Warning)


def flags():
    return {
        flag: {
            "values": action.nargs,
            "default": action.default,
            "required": action.required,
            "choices": action.choices and list(action.choices),
        }
        for action in parser()._actions
        for flag in action.option_strings or [action.dest]
    }


def as_json(table):
    """An entry a line, so that a release's additions read well in a diff."""
    rows = (f"  {json.dumps(name)}: {json.dumps(table[name])}" for name in sorted(table))
    return "{\n" + ",\n".join(rows) + "\n}"


if __name__ == "__main__":
    print(f'{{"calls": {as_json(calls())}, "flags": {as_json(flags())}}}')
