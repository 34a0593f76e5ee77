"""A short table, as a terminal and as Jupyter show it."""

import html
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..wording import text_table


class ShownTable(NamedTuple):
    """The first of the rows is the header."""

    heading: str
    rows: list[list[str]]
    text_columns: int  # so many last ones are aligned to the left
    ending: str  # what is left out

    def text(self) -> str:
        """A name cannot steer the terminal."""
        lines = [self.heading, *text_table(self.rows, self.text_columns), self.ending]
        text = "\n".join(filter(None, lines))
        return "".join(c if c.isprintable() or c == "\n" else " " for c in text)

    def html(self) -> str:
        """A name stays text."""
        header, *rows = self.rows
        styles = [""] * (len(header) - self.text_columns)
        styles += [' style="text-align: left"'] * self.text_columns

        def line(tag: str, cells: list[str]) -> str:
            pairs = zip(styles, map(html.escape, cells), strict=True)
            return f"<tr>{''.join(f'<{tag}{style}>{x}</{tag}>' for style, x in pairs)}</tr>"

        body = "".join(line("td", row) for row in rows)
        # Jupyter would typeset a name between dollar signs.
        return (
            '<div class="tex2jax_ignore mathjax_ignore"><table>'
            f"<caption>{html.escape(self.heading)}</caption><thead>{line('th', header)}</thead>"
            f"<tbody>{body}</tbody></table>{self.ending}</div>"
        )


def cut_list(names: Sequence[Any], width: int) -> str:
    """On one line of at most this width."""
    text = " ".join(", ".join(map(str, names)).split())
    return text if len(text) <= width else text[: width - 3] + "..."
