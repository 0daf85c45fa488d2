"""Which panels go where, for any size of terminal.

A plan is a panel's name or a list of plans. The outer list is stacked, a list within it is a row, a list
within that is stacked again, and so on.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import product

from tutor.panels import PANELS, PLOTS, TOP, default_rows
from tutor.panels.eigenvalues import EIGENVALUES
from tutor.panels.network import MAP
from tutor.panels.panel import Need, names_of
from tutor.panels.progress import CONVERGENCE, RATIO
from tutor.panels.tables import FLOWS, HEADS, INCIDENCE, LAPLACIAN, LOOPS
from tutor.report.iterate_view import IterateView
from tutor.ui.stepper.state import StepperState
from tutor.ui.toolkit.canvas import Box

Plan = str | Sequence["Plan"]
WIDE, TALL = 110, 28  # the room that shows every default panel at once
Needs = Callable[[str], tuple[Need, Need]]  # across and down

# Where there is one row below the flows: what it holds, by the panel that is wanted in it.
_LOWER_ROWS = {
    INCIDENCE.name: names_of(INCIDENCE, HEADS, LAPLACIAN),
    LAPLACIAN.name: names_of(LAPLACIAN, HEADS, MAP),
    LOOPS.name: names_of(LOOPS, HEADS, MAP),
    HEADS.name: names_of(HEADS, MAP, LAPLACIAN),
    CONVERGENCE.name: PLOTS,
    RATIO.name: PLOTS,
    EIGENVALUES.name: names_of(RATIO, EIGENVALUES),
}


def plan(stepper: StepperState, box: Box, needs: Needs) -> Plan:
    r, focus = stepper.iterate_view, stepper.focus
    top = list(TOP[: 3 if box.width >= WIDE else 2])
    if stop := stepper.tour and stepper.tour.stop:
        focus = stop.panels[0].name
        if stop.alone:
            return [focus]
    if stepper.zoomed and focus:
        pairs = ([panel.name, panel.half.name] for panel in PANELS.values() if panel.half)
        pair = next((pair for pair in pairs if focus in pair), [focus])
        return packed(pair, box, needs, focus)
    if stepper.page:
        if box.height >= TALL and not stepper.view.panels and not set(top) & set(stepper.panels):
            return [top, _fitting(stepper.panels, box, needs, focus)]
        beside = [focus] if focus in TOP else []
        return packed([*stepper.panels, *beside], box, needs, focus)
    if stepper.view.panels:
        return packed(stepper.panels, box, needs, focus)
    if box.height >= TALL and box.width >= WIDE and not box.canvas.theme.strong:
        return default_rows(r)
    if box.height < 14 or box.width < 70:
        below = [stage_panel(r) or MAP.name] if box.height >= TALL else []  # an upright phone
        return packed([focus or FLOWS.name, *top, *below], box, needs, focus or FLOWS.name)
    wanted = focus if focus and focus not in top else stage_panel(r)
    lower = [name for name in _lower_row(r, wanted) if name in stepper.panels and name not in top]
    rows = [top, _fitting(lower, box, needs, lower[0] if focus in top or focus is None else focus)]
    if box.height >= TALL and not box.canvas.theme.strong:
        others = [name for name in (*PLOTS, HEADS.name, MAP.name) if name not in top + rows[1]]
        rows.append(_fitting(others, box, needs, None))
    return rows


def stage_panel(r: IterateView) -> str | None:
    """Return the panel that this stage fills in, unless that is the flows."""
    if r.has_stage("loops"):
        return LOOPS.name if r.stage != "test" else None
    return next((panel.name for panel in (LAPLACIAN, HEADS) if r.stage in panel.filled), None)


def _lower_row(r: IterateView, wanted: str | None) -> tuple[str, ...]:
    if wanted in _LOWER_ROWS:
        return _LOWER_ROWS[wanted]
    if "omega" in r.study.method.options and wanted != MAP.name:
        return names_of(EIGENVALUES, CONVERGENCE)
    return names_of(MAP, CONVERGENCE, EIGENVALUES)


def _fitting(names: Sequence[str], box: Box, needs: Needs, keep: str | None) -> list[str]:
    """Return the panels that fit side by side, the earlier ones and `keep` by preference."""
    kept: list[str] = []
    room = box.width + 1
    for name in sorted(names, key=lambda name: name != keep):
        if not kept or needs(name)[0].least + 1 <= room:
            kept.append(name)
            room -= needs(name)[0].least + 1
    return [name for name in names if name in kept]


def packed(names: Sequence[str], box: Box, needs: Needs, keep: str | None) -> Plan:
    """Break the panels into the rows that show the most of them, leaving out those that cannot fit."""
    names = list(dict.fromkeys(names))[:9]

    def shortfall(rows: Plan) -> tuple[int, float]:
        missing, wanting = 0, 0.0
        for name, part in arrange(rows, box, needs):
            for need, size in zip(needs(name), (part.width, part.height), strict=True):
                missing += max(need.least - size, 0)
                wanting += max(1 - size / need.enough, 0)
                wanting += 0.2 * need.enough / max(size, 1) if need.stretch else 0
        return missing, wanting

    while True:
        best = min(_breaks(names), key=shortfall)
        if len(names) == 1 or shortfall(best)[0] == 0:
            return best
        names.remove(next(name for name in reversed(names) if name != keep))


def _breaks(names: Sequence[str]) -> Iterator[Plan]:
    for breaks in product((False, True), repeat=len(names) - 1):
        rows = [[names[0]]]
        for name, new_row in zip(names[1:], breaks, strict=True):
            if new_row:
                rows.append([])
            rows[-1].append(name)
        if len(rows) <= 4 and max(map(len, rows)) <= 3:
            yield rows


def arrange(plan: Plan, box: Box, needs: Needs, stacked: bool = True) -> Iterator[tuple[str, Box]]:
    if isinstance(plan, str):
        yield plan, box
        return
    parts = [plan_needs(part, needs, not stacked)[stacked] for part in plan]
    room = box.height if stacked else box.width
    spare = room - sum(part.least if part.stretch else min(part.enough, part.least + 5) for part in parts)
    gap = 0 if stacked else min(max(spare // max(len(parts) - 1, 1), 1), 3)
    offset = 0
    for part, size in zip(plan, shared(room - gap * (len(parts) - 1), parts), strict=True):
        inner = box.part(0, offset, None, size) if stacked else box.part(offset, 0, size)
        yield from arrange(part, inner, needs, not stacked)
        offset += size + gap


def plan_needs(plan: Plan, needs: Needs, stacked: bool) -> tuple[Need, Need]:
    if isinstance(plan, str):
        return needs(plan)
    across, down = zip(*(plan_needs(part, needs, not stacked) for part in plan), strict=True)

    def joined(parts: Sequence[Need], end_to_end: bool, gaps: int) -> Need:
        total = sum if end_to_end else max
        least, enough = (total(getattr(part, name) for part in parts) + gaps for name in ("least", "enough"))
        return Need(least, enough, sum(part.stretch for part in parts))

    return joined(across, not stacked, 0 if stacked else len(plan) - 1), joined(down, stacked, 0)


def shared(room: int, needs: Sequence[Need]) -> list[int]:
    """Share out room: first each one's least, then enough for those that need little more, then by appetite.

    >>> shared(30, [Need(5, 8), Need(5, 10, 1), Need(5, 6)])
    [8, 16, 6]
    """
    sizes, least = [need.least for need in needs], sum(need.least for need in needs)
    if room < least:
        sizes = [max(room, 0) * size // least for size in sizes]
    lacking = sorted(range(len(needs)), key=lambda i: (needs[i].stretch > 0, needs[i].enough - sizes[i]))
    for done, i in enumerate(lacking):
        spare, short = max(room - sum(sizes), 0), needs[i].enough - sizes[i]
        easily = short <= min(spare, 8) and not needs[i].stretch
        sizes[i] += short if easily else min(short, spare // (len(needs) - done))
    for i in lacking:
        sizes[i] += min(max(room - sum(sizes), 0), needs[i].enough - sizes[i])
    appetites = [need.stretch for need in needs] if any(need.stretch for need in needs) else [1] * len(needs)
    spare = max(room - sum(sizes), 0)
    sizes = [
        size + spare * appetite // sum(appetites) for size, appetite in zip(sizes, appetites, strict=True)
    ]
    sizes[appetites.index(max(appetites))] += max(room - sum(sizes), 0)
    return sizes
