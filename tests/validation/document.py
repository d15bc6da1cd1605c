"""Regenerate the tables and plots of docs/validation.md: `make validation`."""

import re
from collections import defaultdict
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import purlincheck
from tests.validation.published import (
    UPLIFT_METHODS,
    f_table,
    factor_f,
    kappa_table,
    sigma_table,
    statistics,
    study_input,
    uplift_table,
)

DOCS = Path(__file__).resolve().parents[2] / "docs"
BLUE, ORANGE, GREY = "#0072b2", "#d55e00", "#666666"


def table(header, body):
    lines = [header, ["---"] * len(header), *body]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def case(row):
    spans = "one span" if row["spans"] == 1 else "two spans"
    return ", ".join(filter(None, [row.get("shape"), spans, row["load"], row.get("twist_mode")]))


def agreement(pairs):
    """Count, how many lie within 1% and within 3%, and the extremes, of (printed, ours)."""
    errors = np.array([ours / printed - 1 for printed, ours in pairs])
    within = [int((np.abs(errors) <= limit).sum()) for limit in (0.01, 0.03)]
    return [len(errors), *within, f"{errors.min():+.1%}", f"{errors.max():+.1%}"]


AGREEMENT = ["Entries", "Within 1%", "Within 3%", "Lowest", "Highest"]


def by_table(results, column, ours):
    groups = defaultdict(list)
    for row, result in results:
        groups[int(row["table"]), case(row)].append((row[column], ours(result)))
    body = [[*key, *agreement(pairs)] for key, pairs in sorted(groups.items())]
    return table(["Table", "Case", *AGREEMENT], body)


def f_totals():
    groups = defaultdict(list)
    for row, result in f_table():
        kind = "Antimetric" if row["twist_mode"] == "antimetric" else "Single span and symmetric"
        groups[kind].append((row["f"], factor_f(result)))
    return table(["F", *AGREEMENT], [[kind, *agreement(pairs)] for kind, pairs in groups.items()])


def f_misses():
    body = [
        [
            int(row["table"]),
            f"{row['shape']} {row['h_mm']:g}/{row['t_mm']:g}",
            row["span_m"],
            row["twist_mode"],
            row["f"],
            f"{factor_f(result):.3f}",
        ]
        for row, result in f_table()
        if abs(factor_f(result) / row["f"] - 1) > 0.03
    ]
    return table(["Table", "Section", "Span, m", "Twist", "Printed", "Ours"], body)


def sigma():
    groups = defaultdict(list)
    for row, result in sigma_table():
        groups[f"F, {case(row)}"].append((row["f"], factor_f(result)))
    groups["kappa_M"] = [(row["kappa_m"], r.kappa_m) for row, r in sigma_table() if row["kappa_m"]]
    return table(["Case", *AGREEMENT], [[name, *agreement(p)] for name, p in groups.items()])


def convergence():
    row = {"shape": "C", "h_mm": 180, "b_mm": 70, "c_mm": 20, "t_mm": 2, "spans": 2}
    row |= {"span_m": 5.2, "load": "uplift", "c_theta_knm_m": 0.51}
    body = []
    for count in (4, 6, 12, 24, 96):
        r = purlincheck.calc(study_input(row, analysis={"elements_per_span": count}))
        figures = (r.limit_load_kn_m, r.m_cr_knm, r.deflection_mm)
        body.append([count, *(f"{figure:.4f}" for figure in figures)])
    return table(["Elements per span", "q_Z,W, kN/m", "M_Ki, kNm", "Deflection, mm"], body)


def simplified_against_second_order():
    groups = defaultdict(list)
    for row, second_order in f_table():
        result = purlincheck.calc(study_input(row, "lindner"))
        if result.method == "lindner":
            ratio = result.bending_resistance_kn_m / second_order.bending_resistance_kn_m
            groups[case(row)].append(ratio)
    body = [
        [name, len(r), sum(ratio > 1.02 for ratio in r), f"{np.median(r):.2f}", f"{max(r):.2f}"]
        for name, r in groups.items()
    ]
    return table(["Case", "In range", "Over 2% less safe", "Median", "Highest"], body)


