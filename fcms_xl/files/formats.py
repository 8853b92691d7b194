"""What a cell's number format says of its number: a date, a duration, a percentage, or a name such as 00007."""

from __future__ import annotations

import functools
import re

from ..core.problems import plain
from .grid import DATE, DURATION, Shown, Unusable, Value

BUILT_IN = {
    **dict.fromkeys([*range(14, 18), 22, *range(27, 37), *range(50, 59), *range(71, 75), 77, 81], "yyyy"),
    **dict.fromkeys([*range(18, 22), 45, 46, 47, 75, 76, 78, 79, 80], "h:mm"),
    **dict.fromkeys([9, 10, 67, 68], "0%"),
}
"""Excel's own formats that matter here, by their numbers, each as the simplest of its kind."""
_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|General|.', re.IGNORECASE | re.DOTALL)


def as_shown(number: float, code: str) -> Value:
    """A cell's number as the reader needs it, given the cell's format."""
    signs = _signs(code)
    if re.search(r"[ydhms]", signs) and not re.search(r"[0#?]", re.sub(r"s\]?[.,]0+", "", signs)):
        kind = DATE if re.search(r"[yd]", signs) or not re.search(r"[hs\[]", signs) else DURATION
        return Unusable(kind.what, kind.advice, number)
    if not 0 <= number < 1e15:
        return number
    if number == int(number):
        text = _filled(code, int(number)) if re.fullmatch(r"[#\-/ ]*0[0#\-/ ]*", signs) else ""
    else:
        text = f"{number:0{len(signs)}.{len(signs.partition('.')[2])}f}" if re.fullmatch(r"0+\.0+", signs) else ""
        text = text if text and float(text) == number else ""
    return Shown(number, text) if text and text != plain(number) else number


def is_percent(code: str) -> bool:
    return "%" in _signs(code)


@functools.lru_cache(1024)
def _tokens(code: str) -> list[str]:
    """Of the format for positive numbers."""
    tokens = [*_TOKEN.findall(code), ";"]
    return tokens[: tokens.index(";")]


@functools.lru_cache(1024)
def _signs(code: str) -> str:
    """The format without its literal text, padding and colours."""
    kept = (token for token in _tokens(code) if len(token) == 1 or re.fullmatch(r"\[(h+|m+|s+)\]", token.lower()))
    return "".join(kept).lower()


def _filled(code: str, number: int) -> str:
    """The digits take the format's places from the right, and the first place takes all that are left."""
    tokens, digits, pieces = _tokens(code), str(number), []
    first = next(at for at, token in enumerate(tokens) if token in "0#")
    for at, token in reversed(list(enumerate(tokens))):
        if token in "0#":
            cut = 0 if at == first else -1
            pieces.append(digits[cut:] or token.strip("#"))
            digits = digits[:cut]
        elif token[0] not in "_*[":
            pieces.append(token[1:-1] if token[0] == '"' else token[-1])
    return "".join(reversed(pieces)).strip()
