#!/usr/bin/env python3
"""Solves an instance with HiGHS or CP-SAT, and prints the interval and the CPU time as JSON.

The models are built from the instance alone, so they also test jamsearch's own. Times and sizes
must be whole. Each solver needs a process of its own, since their libraries clash.
"""

import argparse
import importlib
import json
import math
import threading
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any

# Variables with their coefficients.
Terms = list[tuple[int, int]]
# Release time and size.
Lot = tuple[int, int]


@dataclass
class Program:
    """Maximises over whole variables from 0 up, subject to rows of the form terms <= or = side."""

    worth: list[int] = field(default_factory=list)
    most: list[int] = field(default_factory=list)
    rows: list[tuple[Terms, int, bool]] = field(default_factory=list)

    def variable(self, most: int, worth: int = 0) -> int:
        self.worth.append(worth)
        self.most.append(most)
        return len(self.most) - 1

    def row(self, terms: Terms, side: int, equal: bool = False) -> None:
        merged: dict[int, int] = defaultdict(int)
        for variable, coefficient in terms:
            merged[variable] += coefficient
        self.rows.append(([term for term in merged.items() if term[1]], side, equal))


def read(path: Path) -> tuple[Counter[Lot], list[tuple[int, int]]]:
    """The packets of each lot, and each block's start and end."""
    instance = json.loads(path.read_text())
    lots: Counter[Lot] = Counter()
    for release in instance["releases"]:
        lots[release["time"], release["size"]] += release.get("count", 1)
    faults = [0]
    for fault in instance["faults"]:
        if isinstance(fault, int):
            faults.append(fault)
        else:
            faults += [fault["from"] + i * fault["every"] for i in range(fault["count"])]
    return lots, list(pairwise(faults))


def full_loads(items: list[tuple[int, int, int]]) -> Iterator[list[int]]:
    """The counts to which no packet can be added, for (room, size, most) in order of room."""

    def fits(counts: list[int]) -> bool:
        used = 0
        for (room, size, most), count in zip(items, counts, strict=False):
            used += size * count
            if count > most or used > room:
                return False
        return True

    loads: list[list[int]] = [[]]
    for _, _, most in items:
        loads = [[*load, n] for load in loads for n in range(most + 1) if fits([*load, n])]
    for load in loads:
        if not any(fits([*load[:i], n + 1, *load[i + 1 :]]) for i, n in enumerate(load)):
            yield load


