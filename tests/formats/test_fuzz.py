"""Whatever is done to a file or typed as an edit, the outcome is a sound network or a message."""

import random
import re

import numpy as np
import pytest

import tutor
from tests.epanet.generated import generated_inp
from tests.formats.support import EVERYTHING_YAML, SMALL_INP, SMALL_YAML, assert_same
from tutor import InputError, formats
from tutor.formats.text import decode
from tutor.lab.edits import EXAMPLES, apply_edit
from tutor.network.model import Law, LinkKind
from tutor.text import plain
from tutor.units import Units

NUMBERS = [
    "0", "-0", "-1", "1", "2", "0.5", "1e-3", "1e-11", "1e-29", "1e-320", "1e11", "1e29", "-1e29", "1e308",
    "nan", ".inf", "1,500", "1,5", "1_0", "٣", "²", "1/0", "5 km", "3 psi", "9" * 400,
]  # fmt: skip
JUNK = [
    "", " ", "\t", "\n", "\x1b[2J", "\x85", "\u2028", "\u202e", "é", "😀", "~", "*a", "&a ", "<<: ", "!x ",
    "? ", "[", "]", "{", "}", "[]", "{}", '""', '"', "'", '"\\0"', '"\\ud800"', '"\\U0011ffff"', ": ", ",",
    ";", "#", "- ", "---\n", "%", "|", "=", "[PIPES]", "[END]",
]  # fmt: skip
TOKEN = re.compile(r"[\w.+-]+|\s+|.")


def mutated(text, rng):
    tokens = TOKEN.findall(text)
    words = [place for place, token in enumerate(tokens) if token[0].isalpha()] or [0]
    numbers = [place for place, token in enumerate(tokens) if token[0].isdigit()] or [0]
    for _ in range(rng.choice((1, 1, 2, 3))):
        match rng.randrange(6):
            case 0 | 1 | 2:
                tokens[rng.choice(numbers)] = rng.choice(NUMBERS)
            case 3:
                tokens[rng.choice(words)] = tokens[rng.choice(words)]
            case 4:
                tokens[rng.choice(words + numbers)] = rng.choice(JUNK)
            case 5:
                tokens[rng.randrange(len(tokens))] += rng.choice(JUNK)
    lines = "".join(tokens).split("\n")
    if rng.random() < 0.2:
        lines[rng.randrange(len(lines))] = rng.choice([*lines, ""])
    return "\n".join(lines)


def assert_explains(error, file=""):
    for fault in error.faults:
        assert fault.cause and fault.fix and fault.file == file, fault
        assert plain(str(fault)) == str(fault) and len(str(fault)) < 1500, fault


def assert_sound(network):
    nodes, links = network.nodes, network.links
    pipes = links.kind == LinkKind.PIPE
    sized = pipes & (links.law != Law.POWER)
    assert np.isfinite(
        [*nodes.demand, *nodes.emitter, *nodes.head[nodes.fixed], *links.roughness[pipes]]
    ).all()
    assert (links.length[sized] > 0).all() and (links.diameter[sized] > 0).all()
    assert (links.start != links.end).all() and min(*links.start, *links.end) >= 0
    assert (len(nodes.index), len(links.index)) == (len(nodes), len(links))
    if "island" not in " ".join(network.notes):
        again = formats.loads(formats.dumps(network))
        assert (set(again.nodes.ids), set(again.links.ids)) == (set(nodes.ids), set(links.ids))
        if (again.nodes.ids, again.links.ids) == (nodes.ids, links.ids):  # a file groups them by kind
            assert_same(again, network, rtol=1e-9)
    try:
        text = formats.dumps(network, "inp")
    except InputError as error:  # EPANET cannot hold everything
        assert_explains(error)
    else:
        assert len(formats.loads(text, "inp").links) == len(links)


def fuzz_file(kind, seed):
    """Return the network that a damaged file describes, or None if it is refused."""
    rng = random.Random(seed)
    samples = (EVERYTHING_YAML, SMALL_YAML) if kind == "yaml" else (SMALL_INP, generated_inp(seed % 20))
    data = bytearray(mutated(rng.choice(samples), rng).encode(rng.choice(("utf-8", "utf-8", "utf-16"))))
    if rng.random() < 0.1:
        data[rng.randrange(len(data))] = rng.randrange(256)
    if rng.random() < 0.05:
        del data[rng.randrange(len(data)) :]
    try:
        network = formats.loads(decode(bytes(data), "file"), kind, file="file")
    except InputError as error:
        return assert_explains(error, "file")
    assert_sound(network)
    return network


EDITS = [
    *(example for example, _ in EXAMPLES), "pump Q power 2 speed 1", "valve V1 setting 30 diameter 80",
    "tank T level 2 elevation 50", "node C emitter 0.2 x 1 y 2", "remove node D", "remove V2", "open V1",
    "add tank U elevation 50 level 3 to A", "add reservoir 9 head 70 to 3 length 90", "pipe 4 exponent 1.5",
    "pipe 1 resistance 0.1", "pipe 2 f 0.02 minor loss 2", "pipes length 100 diameter 200", "law manning",
    "add pipe from A to B roughness 1 law hazen-williams", "omega 1/1.852", "add node from 2 demand 5",
]  # fmt: skip
EDITED = (tutor.load("paper"), tutor.load("textbook"), formats.loads(EVERYTHING_YAML))


def fuzz_edits(seed):
    """Return a network after a few edits, some of them garbled."""
    rng = random.Random(seed)
    network = rng.choice(EDITED)
    for text in rng.choices(EDITS, k=6):
        text = mutated(text, rng) if rng.random() < 0.6 else text
        try:
            edit = apply_edit(network, text, rng.choice((None, Units.of("us"), Units.of("si"))))
        except InputError as error:
            assert_explains(error)
        else:
            assert edit.summary == plain(edit.summary) != ""
            network = edit.network
    assert_sound(network)
    return network


@pytest.mark.parametrize("kind", ["yaml", "inp"])
def test_a_damaged_file_is_read_soundly_or_refused_with_a_cause_and_a_fix(kind):
    read = [fuzz_file(kind, seed) is not None for seed in range(300)]
    assert 20 < sum(read) < 280


def test_garbled_edits_give_a_sound_network_or_a_cause_and_a_fix():
    assert sum(fuzz_edits(seed) not in EDITED for seed in range(100)) > 70
