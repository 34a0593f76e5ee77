"""One partition, as a reader meets it."""

from functools import cached_property

from ..titles.partition import Namer
from .figures import Figures
from .marks import marks_of

_MARKS = 5


class Level:
    """Its figures, and its communities' titles and marks. One ``namer`` serves all the levels."""

    def __init__(self, figures: Figures, namer: Namer) -> None:
        self.figures, self.namer = figures, namer

    @cached_property
    def titles(self) -> list[str]:
        """By community."""
        return self.namer.titles(self.figures.labels, self.figures.ties, self.figures.homes)

    @cached_property
    def marks(self) -> list[list[str]]:
        """By community: the words and values of any attributes that most set it apart."""
        return marks_of(self.namer.attributes, self.figures.labels, self.figures.count, _MARKS)
