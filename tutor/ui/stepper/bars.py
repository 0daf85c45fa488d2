"""Above and below the panels: the status line, the stages and the words at the foot."""

from functools import lru_cache

from tutor.methods.base import Outcome
from tutor.panels import PANELS
from tutor.panels.summary import SUMMARY
from tutor.report.changes import outcome_words
from tutor.report.narration import step_sentences
from tutor.report.pseudocode import stage_name, stage_sentence
from tutor.text import capital, counted
from tutor.ui.stepper.panels.context import PaintContext
from tutor.ui.stepper.state import StepperState
from tutor.ui.stepper.tour import OFFER
from tutor.ui.toolkit.bars import sequence, title
from tutor.ui.toolkit.canvas import Box
from tutor.ui.toolkit.prompt import PROMPT_KEYS, YES_OR_NO, Prompt
from tutor.ui.toolkit.scroll import put_scrolled
from tutor.ui.toolkit.text import definitions
from tutor.ui.toolkit.wrapping import Span

_step_sentences = lru_cache(maxsize=2)(step_sentences)


_LEAD = "Press {stage-on} to follow this step stage by stage, or {iteration-on} to take it."


def status(box: Box, context: PaintContext) -> None:
    """Paint as much as fits. The iteration always does."""
    stepper, r, run = context.stepper, context.r, context.stepper.run
    trace, iterate, tested = r.study.trace, r.iterate, r.reached("test") and not r.hides_step
    total = f" of {trace.last}" if run.finished and not r.hides_ending else ""
    step = r.flow_text(iterate.residual) if tested else "?" if r.hides_step else "…"
    ratio = "—" if iterate.ratio is None else f"{min(iterate.ratio, 9999):.3f}" if tested else "…"
    ratio = "?" if r.hides("ratio") or r.hides_step else ratio
    rho = f"{run.spectrum.radius:.3f}" if run.spectrum else "—" if run.analysed else "…"
    rho = "?" if r.hides("eigenvalues") else rho
    state, role = _state(stepper)
    name = box.cut(r.network.name, 24) + ("*" if stepper.history.unsaved else "")
    parts: dict[str, list[Span]] = {
        "name": [(name, "bold")],
        "method": [(r.study.method.label, "")],
        "k": [(f"k = {r.k}", "key"), (total, "")],
        "step": [(f"{r.method.residual_name} ", "dim"), (step, "")],
        "ratio": [("ratio ", "dim"), (ratio, "")],
        "rho": [("ρ(J*) ", "dim"), (rho, "")],
    }

    def fits() -> bool:
        used = sum(map(box.width_of, parts.values())) + 3 * len(parts)
        return used - 1 + (box.measure(state) + 2 if state else 0) <= box.width

    shorter: list[tuple[str, list[Span]]] = [
        ("step", [("step ", "dim"), (step, "")]),
        ("rho", [("ρ ", "dim"), (rho, "")]),
    ]
    for part, spans in [*shorter, *((part, []) for part in ("ratio", "name", "rho", "step", "method"))]:
        if not fits():
            parts[part] = spans
            parts = {part: spans for part, spans in parts.items() if spans}
    box.fill("on-bar")
    if state and fits():
        box.put_right(box.width - 1, 0, state, f"{role} bold on-bar")
    x = 1
    for number, spans in enumerate(parts.values()):
        if number:
            x = box.put(x, 0, " · ", "rule on-bar")
        x = box.put_spans(x, 0, [(text, f"{role} on-bar") for text, role in spans])


def _state(stepper: StepperState) -> Span:
    run, r = stepper.run, stepper.iterate_view
    if run.working:
        job = run.working[-1]
        progress = "…" if run.finished or r.hides_ending else f": {r.study.trace.last} steps"
        progress = f" {len(job.results)}/{job.total}" if job.total else progress
        return f"{job.label}{progress} ({stepper.keymap['back'].shown_key})", "mark"
    if stepper.cursor.playing:
        return f"▶ {stepper.cursor.speed:g}/s", "accent"
    outcome = r.study.trace.outcome
    if outcome is None or r.hides_ending or not stepper.cursor.at_end(run) or not r.reached("test"):
        return ("status change", "warn") if r.iterate.events and not r.hidden else ("", "")
    return outcome_words(outcome)


def stage_bar(box: Box, context: PaintContext) -> None:
    stages, now = context.r.study.method.stages, context.r.stage
    names = [stage_name(stage) for stage in stages]
    for place, part in sequence(box, names, stages.index(now) if now in stages else None, "selected").items():
        part.on_click(lambda x, y, to=stages[place]: context.stepper.go_to_stage(to))


