"""Street networks of any size, for benchmarks: `python benchmarks/streets.py NODES > streets.inp`.

The junctions stand on a square grid. The pipes are a random spanning tree of it, plus a quarter of its other
edges. Reservoirs are spread over the grid, so that pressures stay sensible at every size.
"""

import math
import random
import sys

NODES_PER_RESERVOIR = 2500
BLOCK = 100  # metres between neighbours on the map


def street_edges(side: int, rng: random.Random) -> list[tuple[int, int]]:
    """Return pairs of neighbours on a side × side grid, whose nodes are numbered row by row."""
    grid = [(node, node + 1) for node in range(side * side) if (node + 1) % side]
    grid += [(node, node + side) for node in range(side * (side - 1))]
    rng.shuffle(grid)
    parent = list(range(side * side))

    def root(node: int) -> int:
        while parent[node] != node:
            parent[node] = parent[parent[node]]
            node = parent[node]
        return node

    tree, others = [], []
    for start, end in grid:
        if root(start) == root(end):
            others.append((start, end))
        else:
            parent[root(start)] = root(end)
            tree.append((start, end))
    return sorted(tree + others[: len(others) // 4])


def street_inp(nodes: int, seed: int = 0) -> str:
    """Return an .inp file whose number of junctions is the square nearest to `nodes`."""
    rng = random.Random(seed)
    side = max(2, round(math.sqrt(nodes)))
    junctions = range(side * side)
    fed = rng.sample(junctions, 1 + len(junctions) // NODES_PER_RESERVOIR)
    lines = ["[TITLE]", f"A street network of {side} by {side} junctions", "", "[JUNCTIONS]"]
    lines += [f"J{node} {rng.uniform(0, 20):.1f} {rng.uniform(0.01, 0.1):.3f}" for node in junctions]
    lines += ["", "[RESERVOIRS]", *(f"R{node} {rng.uniform(98, 102):.1f}" for node in fed)]
    lines += ["", "[PIPES]", *(f"F{node} R{node} J{node} 100 600 130 0 Open" for node in fed)]
    lines += [
        f"P{row} J{start} J{end} {rng.uniform(80, 200):.1f} {rng.choice((150, 200, 250, 300))} "
        f"{rng.randint(90, 140)} 0 Open"
        for row, (start, end) in enumerate(street_edges(side, rng))
    ]
    lines += ["", "[OPTIONS]", "Units LPS", "Headloss H-W", "Accuracy 0.00001", "", "[COORDINATES]"]
    lines += [f"J{node} {node % side * BLOCK} {node // side * BLOCK}" for node in junctions]
    lines += [f"R{node} {(node % side + 0.5) * BLOCK} {(node // side + 0.5) * BLOCK}" for node in fed]
    return "\n".join([*lines, "", "[END]", ""])


if __name__ == "__main__":
    sys.stdout.write(street_inp(int(sys.argv[1])))
