"""The panels, their legend and their notes as one drawing."""

from __future__ import annotations

from collections.abc import Iterable
from xml.etree.ElementTree import Element

from . import legend
from .lettering import paragraph, width_of
from .palette import MUTED, PAPER, RULE
from .pen import Pen, add, canvas

_MARGIN, _GAP, _HEAD, _ROW, _NARROWEST, _NARROWEST_PANEL = 16, 32, 46, 24, 560, 300
_FLAT, _FLAT_HALL = 2.4, 1.5  # the width over the height, from which two panels stand one above the other


def poster(pen: Pen) -> Element:
    body, panels = Element("g"), pen.scene.panels
    flat = _FLAT_HALL if panels[0].ground else _FLAT
    stacked = all(panel.width > max(flat * panel.height, _NARROWEST) for panel in panels)
    left = top = width = bottom = 0.0
    for panel in panels:
        add(body, "text", panel.title, x=left + 10, y=top + 16, font_size=17, font_weight="bold")
        add(body, "text", panel.caption, x=left + 10, y=top + 35, font_size=12, fill=MUTED)
        _put(body, pen.panel(panel), left, top + _HEAD)
        width = max(width, left + max(panel.width, _NARROWEST_PANEL))
        bottom = max(bottom, top + _HEAD + panel.height)
        left, top = (0, bottom + _MARGIN) if stacked else (width + _GAP, 0)
    width = max(width, _NARROWEST)
    add(body, "path", d=f"M10 {bottom + 8:.0f}H{width - 10:.0f}", stroke=RULE)
    bottom = _keys(body, legend.cell_keys(pen), bottom + 20, width)
    bottom = _keys(body, legend.other_keys(pen), bottom, width)
    for text in paragraph(" ".join(pen.scene.notes), width - 20, 12) if pen.scene.notes else ():
        add(body, "text", text, x=10, y=bottom + 13, font_size=12, fill=MUTED)
        bottom += 17
    svg = canvas(width + 2 * _MARGIN, bottom + 2 * _MARGIN)
    add(svg, "rect", width="100%", height="100%", fill=PAPER)
    _put(svg, body, _MARGIN, _MARGIN)
    return svg


def _put(parent: Element, part: Element, left: float, top: float) -> None:
    add(parent, "g", transform=f"translate({left:.0f} {top:.0f})").extend(part)


def _keys(parent: Element, keys: Iterable[legend.Key], top: float, width: float) -> float:
    """In rows, from ``top``. Gives where they end."""
    left = 0.0
    for key in keys:
        sample = float(key.sample.attrib["width"]) + 6
        if left and left + sample + width_of(key.label, 12) > width - 20:
            left, top = 0, top + _ROW
        _put(parent, key.sample, left + 10, top)
        add(parent, "text", key.label, x=left + 10 + sample, y=top + 12, font_size=12)
        left += sample + width_of(key.label, 12) + 20
    return top + _ROW if left else top