def by_blocks(path: Path, list_loads: bool) -> Program:
    """A variable for each block and size. Rooms are rows, or else each block picks a full load."""
    lots, blocks = read(path)
    program = Program()
    sent: dict[Lot, Terms] = {lot: [] for lot in sorted(lots)}
    for start, end in blocks:
        # The last lot of a size before the block stands for the earlier ones too.
        waiting = {size: (at, size) for at, size in sent if at <= start}
        inside = [lot for lot in sent if start < lot[0] < end]
        items, variables = [], []
        for at, size in sorted([*waiting.values(), *inside], reverse=True):
            room = end - max(at, start)
            released = sum(n for (t, s), n in lots.items() if s == size and t <= at)
            if most := min(room // size, released):
                items.append((room, size, most))
                variables.append(program.variable(most, size))
                sent[at, size].append((variables[-1], 1))
        if list_loads:
            picks = [(program.variable(1), load) for load in full_loads(items)]
            program.row([(pick, 1) for pick, _ in picks], 1, equal=True)
            for i, variable in enumerate(variables):
                program.row([(variable, 1), *((pick, -load[i]) for pick, load in picks)], 0)
        else:
            for limit in {room for room, _, _ in items}:
                pairs = zip(variables, items, strict=True)
                program.row([(v, size) for v, (room, size, _) in pairs if room <= limit], limit)
    for size in {size for _, size in lots}:
        carried: Terms = []
        released = 0
        for lot in (lot for lot in sent if lot[1] == size):
            released += lots[lot]
            left = program.variable(released)
            program.row([*sent[lot], *carried, (left, 1)], lots[lot], equal=True)
            carried = [(left, -1)]
    return program


def arc_flow(path: Path) -> Program:
    """Delorme and Iori's "reflect": a block is two paths over half its length, which meet."""
    lots, blocks = read(path)
    lengths = {end - start for start, end in blocks}
    if len(lengths) > 1 or any(at for at, _ in lots):
        raise SystemExit("the arc-flow model needs equal blocks, and every release at time 0")
    # Positions are doubled, so that the middle is whole.
    middle, program, nodes = lengths.pop(), Program(), {0}
    balance: dict[int, Terms] = defaultdict(list)
    meetings: Terms = []

    def arc(tail: int, head: int, reflected: bool, most: int, worth: int = 0) -> int:
        flow = program.variable(most, worth)
        balance[tail].append((flow, -1))
        balance[head].append((flow, -1 if reflected else 1))
        if reflected:
            meetings.append((flow, 1))
        return flow

    for (_, size), count in sorted(lots.items(), reverse=True):
        tails = {node + 2 * size * i for node in nodes for i in range(count)}
        flows = []
        for tail in sorted(tail for tail in tails if tail + size <= middle):
            end = tail + 2 * size
            head = min(end, 2 * middle - end)
            flows.append((arc(tail, head, end > middle, count, size), 1))
            if end <= middle:
                nodes.add(end)
        program.row(flows, count)
    for tail, head in pairwise(sorted({0, middle, *balance})):
        arc(tail, head, False, 2 * len(blocks))
    arc(middle, middle, True, len(blocks))
    for node, terms in balance.items():
        if node > 0:
            program.row(terms, 0, equal=True)
    program.row(meetings, len(blocks))
    return program


def highs(program: Program, seconds: float) -> tuple[float, float, float]:
    """The best value, the bound, and the CPU time."""
    # Imported by name, since only one solver can be loaded.
    highspy = importlib.import_module("highspy")
    solver = highspy.Highs()
    for option, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        solver.setOptionValue(option, value)
    for column, (worth, most) in enumerate(zip(program.worth, program.most, strict=True)):
        solver.addCol(worth, 0, most, 0, [], [])
        solver.changeColIntegrality(column, highspy.HighsVarType.kInteger)
    for terms, side, equal in program.rows:
        columns, values = [v for v, _ in terms], [c for _, c in terms]
        solver.addRow(side if equal else -math.inf, side, len(terms), columns, values)
    solver.changeObjectiveSense(highspy.ObjSense.kMaximize)
    start = time.process_time()

    def interrupt_if_late(event: Any) -> None:
        if time.process_time() - start >= seconds:
            event.interrupt()

    solver.cbMipInterrupt.subscribe(interrupt_if_late)
    solver.run()
    info = solver.getInfo()
    return info.objective_function_value, info.mip_dual_bound, time.process_time() - start


def cp_sat(program: Program, seconds: float) -> tuple[float, float, float]:
    """The best value, the bound, and the CPU time."""
    cp_model = importlib.import_module("ortools.sat.python.cp_model")
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    variables = [model.new_int_var(0, most, "") for most in program.most]
    for terms, side, equal in program.rows:
        total = sum(coefficient * variables[v] for v, coefficient in terms)
        model.add(total == side if equal else total <= side)
    model.maximize(cp_model.LinearExpr.weighted_sum(variables, program.worth))
    solver.parameters.num_workers = 1
    start = time.process_time()

    def stop_when_late() -> None:
        while time.process_time() - start < seconds:
            time.sleep(0.02)
        solver.stop_search()

    threading.Thread(target=stop_when_late, daemon=True).start()
    if solver.solve(model) == cp_model.UNKNOWN:
        return 0, math.inf, time.process_time() - start
    return solver.objective_value, solver.best_objective_bound, time.process_time() - start


SOLVERS = {"HiGHS": highs, "CP-SAT": cp_sat}
MODELS = {
    "compact": lambda path: by_blocks(path, list_loads=False),
    "loads": lambda path: by_blocks(path, list_loads=True),
    "arc-flow": arc_flow,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solver", choices=SOLVERS)
    parser.add_argument("model", choices=MODELS)
    parser.add_argument("instance", type=Path)
    parser.add_argument("seconds", type=float, help="of CPU time, without building the model")
    args = parser.parse_args()
    program = MODELS[args.model](args.instance)
    value, bound, cpu = SOLVERS[args.solver](program, args.seconds)
    # Totals are whole, so the bound is rounded down. It is infinite until the first LP is solved.
    everything = sum(size * count for (_, size), count in read(args.instance)[0].items())
    upper = math.floor(min(bound, everything) + 1e-4)
    # Without a solution, the value is infinite, of either sign.
    lower = round(value) if math.isfinite(value) else 0
    print(json.dumps({"lower": lower, "upper": upper, "cpu": cpu}))


if __name__ == "__main__":
    main()
