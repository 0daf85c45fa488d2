"""The linear step by hand: weights, Laplacian, heads, head losses and new flows."""

import warnings

import numpy as np

from tutor.methods.base import Step
from tutor.network.model import Law, Vector
from tutor.network.topology import DENSE_NODES
from tutor.report.matrices import RHS, rhs_is_s
from tutor.report.tables import resistances
from tutor.text import figure
from tutor.working.by_hand import GIVEN, Batch, ByHand, TableOutline, Take


class LinearByHand(ByHand):
    def lay_out(self) -> None:
        r, ids = self.r, self.r.network.nodes.ids
        flow = r.units.flow.name
        head = r.units.head.name
        weight = r.units.conductance_name.replace(" per ", "/")
        secant = "q / (loss(q) + b)" if r.b.any() else "q / loss(q)"
        tangent, links, self._data = r.iterate.step.tangent, r.network.links, None
        formula = "1 / loss′(q)" if tangent else secant
        if r.system.as_in_paper:
            per_base, base = figure(r.units.base_flow.size / r.units.flow.size, 5), r.units.base_flow.name
            self._data = self.flows_column(GIVEN, "A", "A", "", f"{head}, {base}"), resistances(r)
            formula = (
                f"{per_base} / ({'1.852 ' if tangent else ''}A |q/{per_base}|^0.852), as A is for q in {base}"
            )
        elif len(links) == len(r.q) and (links.law == Law.POWER).all() and not r.system.laws.M.any():
            self._data = self.flows_column(GIVEN, "K", "K", "", r.K_unit), r.roughnesses
            formula = f"1 / ({'n ' if tangent else ''}K |q|ⁿ⁻¹)"
            formula += f", where K is for q in {r.K_flow.name}" if r.K_unit else ""
        self._g = self.flows_column("weights", "g", "g", formula, weight)
        self._b = None
        if r.b.any():
            self._b = self.flows_column("weights" if tangent else GIVEN, "b", "b", "q / g − loss(q)", head)

        self._find_entries()
        names = [ids[node] for node in r.unknown.tolist()]
        rows, columns = ([names[at] for at in places.tolist()] for places in (self._rows, self._columns))
        formula = "the sum of the weights at that junction"
        self._Z = Batch("laplacian", "laplacian", rows, columns, formula, weight)
        self.batches.append(self._Z)
        right = "s" if rhs_is_s(r) else "s − B g c"
        self._rhs = self.batch(
            "laplacian", "laplacian", names, RHS, "−demand" if rhs_is_s(r) else right, flow
        )
        titles = {name: (name, "") for name in names} | {RHS: ("s" if rhs_is_s(r) else RHS, flow)}
        self.tables["laplacian"] = TableOutline(f"Laplacian Z, in {weight}", "", names, titles)

        self._known = np.flatnonzero(~r.statuses.unknown[: len(ids)] & ~np.isnan(r.heads[: len(ids)]))
        self._fixed = self.batch(GIVEN, "heads", [ids[node] for node in self._known], "head", "", head)
        solved = (
            "Z⁻¹ (s − B g c)" if r.datum is None else f"h₀ + Z⁻¹ {right if rhs_is_s(r) else f'({right})'}"
        )
        self._heads = self.batch("heads", "heads", names, "head", solved, head)
        self.tables["heads"] = TableOutline("Heads", "node", ids, {"head": ("h", head)})
        self._drop = self.flows_column("losses", "loss", "Δh", "h(from) − h(to)", head)

    def _find_entries(self) -> None:
        """Z is symmetric, so only its upper triangle is asked for, row by row."""
        r, count = self.r, len(self.r.unknown)
        place, start, end = np.cumsum(r.statuses.unknown) - 1, r.system.start, r.system.end
        self._inner = np.flatnonzero(
            r.statuses.conducting & r.statuses.unknown[start] & r.statuses.unknown[end]
        )
        i, j = np.sort([place[start[self._inner]], place[end[self._inner]]], axis=0)
        entries, slots = np.unique(
            np.append(i * count + j, np.arange(count) * (count + 1)), return_inverse=True
        )
        self._rows, self._columns = np.divmod(entries, max(count, 1))
        self._slots, self._diagonal = slots[: len(i)], slots[len(i) :]

    @property
    def target_formula(self) -> str:
        return "g (Δh + b)" if self._b else "g Δh"

    def new_flows(self, q: Vector, step: Step, take: Take) -> Vector:
        r, system, flowing = self.r, self.r.system, self.flowing
        line, datum = step.line or r.line, r.datum or 0.0
        g, b = line.g / r.units.conductance_size, line.b / r.units.head.size
        if self._data:
            take(self._data[0], self._data[1][flowing])
        computed, g[flowing] = g[flowing], take(self._g, g[flowing])
        if step.tangent:  # their line still passes through the law at q
            b[flowing] += q[flowing] * (1 / g[flowing] - 1 / computed)
        if self._b:
            b[flowing] = take(self._b, b[flowing])

        Z = -np.bincount(self._slots, g[self._inner], len(self._rows)).astype(float)
        at_nodes = np.bincount(system.start, g, len(system.s)) + np.bincount(system.end, g, len(system.s))
        Z[self._diagonal] = at_nodes[r.unknown]
        Z = take(self._Z, Z)
        through_valves = np.nan_to_num(step.target) / r.units.flow.size
        carried = np.where(r.statuses.conducting, g * (b + r.c - r.b), through_valves)
        rhs = take(self._rhs, (r.s - system.outflow(carried))[r.unknown])

        h = r.heads.copy()
        take(self._fixed, h[self._known])
        h[r.unknown] = datum + self._solved(Z, rhs)
        levels = np.unique(h[self._known])[:100]  # a head is judged by how far it has fallen
        h[r.unknown] = take(self._heads, h[r.unknown], np.abs(h[r.unknown, None] - levels).min(axis=1))

        drop = take(self._drop, system.drop(h)[flowing])
        through_valves[flowing] = g[flowing] * (drop + b[flowing])
        return through_valves

    def _solved(self, entries: Vector, rhs: Vector) -> Vector:
        """Solve with the Z that has this upper triangle. If it is singular, nothing follows from it."""
        i, j, count = self._rows, self._columns, len(rhs)
        if count > DENSE_NODES:
            from scipy.sparse import csc_matrix, triu
            from scipy.sparse.linalg import spsolve

            upper = csc_matrix((entries, (i.astype("intc"), j.astype("intc"))), shape=(count, count))
            with warnings.catch_warnings(action="ignore"):
                return np.asarray(spsolve(csc_matrix(upper + triu(upper, 1).T), rhs))
        Z = np.zeros((count, count))
        Z[i, j] = Z[j, i] = entries
        try:
            return np.linalg.solve(Z, rhs).astype(float)
        except np.linalg.LinAlgError:
            return np.full(count, np.nan)
