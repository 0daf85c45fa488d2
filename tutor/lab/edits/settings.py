"""Change how the network is iterated: the method, ω, q⁰, ε and the most steps."""

from dataclasses import replace

from tutor.formats import values
from tutor.formats.yaml_network.keys import ITERATION_KEYS
from tutor.formats.yaml_network.options import read_settings
from tutor.formats.yamltree import Scalar
from tutor.lab.edits.command import Command, sentence, shown
from tutor.network.model import Network

NAMES = (*ITERATION_KEYS, "max")


def change_settings(command: Command) -> tuple[Network, str]:
    command.rest = command.words
    with command.pairs(ITERATION_KEYS, "the iteration") as fields:
        if "/" in fields.text("omega"):
            fields.entries["omega"] = Scalar(f"{fields.get('omega', _fraction, 1.0):.15g}")
        asked = read_settings(fields, command.context)
    if asked.omega is not None and asked.method is None:
        asked = replace(asked, method="relaxed")
    flow = command.units.flow
    phrases = [f"method {asked.method}"] if asked.method else []
    phrases += [f"ω = {shown(asked.omega)}"] if asked.omega else []
    for symbol, value in (("q⁰", asked.q0), ("ε", asked.tolerance)):
        phrases += [f"{symbol} = {shown(value, flow.size, flow.name)}"] if isinstance(value, float) else []
    phrases += [f"at most {asked.max_iterations:,} steps"] if asked.max_iterations else []
    network = replace(command.network, settings=command.network.settings.overridden(asked))
    return network, sentence("iteration", phrases)


def _fraction(text: str) -> float:
    """Newton's method is ω = 1/1.852, and students will type just that."""
    above, _, below = text.partition("/")
    return values.number(above) / values.within(0, float("inf"))(below)
