"""A method in words, for the iterate in view: its pseudocode, and a sentence on each stage."""

from tutor.analysis.cautions import mended_guesses
from tutor.analysis.diagnosis import diagnose
from tutor.methods.method import DONE, UPDATE, Notation, Pseudocode
from tutor.report.iterate_view import IterateView
from tutor.report.matrices import rhs_is_s
from tutor.text import counted, figure, superscript

# Any other stage goes by its own name.
_NAMES = {"laplacian": "Laplacian", "losses": "head losses", "flows": "new flows", "test": "stopping test"}


def stage_name(stage: str) -> str:
    return _NAMES.get(stage, stage)


def pseudocode(r: IterateView) -> Pseudocode:
    """Return the lines, each with the stage that lights it."""
    if r.system.as_in_paper:
        secant = "1 / (A |qᵏ|^0.852)"
    else:
        secant = "qᵏ / (loss(qᵏ) + b)" if r.b.any() else "qᵏ / loss(qᵏ)"
    system = f"Z {'h' if r.datum is None else '(h − h₀)'} = {'s' if rhs_is_s(r) else 's − Bgc'}"
    flow = "g (Δh + b)" if r.b.any() else "g Δh"
    return r.method.pseudocode(Notation(secant, system, flow), r.iterate)


def current_line(r: IterateView) -> str:
    return r.stage or (DONE if r.iterate.settled and not r.hides_ending else UPDATE)


def stage_sentence(r: IterateView, stage: str) -> str:
    """Say what a stage does, and why."""
    return _test(r) if stage == "test" else r.method.stage_sentence(stage, r.iterate)


def _test(r: IterateView) -> str:
    if r.hides_step or r.hides_ending:
        return "Compare the largest change in any flow with ε. Stop if it is no larger, or go round again."
    iterate = r.iterate
    step, limit = r.flow_text(iterate.residual), r.flow_text(iterate.tolerance)
    if iterate.settled:
        return f"The largest change is {step}, within ε = {limit}: the flows reproduce themselves. Stop."
    if iterate.events:
        return f"The largest change is {step}, but a status changes. {_events(r)}"
    onward = r.method.update_sentence(iterate, r.target_name)
    return f"The largest change is {step}, above ε = {limit}. {onward}"


def _events(r: IterateView) -> str:
    first, *others = r.iterate.events
    return first.text(r.units) + (f" And {counted(len(others), 'more change')}." if others else "")


def start_sentence(r: IterateView) -> str:
    """Say what q⁰ is. A guess that the method had to change is never passed off as the student's own."""
    guess = "your guess, changed so that it" if mended_guesses(r.study.trace, r.units) else "a guess, which"
    return f"q⁰ is {guess} {r.method.start_note}."


def iteration_sentence(r: IterateView, diagnosed: bool = True) -> str:
    """Say where the run stands. The last iterate of a failed run is explained only if `diagnosed`."""
    trace, iterate = r.study.trace, r.iterate
    if r.hides_step or r.hides_ending:
        return f"This is iteration {r.k}. A ? marks what is hidden for now."
    if trace.outcome and r.k == trace.last and (diagnosed or iterate.settled):
        found = diagnose(r.study, r.units)
        return str(found)
    if iterate.events:
        return _events(r)
    largest = r.flow_text(iterate.residual)
    step = f"The step from {r.q_name} to {r.target_name} changes a flow by up to {largest}"
    if r.k == 0:
        return f"{start_sentence(r)} {step}."
    if iterate.ratio is None or r.hides("ratio"):
        return f"{step}."
    shrinks = f"The move is {figure(iterate.ratio, 3)} times the move from q{superscript(r.k - 1)}"
    return f"{step}. {shrinks}; the run stops at ε = {r.flow_text(iterate.tolerance)}."
