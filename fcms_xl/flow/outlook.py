"""How a solved design will run: its lead time, estimated and simulated, its crew, and the warnings about them."""

from __future__ import annotations

from dataclasses import replace

from ..core.design import Design
from ..core.plant import Plant
from ..core.queue_estimate import flow_of
from ..solvers.clock import Clock
from .crew import crew_of
from .warnings import warnings

DESIGN_SHARE = 0.7
"""Of the simulation's time, where today is simulated too."""


def with_flow(plant: Plant, design: Design, clock: Clock) -> Design:
    """Only the simulations take time, and they end with the clock."""
    if not design.found:
        return design
    design = _running(plant, design, clock.within(clock.left * DESIGN_SHARE) if design.today else clock)
    if design.today and design.today.found:
        design = replace(design, today=_running(plant, design.today, clock))
    return replace(design, problems=(*warnings(plant, design), *design.problems))


def _running(plant: Plant, design: Design, clock: Clock) -> Design:
    flow, crew = flow_of(plant, design), crew_of(plant, design)
    if flow:
        from .simulation import simulate  # It loads Numba.

        clock.say("Simulating the lots")
        flow = replace(flow, simulated=simulate(plant, design, flow, clock))
    cells = {cell: people for cell, people in crew.items() if cell is not None}
    return replace(design, flow=flow, crew=cells, shared_crew=crew.get(None, 0))
