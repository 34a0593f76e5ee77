"""The words of a text, in any script."""

import re
import unicodedata

# Not \w, which would cut the words of Indian scripts at their vowel signs.
_WORD = re.compile(
    r"[^\s\x00-/:-@\[-`{-\xbf\xd7\xf7\u060c\u061f\u0964\u0965\u2000-\u206f\u3000-\u303f]+"
)
# Thai, Lao, Burmese, Khmer, Japanese and Chinese put no spaces between their words.
_UNSPACED = re.compile("[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff]{3,}")


def words_of(text: str) -> list[str]:
    """In lower case. In a script without spaces, each two neighbouring characters are one."""
    if text.isascii():
        return _WORD.findall(text.lower())
    return _WORD.findall(_UNSPACED.sub(_in_pairs, unicodedata.normalize("NFKC", text).lower()))


def spans_of_words(text: str) -> list[tuple[int, int]]:
    """Where each of `words_of` stands in a text that is in the normal form NFKC."""
    spans = []
    for word in _WORD.finditer(text):
        start = word.start()
        for run in _UNSPACED.finditer(text, *word.span()):
            spans += [(start, run.start())] * (start < run.start())
            spans += [(first, first + 2) for first in range(run.start(), run.end() - 1)]
            start = run.end()
        spans += [(start, word.end())] * (start < word.end())
    return spans


def has_several_words(text: str) -> bool:
    """Whether it is a phrase, and not one word or a code such as "A-17"."""
    return len(text.split()) > 1 or _UNSPACED.search(text) is not None


def _in_pairs(run: re.Match[str]) -> str:
    return f" {' '.join(map(str.__add__, run[0], run[0][1:]))} "