def uplift():
    body = []
    for method in UPLIFT_METHODS:
        for series in ("Gao and Moen", "Razak and Peköz", "both"):
            ratios = [t / p for name, _, t, p in uplift_table(method) if series in (name, "both")]
            figures = (f"{figure:.2f}" for figure in statistics(ratios))
            body.append([f"`{method}`", series, len(ratios), *figures, sum(r < 1 for r in ratios)])
    return table(["Method", "Series", "Tests", "Mean", "Variation", "Lowest", "Under 1"], body)


def scatter(axes, title, groups, labels):
    """Each group is (label, marker, colour, pairs)."""
    everything = np.array([pair for *_, pairs in groups for pair in pairs])
    ends = [0.95 * everything.min(), 1.03 * everything.max()]
    axes.plot(ends, ends, color=GREY, linewidth=0.8)
    for label, marker, colour, pairs in groups:
        x, y = np.array(pairs).T
        axes.plot(x, y, marker, color=colour, markersize=4.5, fillstyle="none", label=label)
    axes.set(title=title, xlabel=labels[0], ylabel=labels[1], aspect="equal")
    axes.spines[["top", "right"]].set_visible(False)
    if len(groups) > 1:
        axes.legend(frameon=False, fontsize="small")


def plot_study():
    figure, (left, right) = plt.subplots(1, 2, figsize=(9, 4.4), layout="constrained")
    f = defaultdict(list)
    for row, result in f_table():
        f[row["twist_mode"] == "antimetric"].append((row["f"], factor_f(result)))
    groups = [("single span, symmetric", "o", BLUE, f[False]), ("antimetric", "x", ORANGE, f[True])]
    scatter(left, "F", groups, ("Lindner and Gregull", "purlincheck"))
    kappa_m = [(row["kappa_m"], result.kappa_m) for row, result in kappa_table()]
    scatter(right, "κ_M", [("", "o", BLUE, kappa_m)], ("Lindner and Gregull", "purlincheck"))
    figure.savefig(DOCS / "images" / "validation-lindner.png", dpi=90)


def plot_uplift():
    figure, panels = plt.subplots(1, 3, figsize=(11, 4), layout="constrained")
    kinds = [
        ("Gao and Moen", "Z", "o", BLUE),
        ("Gao and Moen", "C", "s", ORANGE),
        ("Razak and Peköz", "Z", "^", "black"),
    ]
    for axes, method in zip(panels, UPLIFT_METHODS, strict=True):
        groups = [
            (
                f"{series}, {shape}",
                marker,
                colour,
                [(p, t) for *kind, t, p in uplift_table(method) if kind == [series, shape]],
            )
            for series, shape, marker, colour in kinds
        ]
        scatter(axes, method, groups, ("predicted, kN/m", "tested, kN/m"))
    figure.savefig(DOCS / "images" / "validation-uplift.png", dpi=90)


TABLES = {
    "f-totals": f_totals,
    "f": lambda: by_table(f_table(), "f", factor_f),
    "f-misses": f_misses,
    "kappa": lambda: by_table(kappa_table(), "kappa_m", lambda result: result.kappa_m),
    "sigma": sigma,
    "convergence": convergence,
    "simplified": simplified_against_second_order,
    "uplift": uplift,
}

if __name__ == "__main__":
    page = DOCS / "validation.md"
    text = re.sub(
        r"(<!-- table: (\S+) -->\n).*?(<!-- end -->)",
        lambda match: f"{match[1]}\n{TABLES[match[2]]()}\n\n{match[3]}",
        page.read_text(encoding="utf-8"),
        flags=re.DOTALL,
    )
    page.write_text(text, encoding="utf-8")
    plot_study()
    plot_uplift()
