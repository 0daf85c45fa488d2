"""The trouble cases. The numbers are EPANET's at t = 0 in the file's units, but where it is wrong."""

import json
from pathlib import Path

import pytest

import tutor
from tutor.cli import main

CASES = Path(__file__).parents[1] / "data" / "cases"

SOLVED = {
    1: {"flows": {"Cross": 0, "Spur": 0, "FL": 13}, "heads": {"Join": 54.381, "Stub": 54.381}},
    3: {"flows": {"Feed": 9, "Gate": 0, "Lane": 0}, "heads": {"Town": 70.626, "Plot1": None, "Plot2": None}},
    4: {
        "flows": {"TwinA": 63.969, "TwinB": -49.031, "Down": -22.749},
        "pressures": {"Hill": -35.945, "Vale": -1.932},
    },
    5: {"demands": {"Homes": 14, "Works": 14, "Park": 5.6}, "heads": {"River": 55.2, "Works": 51.157}},
    6: {
        "demands": {"School": 10.5, "Multiplex": 9, "Bakery": 4.5, "Well": -3},
        "heads": {"Multiplex": 52.875},
    },
    7: {
        "flows": {"Duty": 13.872, "Assist": 8.128, "Tie": 0},
        "pressures": {"Zone": 50.303},
        "heads": {"Yard": 56.233},
    },
    8: {"flows": {"Fill": 0, "Old": 0, "NE": 4.32, "NS": 11.68, "SE": 0.68}, "heads": {"East": 62.459}},
    9: {"flows": {"ToFull": 0, "FromEmpty": 0, "ToSpill": 4.927, "Feed": 16.927}, "heads": {"Hub": 58.599}},
    10: {"flows": {"Weak": 0, "Drop": 7}, "heads": {"Outlet": 73.825, "Village": 73.825}},
    11: {"flows": {"Fitted": 641.378, "Joined": 613.562}, "heads": {"Header": 178.549}},
    12: {"flows": {"Motor": 25}, "heads": {"Outlet": 44.807, "Estate": 43.030}},  # EPANET 2.2's
    13: {
        "flows": {"Rough": 153.711, "Lined": 58.189},
        "heads": {"Tee": 142.557, "Ring": 141.793, "Slow": 134.407, "Drip": 134.848},
    },
    14: {"flows": {"WE": 2.668, "WS": 1.032, "ES": 0.568}, "heads": {"West": 60.091, "South": 55.417}},
    15: {"flows": {"a": 230, "4": 0, "5": 0}, "heads": {"a": 237.493, "A": 236.766, "b": 236.766}},
    16: {"flows": {"Pré": -0.287}, "heads": {"Église": 139.506, "Marché": 138.184, "Cœur": 138.201}},
    17: {"flows": {"Main 1": 10}, "heads": {"Mill Row": 61.405, "Brücke": 58.488}},
    18: {"heads": {"Near": 47.087, "Far": 46.374}},  # EPANET refuses it
}
WARNED = {3: "Plot1 and Plot2", 4: "Negative pressure at Hill and Vale", 10: "Pump Weak shuts"}


def case(number):
    [path] = CASES.glob(f"{number:02}_*.inp")
    return str(path)


def demands(network, flows):
    """Return what the flows leave behind at each node."""
    left, ids = dict.fromkeys(network.nodes.ids, 0.0), network.nodes.ids
    for link, start, end in zip(network.links.ids, network.links.start, network.links.end, strict=True):
        left[ids[start]] -= flows[link]
        left[ids[end]] += flows[link]
    return left


@pytest.mark.parametrize("number", SOLVED)
def test_cases_that_solve(number, capsys):
    assert main(["solve", case(number), "--json"]) == 0
    data = json.loads(capsys.readouterr().out)
    data["demands"] = demands(tutor.load(case(number)), data["flows"])
    for key, expected in SOLVED[number].items():
        assert {name: data[key][name] for name in expected} == pytest.approx(expected, abs=1.5e-3)
    if number in WARNED:
        assert WARNED[number] in " ".join(data["warnings"])


def test_a_demand_behind_a_closed_pipe_has_no_solution(capsys):
    assert main(["solve", case(2), "--json"]) == 1
    printed = capsys.readouterr()
    data = json.loads(printed.out)
    assert all(name in printed.err for name in ("Farm", "Barn", "closed pipe Gate"))
    assert (data["heads"]["Farm"], data["heads"]["Barn"], data["flows"]["Gate"]) == (None, None, 0)
    assert data["heads"]["Town"] > 70.312  # EPANET's, which includes a flow through the closed pipe


@pytest.mark.parametrize(("number", "words"), [(19, ["N2", "duplicate", "[TANKS]"]), (20, ["N3O", "L4"])])
def test_cases_that_are_refused(number, words, capsys):
    assert main(["solve", case(number), "--json"]) == 2
    message = capsys.readouterr().err
    assert all(word in message for word in words)
