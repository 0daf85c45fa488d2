"""Seeded .inp files that between them use every element."""

import random
from collections import defaultdict

VALVES = ("PRV", "PRV", "PSV", "FCV", "TCV", "PBV", "GPV", "PCV")
FLOW_UNITS = {"LPS": 1.0, "CMH": 3.6, "MLD": 0.0864, "GPM": 15.85, "CFS": 0.0353, "MGD": 0.0228}  # per L/s


def generated_inp(seed):
    """Return a street grid with one to three sources, in which some streets hold a valve or a pump."""
    return _Builder(random.Random(seed)).text()


class _Builder:
    """Sizes are chosen in metres, millimetres and litres a second, and written in the file's units."""

    def __init__(self, rng):
        self.rng, self.sections, self.switchable = rng, defaultdict(list), []
        self.unit = rng.choice(list(FLOW_UNITS))
        self.us = self.unit in ("GPM", "CFS", "MGD")
        self.q, self.m = FLOW_UNITS[self.unit], 3.281 if self.us else 1.0
        self.mm, self.p = (1 / 25.4, 1.422) if self.us else (1.0, 1.0)
        self.law = rng.choice(["H-W", "H-W", "D-W", "C-M"])
        self.emitters = rng.choice([0, 0, 0.2])

    def add(self, section, *values):
        self.sections[section].append(
            " ".join(f"{v:.6g}" if isinstance(v, float) else str(v) for v in values)
        )

    def name(self, prefix, section):
        return f"{prefix}{len(self.sections[section])}"

    def text(self):
        rng = self.rng
        width, height = rng.randint(2, 6), rng.randint(2, 5)
        grid = [self.junction(rng.choice([0, 1, 1, 1]) * rng.uniform(-0.5, 6)) for _ in range(width * height)]
        devices, loops = rng.choice([0.05, 0.15, 0.3]), rng.choice([0.2, 0.5, 0.9])
        for i in range(1, len(grid)):
            before = [j for j, there in ((i - 1, i % width), (i - width, i >= width)) if there]
            rng.shuffle(before)
            self.street(grid[before[0]], grid[i], devices, needed=True)
            if len(before) > 1 and rng.random() < loops:
                self.street(*rng.sample([grid[before[1]], grid[i]], 2), devices, needed=False)
        self.reservoir(grid[0])
        for _ in range(rng.randint(0, 2)):
            rng.choice([self.tank, self.tank, self.reservoir])(rng.choice(grid))
        if self.switchable and rng.random() < 0.3:
            link, actions = rng.choice(self.switchable)
            when = rng.choice(["ABOVE", "BELOW"]), rng.uniform(30, 70) * self.p
            self.add("CONTROLS", "LINK", link, rng.choice(actions), "IF NODE", rng.choice(grid), *when)
        self.options()
        order = "JUNCTIONS RESERVOIRS TANKS PIPES PUMPS VALVES CURVES EMITTERS STATUS CONTROLS OPTIONS"
        return "".join(f"[{name}]\n" + "\n".join(self.sections[name]) + "\n\n" for name in order.split())

    def options(self):
        rng = self.rng
        self.add("OPTIONS", "UNITS", self.unit)
        self.add("OPTIONS", "HEADLOSS", self.law)
        self.add("OPTIONS", "EMITTER EXPONENT", rng.choice([0.5, 0.5, 0.8, 1.2]))
        self.add("OPTIONS", "BACKFLOW ALLOWED", rng.choice(["YES", "NO"]))
        if rng.random() < 0.25:
            self.add("OPTIONS", "DEMAND MODEL PDA")
            self.add("OPTIONS", "MINIMUM PRESSURE", rng.uniform(0, 30) * self.p)
            self.add("OPTIONS", "REQUIRED PRESSURE", rng.uniform(31, 70) * self.p)
            self.add("OPTIONS", "PRESSURE EXPONENT", rng.choice([0.5, 0.5, 0.7, 1.0]))

    def junction(self, demand=0.0):
        name = self.name("J", "JUNCTIONS")
        self.add("JUNCTIONS", name, self.rng.uniform(0, 35) * self.m, demand * self.q)
        if self.rng.random() < self.emitters:
            self.add("EMITTERS", name, self.rng.uniform(0.01, 0.2) * self.q)
        return name

    def reservoir(self, node):
        name, pumped = self.name("R", "RESERVOIRS"), self.rng.random() < 0.4
        self.add(
            "RESERVOIRS", name, (self.rng.uniform(0, 30) if pumped else self.rng.uniform(60, 95)) * self.m
        )
        if not pumped:
            self.pipe(name, node, diameter=300)
        for _ in range(pumped * self.rng.randint(1, 2)):
            self.pump(name, node, flow=self.rng.uniform(30, 80), head=self.rng.uniform(35, 70))

    def tank(self, node):
        rng, name = self.rng, self.name("T", "TANKS")
        levels = (level * self.m for level in (rng.choice([1.0, 4.0, 8.0]), 1.0, 8.0))
        self.add(
            "TANKS", name, rng.uniform(50, 85) * self.m, *levels, 20, 0, "*", rng.choice(["NO", "NO", "YES"])
        )
        if rng.random() < 0.15:
            self.pump(*rng.sample([name, node], 2), flow=15, head=20)
        else:
            self.pipe(*rng.sample([name, node], 2), status=rng.choice(["OPEN", "OPEN", "OPEN", "CV"]))

    def street(self, start, end, devices, needed):
        rng = self.rng
        if rng.random() > devices:
            self.pipe(start, end, status="OPEN" if needed or rng.random() < 0.85 else "CLOSED")
            return
        device = rng.choice(["valve", "valve", "valve", "valve", "check", "pump"])
        if device == "check":
            self.pipe(start, end, status="CV")
            return
        inlet, outlet = self.junction(), self.junction()
        self.pipe(start, inlet)
        self.pipe(outlet, end, status=rng.choice(["OPEN"] * 7 + ["CV"]))
        if device == "pump":
            self.pump(inlet, outlet, flow=rng.uniform(10, 40), head=rng.uniform(3, 25))
        else:
            self.valve(inlet, outlet)

    def pipe(self, start, end, diameter=None, status="OPEN"):
        rng, name = self.rng, self.name("P", "PIPES")
        roughness = {
            "H-W": rng.uniform(80, 140),
            "D-W": rng.uniform(0.01, 2),
            "C-M": rng.uniform(0.01, 0.015),
        }
        size = rng.uniform(50, 800) * self.m, (diameter or rng.choice([100, 150, 200, 250, 300])) * self.mm
        self.add("PIPES", name, start, end, *size, roughness[self.law], rng.choice([0, 0, 0, 4]), status)
        if status != "CV" and not diameter:
            self.switchable.append((name, ["OPEN", "CLOSED"]))

    def curve(self, points):
        name = self.name("C", "CURVES")
        for x, y in points:
            self.add("CURVES", name, float(x), float(y))
        return name

    def pump(self, start, end, flow, head):
        rng, name = self.rng, self.name("U", "PUMPS")
        shapes = [
            [(1, 1)],
            [(0, rng.uniform(1.1, 1.5)), (1, 1), (2, rng.uniform(0, 0.5))],
            [(0, 1.4), (0.5, 1.3), (1, 1), (1.5, rng.uniform(0.5, 0.9)), (2, 0.2)],
            [(0.2, 1.3), (1, 1), (2, 0.3)],
        ]
        if self.us and rng.random() < 0.25:  # EPANET 2.3.5 misreads a power in kW
            drive = "POWER", flow * head / 76
        else:
            drive = "HEAD", self.curve((q * flow * self.q, h * head * self.m) for q, h in rng.choice(shapes))
        self.add("PUMPS", name, start, end, *drive, "SPEED", rng.choice([1, 1, 0.85, 1.1]))
        self.switchable += [(name, ["OPEN", "CLOSED", 0.9])] * 5

    def valve(self, start, end):
        rng, name, kind = self.rng, self.name("V", "VALVES"), self.rng.choice(VALVES)
        low, high, size = {
            "PRV": (15, 60, self.p), "PSV": (20, 70, self.p), "FCV": (1, 30, self.q), "TCV": (0, 200, 1),
            "PBV": (0.5, 8, self.p), "PCV": (5, 100, 1), "GPV": (0, 0, 0),
        }[kind]  # fmt: skip
        setting, actions = rng.uniform(low, high) * size, ["OPEN", "CLOSED", rng.uniform(low, high) * size]
        extra = []
        if kind == "GPV":
            points = (0, 0), (10, rng.uniform(0.5, 3)), (30, rng.uniform(4, 9)), (60, 25)
            setting, actions = self.curve((q * self.q, h * self.m) for q, h in points), []
        elif kind == "PCV" and rng.random() < 0.5:
            extra = [self.curve([(20, 5), (50, rng.uniform(10, 70)), (90, 80)])]
        minor_loss = 0 if kind == "PBV" else rng.choice([0.5, 6] if kind == "PCV" else [0, 0, 0.5, 6])
        self.add(
            "VALVES", name, start, end, rng.choice([100, 200]) * self.mm, kind, setting, minor_loss, *extra
        )
        if rng.random() < 0.12:
            self.add("STATUS", name, rng.choice(["OPEN", "CLOSED"]))
        if actions:  # under a pressure control, EPANET 2.3.5 moves no GPV and gives a PCV no new setting
            self.switchable += [(name, actions[:2] if kind == "PCV" else actions)] * 5
