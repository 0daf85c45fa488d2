"""Many runs on one plot: the race of the methods, and random starts."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import repeat
from statistics import median

import numpy as np

from tutor.lab import experiments
from tutor.lab.experiments import DECADES, Racer, Start
from tutor.lab.history import Run
from tutor.methods.base import Outcome
from tutor.methods.registry import method_names
from tutor.panels.panel import LARGE_PLOT, Panel, PanelInput, tells_the_ending
from tutor.panels.progress import FLOOR, k_axis
from tutor.report.changes import outcome_words
from tutor.report.csvfile import Field
from tutor.report.document import Grid, Paragraph
from tutor.report.plot import (
    SERIES,
    Axis,
    Callout,
    Layer,
    Level,
    Marker,
    Plot,
    Remark,
    Series,
    Words,
    limits,
    log10,
)

STARTING = "Trying random starts"
MOST_POINTS = 150  # of one random start's curve


def _racers(given: PanelInput) -> list[Racer]:
    network = given.r.network
    return given.results("Racing", partial(experiments.race, network), len(method_names(network.settings)))


def _race(given: PanelInput) -> Plot:
    r, flow, field = given.r, given.r.units.flow, _racers(given)
    floor = float(np.nan_to_num(r.study.trace.final.tolerance)) / flow.size * 1e-3
    floor = min([floor, *(1e-6 * racer.errors[0] / flow.size for racer in field if racer.errors)]) or 1e-12
    curves = [log10(np.minimum(racer.errors, 1e200) / flow.size, floor) for racer in field]
    y_axis = Axis(f"error ‖qᵏ − q*‖∞, {flow.symbol}", limits(*curves, np.nan, pad=0.03), "log")
    lengths = [len(racer.errors) for racer in field if racer.outcome is not Outcome.OUT_OF_STEPS]
    if len(lengths) == len(field):
        count = max([5, *lengths])
    else:
        count = min(max([40, *lengths]) * 3, max(map(len, curves)))
    curves = [y[:count] for y in curves]
    layers: list[Layer] = [
        Series(np.arange(len(y)), y, SERIES[i], char=str(i + 1)) for i, y in enumerate(curves)
    ]
    for i, y in enumerate(curves):
        if len(y):
            name = f"{i + 1} {field[i].study.method.name}"
            layers.append(Callout(len(y) - 1, y[-1], name, f"{SERIES[i]} bold", short=str(i + 1)))
    if field and not any(map(len, curves)):
        layers.append(Remark("No method finds a solution here, so there is no q* to measure against."))
    header = f"  {'method':22}{'outcome':14}{'iterations':>10}{'observed rate':>16}{'ρ(J*)':>12}"
    foot = [[(header, "dim")], *(_result(i, racer) for i, racer in enumerate(field))]
    foot += [[]] * (len(method_names(r.network.settings)) - len(field))
    return Plot(k_axis(max(count - 1, 4)), y_axis, layers, y_axis.label, foot, foot_width=76)


def _result(i: int, racer: Racer) -> Words:
    name, (outcome, role) = f"{i + 1} {racer.study.method.label}", outcome_words(racer.outcome)
    line = [(f"{name:24}", f"{SERIES[i]} bold"), (f"{outcome:14}", role)]
    if racer.outcome is Outcome.UNSUPPORTED:
        return line
    rate, rho = ("—" if value is None else f"{min(value, 9999):.3f}" for value in (racer.rate, racer.radius))
    return [*line, (f"{racer.study.trace.last:10}{rate:>16}{rho:>12}", "")]


def _plain_race(given: PanelInput) -> Iterator[Grid]:
    rows = [[one.study.method.name, one.outcome.value, str(one.study.trace.last)] for one in _racers(given)]
    yield Grid("The methods", ["method", "outcome", "at k"], rows)


def _runs(given: PanelInput) -> list[Start]:
    seed, count = given.run.seed if given.run else 0, experiments.STARTS
    work = partial(experiments.random_starts, given.r.study.problem, seed, count)
    return given.results(STARTING, work, count, at_once=False)


def _starts(given: PanelInput) -> Plot:
    r, flow, runs = given.r, given.r.units.flow, _runs(given)
    epsilon = float(np.nan_to_num(r.study.trace.final.tolerance, nan=flow.size))
    epsilon = min([epsilon, *(run.tolerance for run in runs if run.outcome is Outcome.CONVERGED)])
    level = float(np.log10(epsilon / flow.size))
    curves = [log10(run.residuals, epsilon * FLOOR * 1e4) - np.log10(flow.size) for run in runs]
    layers: list[Layer] = [Level(level, "good")]
    failures = []
    for run, y in zip(runs, curves, strict=True):
        k = np.unique(np.linspace(0, len(y) - 1, MOST_POINTS).astype(int))
        if run.outcome is Outcome.CONVERGED:
            layers.append(Series(k, y[k]))
        else:
            layers.append(Series(k, y[k], "bad", char="x"))
            failures.append(Marker(len(y) - 1, y[-1], "×", "bad bold"))
    layers += [Marker(0, level, "ε ", "good"), *failures]
    foot: list[Words] = [[(_tally(runs), "bold")]]
    if job := given.run and given.run.jobs.get(STARTING):
        filled = 20 * len(runs) // experiments.STARTS
        state = "done" if job.done else "cancelled" if job.cancelled else "Esc cancels"
        told = f" {len(runs)} of {experiments.STARTS}, {state}"
        foot.insert(0, [("█" * filled, "accent"), ("░" * (20 - filled), "rule"), (told, "")])
    y_axis = Axis(f"residual, {flow.symbol}", limits(*curves, level - 0.3, level + 2, pad=0.03), "log")
    note = f"{y_axis.label}; starts span {DECADES} decades"
    return Plot(k_axis(max([5, *map(len, curves)]) - 1), y_axis, layers, note, foot)


def _tally(runs: list[Start]) -> str:
    outcomes = Counter(run.outcome for run in runs)
    told = ", ".join(f"{count} {outcome_words(outcome)[0]}" for outcome, count in outcomes.items())
    counts = [len(run.residuals) - 1 for run in runs if run.outcome is Outcome.CONVERGED]
    return f"{told}; k from {min(counts)} to {max(counts)}, median {median(counts):g}" if counts else told


def _race_records(given: PanelInput) -> Iterator[Sequence[Field]]:
    flow = given.r.units.flow
    yield "method", "outcome", "k", f"error ({flow.symbol})", f"residual ({flow.symbol})"
    for racer in _racers(given):
        errors = racer.errors or repeat(np.nan)
        for k, (residual, error) in enumerate(zip(racer.study.trace.residuals, errors, strict=False)):
            yield racer.study.method.name, racer.outcome.value, k, error / flow.size, residual / flow.size


def _starts_records(given: PanelInput) -> Iterator[Sequence[Field]]:
    flow = given.r.units.flow
    yield "start", "outcome", "k", f"residual ({flow.symbol})"
    for number, run in enumerate(_runs(given), 1):
        for k, residual in enumerate(run.residuals):
            yield number, run.outcome.value, k, residual / flow.size


RACE = Panel(
    "race",
    "Race of the methods",
    "all the methods on one plot",
    "plot",
    _race,
    key="r",
    room=LARGE_PLOT,
    caption="All the methods on one measure: the distance to the solution. The observed rate is how much "
    "the last steps shrank.",
    gives_away=tells_the_ending,
    plain=_plain_race,
    records=_race_records,
    opened=Run.resume,
    first_in_menu=True,
    names_best_omega=True,
    least_width=64,  # for its table
)
STARTS = Panel(
    "starts",
    "Random starts",
    "many random starts on one plot",
    "plot",
    _starts,
    key="R",
    room=LARGE_PLOT,
    caption="Does it converge from anywhere? That is the paper's open question. Many starts that converge "
    "are evidence, not a proof.",
    gives_away=tells_the_ending,
    plain=lambda given: [Paragraph(f"{_tally(_runs(given))}.", "Random starts:")],
    records=_starts_records,
    offers=(("open-starts", "new starts"), ("method-on", "method")),
    opened=Run.resume,
    again=lambda run: run.draw_again(STARTING),
)
