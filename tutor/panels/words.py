"""The panels that are made of words: the algorithm and the outcome."""

from collections.abc import Iterator

from tutor.analysis.cautions import cautions
from tutor.analysis.diagnosis import diagnose, verdict
from tutor.analysis.study import Study
from tutor.methods.base import Outcome
from tutor.panels.eigenvalues import EIGENVALUES
from tutor.panels.panel import Content, Need, Panel, PanelInput, Paragraphs, ProgramText, tells_the_ending
from tutor.panels.progress import CONVERGENCE
from tutor.panels.sampling import per_study
from tutor.report.document import Listing, Paragraph
from tutor.report.plot import Words
from tutor.report.pseudocode import current_line, pseudocode
from tutor.units import Units

MOST_EVENTS = 200


def _algorithm(given: PanelInput) -> ProgramText:
    return ProgramText(given.r.study.method.title, pseudocode(given.r), current_line(given.r))


def _plain_algorithm(given: PanelInput) -> Iterator[Listing]:
    code = _algorithm(given)
    yield Listing([code.title, *(line for _, line in code.lines)])


def _outcome(given: PanelInput) -> Content:
    return _diagnosis(given.r.study, given.r.units) if given.analysed else given.waiting()


@per_study
def _diagnosis(study: Study, units: Units) -> Paragraphs:
    found, trace = diagnose(study, units), study.trace
    role = "good bold" if study.outcome is Outcome.CONVERGED else "bad bold"
    paragraphs: list[Words] = [
        [(found.headline, role), (found.cause, "")],
        [(found.advice, "accent")],
        [(verdict(study.spectrum) if study.spectrum else "", "")],
        *([("!", "warn bold"), (caution, "")] for caution in cautions(trace, units)),
        *([(f"k = {k}:", "key"), (event.text(units), "")] for k, event in trace.events[:MOST_EVENTS]),
    ]
    return Paragraphs([paragraph for paragraph in paragraphs if paragraph[0][0]])


def _plain_outcome(given: PanelInput) -> Iterator[Paragraph]:
    study, units = given.r.study, given.r.units
    found = str(diagnose(study, units))
    events = [f"At k = {k}: {event.text(units)}" for k, event in study.trace.events[:6]]
    yield Paragraph(" ".join([found, *events, *cautions(study.trace, units)]), "Outcome:")


ALGORITHM = Panel(
    "algorithm",
    "The algorithm",
    "the method's pseudocode, with the current line lit",
    "other",
    _algorithm,
    key="1",
    live_title=lambda r: r.study.method.title,
    plain=_plain_algorithm,
    about_the_run=True,
)
OUTCOME = Panel(
    "outcome",
    "How it ends, and why",
    "how the run ends and why, with warnings and events",
    "other",
    _outcome,
    key="w",
    caption="Change something and see: [ and ] relax the step, b takes the best ω, m changes the method "
    "and e edits the network.",
    room=(Need(40, 54, 1), Need(6, 14)),
    gives_away=tells_the_ending,
    plain=_plain_outcome,
    company=(CONVERGENCE, EIGENVALUES),
    scrolls=True,
    about_the_run=True,
    names_best_omega=True,
)
