"""Paints the panels that are made of words."""

import re

from tutor.panels.panel import Paragraphs, ProgramText
from tutor.report.pseudocode import stage_name
from tutor.ui.stepper.panels.context import PaintContext
from tutor.ui.stepper.selection import PanelCursor
from tutor.ui.toolkit.canvas import Box
from tutor.ui.toolkit.scroll import Scroll, put_scrolled, top_for
from tutor.ui.toolkit.text import joined


def program(box: Box, context: PaintContext, code: ProgramText) -> None:
    lines, now = code.lines, code.now
    place = next(i for i, (stage, _) in enumerate(lines) if stage == now)
    top = top_for(place, len(lines), box.height)
    widest = max(box.measure(text) for _, text in lines)
    spacing = 2 if box.height >= 2 * len(lines) else 1
    for y, (stage, text) in enumerate(lines[top:]):
        row = box.part(0, y * spacing, None, 1)
        role = "current" if stage == now else "" if stage else "dim"
        if stage == now:
            row.fill(role)
            row.put(0, 0, "▶", "current accent")
        if box.measure(text) >= box.width:
            text = re.sub(r" ([-−+≤←]) ", r"\1", text)
        row.put(1 + (box.width > widest + 1), 0, box.cut(text, box.width - 1), role)
        if stage in context.r.study.method.stages:
            if box.width >= widest + 18:
                row.put(widest + 5, 0, stage_name(stage), "current accent" if stage == now else "dim")
            row.on_click(lambda x, y, stage=stage: context.stepper.go_to_stage(stage))


def paragraphs(box: Box, text: Paragraphs, cursor: PanelCursor) -> str:
    wrapped = [box.wrap(paragraph) for paragraph in text.paragraphs]
    spaced = sum(map(len, wrapped)) + len(wrapped) - 1 <= box.height
    window = put_scrolled(box, joined(wrapped, spaced), Scroll(cursor.row), with_bar=False)
    box.canvas.when_shown(lambda: setattr(cursor, "row", window.top))
    return f"more {window.arrows}" if window.arrows else ""
