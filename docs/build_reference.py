"""Builds reference.md from the docstrings: python docs/build_reference.py."""

import inspect
import re
import textwrap
from pathlib import Path

import nx_hypermod as hm

PAGE = Path(__file__).with_name("reference.md")
TOPICS = {
    "Start here": "find_ Communities",
    "Through time": "temporal_ Timeline",
    "Hypergraphs and files": "Hypergraph read write from_ to_",
    "Modularity": "hyper absorb_",
    "Blockmodels": "blockmodel_communities fit_ Blockmodel",
    "Is it real?": "community_evidence significance shuffled_",
    "Projections": "clique_ kumar_",
    "Both sides": "bipartite_",
    "Around a node": "local_ flow_ is_flow",
    "k-partite data": "kpartite_ description_",
    "What was found": "summarize compare_ consensus_ overlapping_",
    "Pictures": "draw_",
    "Generators": "chung_ planted_ line_ blockmodel_hypergraph",
    "Warnings": "NoStruct Singleton StrictRule UnusedWeights Misreading MissingWeights Cleaning "
    "Disagreement Direction",
}


def signature(name: str, thing: object) -> str:
    """As it is called, without annotations."""
    full = inspect.signature(thing)
    bare = [p.replace(annotation=p.empty) for p in full.parameters.values() if p.name != "self"]
    text = name + str(inspect.Signature(bare))
    return textwrap.fill(text, 96, subsequent_indent=" " * 4, break_long_words=False)


def prose(text: str) -> str:
    """reStructuredText's literals, as Markdown's."""
    return text.replace("``", "`").replace("::\n", ":\n")


def section(title: str, body: str) -> str:
    if title == "Examples":
        return f"```python\n{body}\n```"
    if title in ("Parameters", "Returns", "Warns", "Raises"):
        items = re.findall(r"^(\S.*)((?:\n(?: .*|$))*)", body, re.MULTILINE)
        body = "\n".join(item(head, text) for head, text in items)
    return f"**{title}**\n\n{prose(body)}"


def item(head: str, text: str) -> str:
    name, colon, kind = head.partition(" : ")
    label = f"`{name}` ({kind})" if colon else head
    details = textwrap.indent(textwrap.dedent(text).strip(), "  ").lstrip()
    return f"- {label}: {details}" if details else f"- {label}"


def entry(name: str) -> str:
    thing = getattr(hm, name)
    summary, *rest = re.split(r"\n\n(\w+)\n-{3,}\n", inspect.getdoc(thing))
    is_warning = inspect.isclass(thing) and issubclass(thing, Warning)
    is_result = thing in (hm.Communities, hm.Timeline)  # which no user calls
    call = [] if is_warning or is_result else [f"```python\n{signature(name, thing)}\n```"]
    blocks = [f"### {name}", *call, prose(summary), *map(section, rest[::2], rest[1::2])]
    if inspect.isclass(thing) and not is_warning:
        members = [
            (key, member)
            for key, member in vars(thing).items()
            if key[0] != "_" and not hasattr(list, key)
        ]
        blocks += ["**Members**", "\n".join(member_line(*pair) for pair in members)]
    return "\n\n".join(blocks)


def member_line(name: str, member: object) -> str:
    shown = signature(name, member) if callable(member) else name
    return f"- `{shown}`: {prose(' '.join(inspect.getdoc(member).split()))}"


def page() -> str:
    topics = {
        topic: [name for start in starts.split() for name in hm.__all__ if name.startswith(start)]
        for topic, starts in TOPICS.items()
    }
    index = (
        f"- **{topic}:** " + ", ".join(f"[{name}](#{name.lower()})" for name in names)
        for topic, names in topics.items()
    )
    blocks = [
        "# API reference",
        "`python docs/build_reference.py` builds this page from the docstrings. The examples\n"
        "assume `import networkx as nx` and `import nx_hypermod as hm`.",
        "\n".join(index),
    ]
    for topic, names in topics.items():
        blocks += [f"## {topic}", *map(entry, names)]
    return "\n\n".join(blocks) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
