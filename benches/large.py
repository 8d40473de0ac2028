"""Large and sparse problems on one thread: cost against time beside SciPy and Scotch, and growth.

python benches/large.py [peers PICTURE] [growth] [ends]

The problems are invented. Scotch needs `scotch_gmap` on the path, and is left out without it.
"""

import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import scipy.optimize
from common import print_header, print_row, side_by_side, timed
from problems import cluster, grid, matching, mesh, neighbours

import spls_rs as spls

SECONDS = (0.03, 0.1, 0.3, 1, 3)
SEEDS = (1, 2, 3)
STYLES = {"solve": ("#0072B2", "o"), "SciPy FAQ": ("#009E73", "^"), "Scotch": ("#D55E00", "s")}


def solve(problem, seed, **options):
    return spls.solve(problem, seed=seed, threads=1, **options)


def faq(problem, seed):
    options = {"maximize": problem.maximise[0], "shuffle_input": True}
    options["rng"] = np.random.default_rng(seed)
    matrices = problem.flows[0].astype(float), problem.distances.astype(float)
    return timed(lambda: scipy.optimize.quadratic_assignment(*matrices, options=options).col_ind)


def scotch(flows, target):
    """The layout and the seconds, which include starting the program and reading its files."""
    graph = (flows + flows.T).tocsr()
    size, rows = graph.shape[0], zip(graph.indptr, graph.indptr[1:], strict=False)
    lines = ["0", f"{size} {graph.nnz}", "0 010"]
    for first, end in rows:
        edges = np.c_[graph.data[first:end], graph.indices[first:end]].ravel()
        lines.append(" ".join(map(str, [end - first, *edges])))
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, name) for name in ("flows.grf", "site.tgt", "layout.map")]
        paths[0].write_text("\n".join(lines))
        paths[1].write_text(target)
        _, seconds = timed(
            lambda: subprocess.run(["scotch_gmap", "-b0", "-cqb", *paths], check=True)
        )
        pairs = np.loadtxt(paths[2], dtype=int, skiprows=1)
    return pairs[np.argsort(pairs[:, 0]), 1], seconds


def points(problem, flows, target):
    """Each solver's seconds and costs. Ours and SciPy's are means over the seeds."""

    def ours(limit):
        return np.mean([solve(problem, seed, time_limit=limit).objectives[0, 0] for seed in SEEDS])

    def mean(runs):
        layouts, seconds = zip(*runs, strict=True)
        return [np.mean(seconds)], [problem.evaluate(np.array(layouts)).mean()]

    found = {"solve": (SECONDS, [ours(limit) for limit in SECONDS])}
    found["SciPy FAQ"] = mean(faq(problem, seed) for seed in SEEDS)
    if target and shutil.which("scotch_gmap"):
        found["Scotch"] = mean([scotch(flows, target)])
    return found


def peers(picture):
    processes, cells = neighbours(1024, seed=1), mesh(32, seed=1)
    cases = {
        "1,024 processes on a hierarchy": (
            spls.QAP(cluster(1024), processes),
            processes,
            "tleaf 3 16 90 4 9 16 1",
        ),
        "A mesh of 1,024 on a grid": (spls.QAP(grid(32, 32), cells), cells, "mesh2D 32 32"),
        "Matching two graphs of 500": (matching(500, seed=1), None, None),
    }
    figure, row = plt.subplots(1, len(cases), figsize=(12.6, 3.6), layout="constrained")
    for axes, (name, case) in zip(row, cases.items(), strict=True):
        found, is_overlap = points(*case), case[0].maximise[0]
        best = (max if is_overlap else min)(cost for _, costs in found.values() for cost in costs)
        print_header(name, "Seconds", "Against the best")
        for solver, (seconds, costs) in found.items():
            (colour, marker), ratios = STYLES[solver], np.divide(costs, best)
            axes.semilogx(seconds, ratios, color=colour, marker=marker, label=solver)
            for each in zip(seconds, ratios, strict=True):
                print_row(solver, *(f"{value:.3f}" for value in each))
        axes.set(title=name, xlabel="Seconds")
        axes.set_ylabel("Overlap, against the best" if is_overlap else "Cost, against the best")
        axes.legend(frameon=False)
    figure.savefig(picture, dpi=100)


def growth():
    """The targets are multiples of a mesh's cost when it is cut into squares, or laid flat."""

    def on_cluster(side):
        blocks = [2 * side * (side // width - 1) for width in (1, 4, 8)]
        return spls.QAP(cluster(side**2), mesh(side, seed=1)), np.dot(blocks, [1, 9, 90])

    def on_grid(side):
        return spls.QAP(grid(side, side), mesh(side, seed=1)), 2 * side * (side - 1)

    print_header("A mesh", "Target", "n 4,096", "n 40,000", "Ratio")
    for name, build, factor in (("On a hierarchy", on_cluster, 1.2), ("On a grid", on_grid, 1.25)):

        def seconds(case, factor=factor):
            def measure(seed):
                result = solve(case[0], seed, target=[factor * case[1]], time_limit=60)
                assert result.stop_reason == "target"
                return result.seconds

            return measure

        small, large = side_by_side(*(seconds(build(side)) for side in (64, 200)))
        print_row(name, factor, f"{small:.2f} s", f"{large:.2f} s", f"{large / small:.1f}")


def ends(seconds=5):
    site, flows = grid(100, 50), [neighbours(5000, seed) for seed in (1, 2)]
    fronts = [solve(spls.QAP(site, flows), seed, time_limit=seconds) for seed in SEEDS]
    print_header(f"n 5,000, {seconds} s", "The front's end, against the objective alone")
    for k, own in enumerate(flows):
        alone = [solve(spls.QAP(site, own), seed, time_limit=seconds) for seed in SEEDS]
        ratios = [
            f.objectives[:, k].min() / a.objectives[0, 0]
            for f, a in zip(fronts, alone, strict=True)
        ]
        print_row(f"Objective {k + 1}", " ".join(f"{ratio:.3f}" for ratio in ratios))
    print(f"\nThe fronts have {statistics.median(map(len, fronts))} layouts.")


if __name__ == "__main__":
    words = sys.argv[1:] or ["growth", "ends"]
    if "peers" in words:
        peers(words[words.index("peers") + 1])
    for part in (growth, ends):
        if part.__name__ in words:
            part()
