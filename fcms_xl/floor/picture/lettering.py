"""Fitting a name into a box, without the font at hand."""

from __future__ import annotations

import re
import unicodedata

SIZES = (12, 11, 10, 9)
"""Of a machine's name, in pixels. A smaller last one keeps more names whole, and prints worse."""
LINE_HEIGHT = 1.12
_LONGEST = 200  # letters: no box holds more, so no more are measured
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Without the characters that XML forbids."""
    return _UNPRINTABLE.sub(" ", text)


def width_of(text: str, size: float) -> float:
    """About that of Arial, and rather more than less."""
    return size * sum(map(_breadth, text))


def _breadth(letter: str) -> float:
    if unicodedata.combining(letter):
        return 0
    if unicodedata.east_asian_width(letter) in "WF" or letter in "MWmw@%…ЖМШЩЮжшщю":
        return 1 if letter > "\u1000" else 0.9
    if letter in " .,:;'|!ijlIftr-()/":
        return 0.32
    return 0.72 if letter.isupper() else 0.57


def shortened(text: str, width: float, size: float) -> str:
    """Cut in the middle, because names that start alike differ at their ends."""
    if len(text) <= _LONGEST and width_of(text, size) <= width:
        return text
    cuts = (f"{text[: n - n // 2].rstrip()}…{text[-(n // 2) :].lstrip()}" for n in range(int(width / size * 3), 1, -1))
    return next((cut for cut in cuts if width_of(cut, size) <= width), "…")


def fitted(name: str, width: float, height: float) -> tuple[list[str], int]:
    """The lines and their size: the largest that holds the name, with whole words if any does."""
    name = " ".join(name.split())
    name = name if len(name) <= _LONGEST else name[: _LONGEST // 2] + name[-_LONGEST // 2 :]
    words = re.findall(r"[^ _/-]*[ _/-]|[^ _/-]+", name)
    for size in SIZES:
        lines = _wrapped(words, width, size)
        if len(lines) * size * LINE_HEIGHT <= height and all(width_of(line, size) <= width for line in lines):
            return lines, size
    size = SIZES[-1]
    pieces = [piece for word in words for piece in (word if width_of(word.strip(), size) > width else [word])]
    lines, most = _wrapped(pieces, width, size), max(int(height / size / LINE_HEIGHT), 1)
    if len(lines) > most:
        ends = (f"…{name[start:].lstrip()}" for start in range(len(name)))
        lines[most - 1 :] = [next((end for end in ends if width_of(end, size) <= width), "…")]
    return lines, size


def _wrapped(pieces: list[str], width: float, size: float) -> list[str]:
    lines = [""]
    for piece in pieces:
        if lines[-1] and width_of((lines[-1] + piece).rstrip(), size) > width:
            lines.append("")
        lines[-1] += piece
    return [line.strip() for line in lines]


def paragraph(text: str, width: float, size: float) -> list[str]:
    return _wrapped(re.findall(r"\S+\s*", text), width, size)
