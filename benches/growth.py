"""How cost grows with the problem, and what the promises about time cost.

python benches/growth.py [size] [objectives] [model] [hypervolume] [threads] [latency]
"""

import _thread
import signal
import subprocess
import sys
import threading
import time
from functools import partial

import moocore
import numpy as np
from common import millions, print_header, print_row, side_by_side, swaps_per_second, timed
from problems import grid, neighbours

import spls_rs as spls


def in_a_new_process(script):
    return subprocess.check_output([sys.executable, "-c", script], text=True).split()


def medians(measure):
    """The median, over three seeds, of each figure that a measure gives."""
    return np.median([measure(seed) for seed in (1, 2, 3)], axis=0)


def at_size(n, seed):
    script = f"""
import re, spls_rs as spls
problem = spls.generate_uniform({n}, correlation=0.5, seed=1)
result = spls.mpls(problem, improvement="best", max_swaps=500 * {n}**2, seed={seed})
spls.solve(problem, time_limit=1, threads=2, seed={seed})
memory = re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]
print(result.seconds / result.explorations, result.seconds / result.swaps, memory)"""
    return list(map(float, in_a_new_process(script)))


def size():
    print_header("n", "Neighbourhood", "Per neighbour", "Peak memory of the process")
    for n in (100, 200, 500, 1000):
        each, per_swap, memory = medians(partial(at_size, n))
        print_row(n, f"{each * 1e6:.0f} µs", f"{per_swap * 1e9:.1f} ns", f"{memory / 1024:.0f} MB")


def with_objectives(count, seed):
    result = spls.gpls(spls.generate_uniform(60, objectives=count, seed=1), time_limit=2, seed=seed)
    return result.swaps / result.seconds, len(result)


def objectives():
    print_header("Objectives, n 60", "Million swaps a second", "Front after 2 s of fGPLS")
    for count in (1, 2, 3, 4, 8):
        rate, members = medians(partial(with_objectives, count))
        print_row(count, millions(rate), f"{members:,.0f}")


def model():
    plain, random = spls.generate_uniform(75, correlation=0.5, seed=1), np.random.default_rng(1)
    distances, flows = plain.distances, plain.flows
    other = spls.generate_uniform(75, correlation=0.5, seed=2)
    one_way = np.triu(distances) + np.tril(other.distances), np.triu(flows) + np.tril(other.flows)
    variants = {
        "asymmetric flows": spls.QAP(distances, one_way[1]),
        "both asymmetric": spls.QAP(*one_way),
        "short decimals": spls.QAP(distances / 10, flows / 4),
        "full decimals": spls.QAP(np.sqrt(distances), flows * np.pi),
        "10 pins": spls.QAP(distances, flows, fixed={i: 7 * i for i in range(10)}),
        "10 spare locations": spls.QAP(distances, flows[:, :65, :65]),
        "linear costs": spls.QAP(distances, flows, linear=random.integers(0, 9999, (2, 75, 75))),
        "one maximised": spls.QAP(distances, [flows[0], 100 - flows[1]], maximise=[False, True]),
    }
    searches = [(partial(spls.mpls, improvement="best"), 3e7), (spls.gpls, 3e7)]
    searches.append((partial(spls.solve, threads=1), 1e8))
    print_header("Speed at n 75, symmetric integers = 1", "bMPLS", "fGPLS", "`solve`")
    for name, problem in variants.items():
        ratios = []
        for search, swaps in searches:
            rate = partial(swaps_per_second, search, max_swaps=swaps)
            ours, usual = side_by_side(partial(rate, problem), partial(rate, plain), seeds=5)
            ratios.append(f"{ours / usual:.2f}")
        print_row(name, *ratios)


def against_moocore(count, dimensions, seed):
    points = np.abs(np.random.default_rng(seed).normal(size=(count, dimensions)))
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    (ours, our_time), (theirs, their_time) = (
        timed(partial(volume, points, ref=[1.1] * dimensions))
        for volume in (spls.hypervolume, moocore.hypervolume)
    )
    assert np.isclose(ours, theirs, rtol=1e-9)
    return their_time / our_time


def hypervolume():
    counts = (1_000, 10_000, 100_000, 1_000_000)
    print_header("Hypervolume's speed, moocore = 1", *(f"{count:,} points" for count in counts))
    for dimensions in (2, 3):
        ratios = [
            side_by_side(partial(against_moocore, k, dimensions), seeds=max(3, 100_000 // k))[0]
            for k in counts
        ]
        print_row(f"{dimensions} objectives", *(f"{ratio:.1f}" for ratio in ratios))


def threads():
    print_header("`solve` on two threads", "Speed-up", "Serial share")
    for name, (problem, swaps) in {
        "uniform, n 75": (spls.generate_uniform(75, correlation=0.5, seed=1), 1e9),
        "sparse, n 4,096": (spls.QAP(grid(64, 64), neighbours(4096, seed=1)), 3e7),
        "structured, n 25": (spls.generate_structured(25, seed=1), 2e8),
        "uniform, n 60, 3 objectives": (spls.generate_uniform(60, objectives=3, seed=1), 3e8),
        "uniform, n 60, 4 objectives": (spls.generate_uniform(60, objectives=4, seed=1), 5e7),
    }.items():
        shares = []

        def seconds(count, seed, problem=problem, swaps=swaps, shares=shares):
            before = time.process_time()
            wall = timed(lambda: spls.solve(problem, max_swaps=swaps, seed=seed, threads=count))[1]
            if count == 2:
                # One thread works alone for as long as the other is idle.
                shares.append(2 * wall / (time.process_time() - before) - 1)
            return wall

        one, two = side_by_side(partial(seconds, 1), partial(seconds, 2), seeds=7)
        serial = max(np.median(shares), 0)
        print_row(name, f"{one / two:.2f}x", f"{serial:.1%}")


def seconds_to_interrupt(search, problem):
    signal.signal(signal.SIGINT, signal.default_int_handler)
    started = time.perf_counter()
    threading.Timer(1, _thread.interrupt_main).start()
    try:
        search(problem, time_limit=60)
    except KeyboardInterrupt:
        return time.perf_counter() - started - 1


def latency():
    print_header("Worst of `solve` and fGPLS", "Off a 1 s limit", "Ctrl-C")
    for n, count in ((25, 2), (256, 2), (60, 4), (256, 16)):
        problem = spls.generate_uniform(n, objectives=count, seed=1)
        searches = [partial(s, seed=seed) for s in (spls.solve, spls.gpls) for seed in (1, 2, 3)]
        errors = [timed(partial(search, problem, time_limit=1))[1] - 1 for search in searches]
        wait = max(seconds_to_interrupt(search, problem) for search in searches)
        name = f"n {n}, {count} objectives"
        print_row(name, f"{max(errors, key=abs) * 1e3:+.0f} ms", f"{wait * 1e3:.0f} ms")
    script = "import time, numpy; t = time.time(); import spls_rs; print(time.time() - t)"
    (seconds,) = side_by_side(lambda _: float(in_a_new_process(script)[0]))
    print(f"\n`import spls_rs` takes {seconds * 1e3:.0f} ms beyond NumPy's.")


if __name__ == "__main__":
    parts = {p.__name__: p for p in (size, objectives, model, hypervolume, threads, latency)}
    for name in sys.argv[1:] or parts:
        parts[name]()