def picture_links(box: Box, stepper: StepperState) -> None:
    """Name the pictures at the right of the stage bar, where there is room."""
    names = [name for name, panel in PANELS.items() if panel.advertised(stepper.network)]
    free = (
        box.width - 4 - sum(box.measure(stage_name(stage)) + 4 for stage in stepper.run.study.method.stages)
    )
    while names and (width := sum(len(name) + 4 for name in names) + len(" see it:")) > free:
        names.pop()
    x = box.put(box.width - width - 1, 0, " see it:", "dim") if names else 0
    for name in names:
        link = box.part(x, 0, len(name) + 4, 1)
        link.put_spans(0, 0, [(f" {PANELS[name].key} ", "key"), (f"{name} ", "")])
        link.on_click(lambda x, y, name=name: stepper.perform(stepper.keymap[PANELS[name].opening]))
        x += link.width


def explanation(box: Box, context: PaintContext, most: int) -> list[list[Span]]:
    """Return the lines that say what is going on, wrapped for the box."""
    stepper = context.stepper
    if stepper.prompt:
        return _prompt(box, stepper.prompt, most)
    spans, extras = _words(context)
    for extra in extras:  # a third line would push the panels about from one step to the next
        if len(box.wrap([*spans, extra])) <= 2:
            spans.append(extra)
    lines = box.wrap(spans)
    if len(lines) > most:
        lines = lines[:most]
        lines[-1].append((" …", "dim"))
    return lines


def _words(context: PaintContext) -> tuple[list[Span], list[Span]]:
    """Return what has to be said, and what may be added if there is room."""
    stepper, r, tour = context.stepper, context.r, context.stepper.tour
    if stepper.message[0]:
        return [stepper.message], []
    if tour and tour.stop:
        heading = f"{tour.place + 1}/{len(tour.stops)} {tour.stop.title}"
        return [
            (heading if heading.endswith("?") else f"{heading}.", "mark bold"),
            (tour.stop.tell(r), ""),
        ], []
    if tour:
        offer = stepper.keymap.spell(OFFER)
        return [(offer, "mark bold"), (_opening_note(stepper), "warn")], [("Any other key skips it.", "dim")]
    if (told := context.explanation) and (stepper.explaining or r.stage is None):
        *working, result = told.steps or ("",)
        return [
            (f"{told.title}:", "mark bold"),
            (" = ".join([*working, ""]), ""),
            (f"{result}." if result and told.comment else result, "key"),
            (told.comment, "dim" if result else ""),
        ], []
    about = stepper.focused and stepper.focused.caption_for(context.given)
    if about and (stepper.explaining or r.stage is None):
        return [(about, "")], []
    first, *others = [(sentence, "") for sentence in _step_sentences(r, stepper.run.analysed)]
    if r.stage:
        spans = [(f"{capital(stage_name(r.stage))}.", "key"), (stage_sentence(r, r.stage), "")]
        moved = others[:1] if r.k == 0 else [first]
        return spans, moved if r.stage == "flows" and others else []
    if r.k > 0:
        return [first], others
    lead = (stepper.keymap.spell(_LEAD), "dim")
    return [first, *others[:1], (_opening_note(stepper), "warn")], [*others[1:], lead]


def _opening_note(stepper: StepperState) -> str:
    """Return what to know before the first step: that the run will fail, or what the file's reader said."""
    r, outcome = stepper.iterate_view, stepper.run.study.trace.outcome
    fails = outcome not in (None, Outcome.CONVERGED) and not r.hidden
    notes = list(r.network.notes[:1])
    if others := r.network.notes[1:]:
        notes.append(f"{SUMMARY.key} shows {counted(len(others), 'more note')}.")
    if fails:
        method = stepper.keymap["method-on"].shown_key
        notes.append(f"This run does not converge: {SUMMARY.key} says why, and {method} changes the method.")
    return " ".join(notes)


def _prompt(box: Box, prompt: Prompt, most: int) -> list[list[Span]]:
    if prompt.yes_or_no:
        return box.wrap([(prompt.label, "warn bold"), (YES_OR_NO, "key")])[-most:]
    note = box.wrap([(prompt.error, "bad") if prompt.error else (prompt.hint, "dim")])
    return note[:most] if box.canvas.bare else [prompt.line(box), *note][:most]


def examples(box: Box, prompt: Prompt, most: int) -> None:
    """Cover the foot of the box with up to so many lines of a prompt's examples."""
    lines = definitions(box.part(1, 0, box.width - 2), prompt.fitting_examples)
    sheet = box.part(0, box.height - min(len(lines), most) - 1)
    sheet.fill()
    sheet.on_click(lambda x, y: None)
    arrows = put_scrolled(sheet.part(1, 1), lines, prompt.example_scroll, with_bar=False).arrows
    more = f"more {arrows} ({PROMPT_KEYS.spell('{examples}')}) · " if arrows else ""
    title(sheet, "", "For example", f"{more}join several with ;", True)
