"""A poll's results in a document: a table and, for numbers, a number line."""

from collections import Counter
from collections.abc import Iterator

from tutor.classroom.polls.number_line import NumberLine
from tutor.classroom.polls.results import Bar, PollResults, round_name
from tutor.report.document import Block, Figure, Grid, Paragraph
from tutor.report.plot import Axis, Callout, Layer, LegendEntry, Plot, Series
from tutor.text import capital, counted, figure

PLACES = 61  # on a number line
_ROUND_ROLES = ("accent", "warn", "violet")


def printed_poll(number: int, prompt: str, results: PollResults, on_the_page: bool) -> Iterator[Block]:
    if not on_the_page:
        yield Paragraph(prompt, lead=f"Question {number}.")
        if results.key:
            yield Paragraph(results.key, lead="Answer:")
    unshown = f" Not shown: {counted(results.unshown, 'answer')} in words." if results.unshown else ""
    yield Paragraph(f"{capital(results.summary)}.{unshown}", lead="The room:")
    if any(results.numbers):
        yield _number_line(number, results)
    if results.bars and any(results.totals):
        rounds = [round_name(each + 1) for each in range(len(results.totals))]
        header = ["answer", *(rounds if len(rounds) > 1 else ["votes"])]
        yield Grid("", header, [_row(bar, results) for bar in results.bars])


def _row(bar: Bar, results: PollResults) -> list[str]:
    shares = (
        f"{count} ({count / max(total, 1):.0%})"
        for count, total in zip(bar.counts, results.totals, strict=True)
    )
    return [f"{bar.label} ({bar.remark})" if bar.remark else bar.label, *shares]


def _number_line(number: int, results: PollResults) -> Figure:
    """Each answer is a dot, stacked on those like it. Rounds stand side by side."""
    line = NumberLine.through([each for numbers in results.numbers for each in numbers], results.key_number)
    width = (line.high - line.low) / (PLACES - 1)
    layers, legend, tallest, beyond = list[Layer](), list[LegendEntry](), 1, 0
    for place, numbers in enumerate(results.numbers):
        role = _ROUND_ROLES[place % len(_ROUND_ROLES)]
        stacks = Counter(line.place(each, PLACES) for each in numbers)
        beyond += stacks.pop(-1, 0) + stacks.pop(PLACES, 0)
        shift = (place + 0.5) / len(results.numbers) - 0.5
        dots = [
            (line.low + (at + shift) * width, height + 1)
            for at, count in stacks.items()
            for height in range(count)
        ]
        layers.append(Series([x for x, _ in dots], [y for _, y in dots], role, joined=False))
        legend.append(LegendEntry("•", role, round_name(place + 1)))
        tallest = max(tallest, *stacks.values(), 4)
    if (key := results.key_number) is not None:
        layers.append(Series([key, key], [0, tallest + 1], "good", dashed=True))
        layers.append(Callout(key, tallest + 0.6, f"right: {figure(key)}", "good"))
    label = f"answer ({results.unit})" if results.unit else "answer"
    across = Axis(
        f"{label}; {beyond} more off the scale" if beyond else label,
        (line.low - 2 * width, line.high + 2 * width),
    )
    plot = Plot(
        across, Axis("students", (0, tallest + 1), "whole"), layers, legend=legend if len(legend) > 1 else ()
    )
    return Figure(f"The answers to question {number}", plot)
