"""What a comparison's report says and shows."""

from __future__ import annotations

from collections.abc import Iterator

import pandas as pd
from matplotlib.figure import Figure

from ..._common.arguments import Costs
from .._shared.html_report import Heading, Part, Plot, Table, Text
from .._shared.study import Record
from . import plots
from .statistics import EFFORT, LARGER_IS_BETTER, LEVEL

_BOXES = "Boxes show the median and quartiles over the runs."


def design(settings: Record) -> str:
    """The protocol, as a paper would state it."""
    sentences = []
    if settings["algorithms"]:
        sentences.append(f"Runs per instance and algorithm: {settings['runs']}.")
        limits = [f"{settings['max_swaps']:,} swaps"] if settings["max_swaps"] else []
        limits += [f"{settings['time_limit']:g} s"] if settings["time_limit"] else []
        sentences.append(
            f"Each run had a budget of {' or '.join(limits)}."
            if limits
            else f"bMPLS restarted {settings['restarts']} times, and the others had as many "
            "swaps as it used on average."
        )
    if tools := [tool["name"] for tool in settings["fronts"]]:
        sentences.append(f"The fronts of {', '.join(tools)} were supplied, on their own budgets.")
    target = "the non-dominated points of all runs"
    if settings["reference"]:
        target = f"the supplied reference set, or where there is none, {target}"
    sentences.append(
        "All fronts of an instance are scaled together, from 1 (best) to 2 (worst) in each "
        f"objective. Hypervolume is taken to 2.1; IGD+ and epsilon are taken to {target}."
    )
    return " ".join(sentences)


def overall(runs: pd.DataFrame, summary: pd.DataFrame) -> Iterator[Part]:
    """The sections that cover all instances."""
    for indicator, larger in LARGER_IS_BETTER.items():
        label, means = plots.LABELS[indicator], summary[f"{indicator}_mean"]
        best = means.groupby(summary["instance"]).transform("max" if larger else "min")
        cells = [
            f"{mean:.3f}" + ("" if pd.isna(sd) else f" ± {sd:.3f}")
            for mean, sd in zip(means, summary[f"{indicator}_sd"], strict=True)
        ]
        yield Heading(label)
        caption = f"Mean ± standard deviation; {'larger' if larger else 'smaller'} is better."
        yield _by_algorithm(f"{caption} The best mean is bold.", summary, cells, means == best)
        if larger:
            yield from _ranks(summary)
        yield Plot(indicator, f"{label}. {_BOXES}", plots.boxes(Figure(), runs, indicator))
    yield Heading("Effort")
    effort = summary[["instance", "algorithm", *(f"{measure}_mean" for measure in EFFORT)]]
    names = ["Instance", "Algorithm", *(plots.LABELS[measure] for measure in EFFORT)]
    yield Table("Means over the runs.", effort.set_axis(names, axis=1).set_index(names[:2]))
    for measure in ("restarts", "explorations_per_restart", "local_size"):
        if runs[measure].notna().any():
            yield Plot(
                measure, f"{plots.LABELS[measure]}. {_BOXES}", plots.boxes(Figure(), runs, measure)
            )


def _ranks(summary: pd.DataFrame) -> Iterator[Part]:
    captions = {
        "": "Rank by wins, with the wins in brackets: how many others an algorithm beats in "
        f"hypervolume, by two-sided Wilcoxon rank-sum tests at {LEVEL}.",
        "_holm": "The same, with Holm's correction within each instance.",
    }
    for suffix, caption in captions.items():
        ranks, wins = summary[f"rank{suffix}"], summary[f"wins{suffix}"]
        cells = [f"{rank} ({won})" for rank, won in zip(ranks, wins, strict=True)]
        yield _by_algorithm(caption, summary, cells, (ranks == 1) & (wins > 0))


def _by_algorithm(
    caption: str, summary: pd.DataFrame, cells: list[str], bold: pd.Series[bool]
) -> Table:
    """Spreads one cell per row of the summary into instances by algorithms."""
    long = summary.assign(cell=cells, bold=bold)
    order = {"index": long["instance"].unique(), "columns": long["algorithm"].unique()}
    table, marks = (
        long.pivot(index="instance", columns="algorithm", values=values).reindex(**order)
        for values in ("cell", "bold")
    )
    return Table(caption, table.rename_axis("Instance"), marks.eq(True))


def details(
    number: int,
    instance: Record,
    fronts: dict[str, list[Costs]],
    summary: pd.DataFrame,
    tests: pd.DataFrame,
) -> Iterator[Part]:
    """The section on one instance."""
    name = instance["name"]
    yield Heading(name)
    if len(fronts) > 1:
        chosen = (tests["instance"] == name) & (tests["indicator"] == "hypervolume")
        yield _p_values(list(fronts), tests[chosen])
    if len(instance["maximise"]) != 2:
        yield Text("Attainment surfaces are drawn only for two objectives.")
        return
    caption = "Attainment surfaces: what at least the given share of the runs reached."
    yield Plot(
        f"attainment-{number:02}-{name}", caption, plots.surfaces(Figure(), instance, fronts)
    )
    if len(fronts) > 1:
        means = summary[summary["instance"] == name].set_index("algorithm")["hypervolume_mean"]
        best = str(means.idxmax())
        rival = next(other for other in fronts if other != best)
        yield Plot(
            f"difference-{number:02}-{name}",
            f"Attainment difference between {best}, which has the best mean hypervolume, and "
            f"{rival}. Blue is reached more often by {best}, and red by {rival}.",
            plots.difference(Figure(), instance, (best, fronts[best]), (rival, fronts[rival])),
        )


def _p_values(algorithms: list[str], tests: pd.DataFrame) -> Table:
    cells = pd.DataFrame("", index=algorithms, columns=algorithms)
    bold = pd.DataFrame(False, index=algorithms, columns=algorithms)
    for test in tests.to_dict("records"):
        for row, column, suffix in (("first", "second", ""), ("second", "first", "_holm")):
            p, winner, place = (
                test[f"p{suffix}"],
                test[f"winner{suffix}"],
                (test[row], test[column]),
            )
            arrow = {test[row]: " ←", test[column]: " ↑"}.get(winner, "")
            cells.at[place] = ("< 0.001" if p < 0.001 else f"{p:.3f}") + arrow
            bold.at[place] = bool(arrow)
    caption = (
        "Wilcoxon rank-sum p-values for hypervolume: plain above the diagonal, with Holm's "
        "correction below it. Where a difference is significant, an arrow points to the winner."
    )
    return Table(caption, cells.rename_axis("Algorithm"), bold)
