"""`gainsay diff` against the installed Lean, Agda and Coq."""

import re

from ..commands import Command, Ran
from ..markdown import Cell, paragraph, rounded, table
from ..section import Blocks, Context

# The calculus, the prover, the number of programs and the seed.
COMPARISONS = [("cic", "lean", 100_000, 1), ("mugda", "agda", 5000, 90210), ("pts", "rocq", 5000, 1)]
COUNTS = {
    "cases": "Programs",
    "both_accept": "Both accept",
    "both_reject": "Both reject",
    "explained": "Explained",
    "declined": "Declined",
    "normal_forms": "Normal forms",
}

# Each prover with one of its checks switched off.
WEAKENED = {
    "rocq": [f"coqtop -unset '{check} Checking'" for check in ("Guard", "Positivity", "Universe")],
    "agda": ["agda --no-termination-check", "agda --no-positivity-check", "agda --type-in-type"],
}
CHECKS = ["Termination", "Positivity", "Universes"]
# Without these features, no bug of the release comes first.
PLAIN = [f"--without={it}" for it in ("overlap", "bare-fixpoint", "nested-call", "computed-type", "let-field")]

OVERHEAD_ROW = r"^(?P<prover>\S+) +\d+ +\d+ +(?P<ratio>[\d.]+)$"


def measure(context: Context) -> Blocks:
    return {"provers": comparisons(context), "weakened-provers": weakened(context), "prover-time": overhead(context)}


def comparisons(context: Context) -> str:
    runs = context.runner.run_all(
        context.checkout.gainsay(f"diff {calculus} --with {prover} --cases {cases} --seed {seed} --keep-going --jobs 1")
        for calculus, prover, cases, seed in COMPARISONS
    )
    rows: list[list[Cell]] = []
    for ran in runs:
        result = ran.json()
        disagreed = sum(cause["cases"] for cause in result["causes"])
        rate = rounded(result["cases"] / ran.seconds)
        rows.append([f"`{result['calculus']}`", release(ran), *(result[key] for key in COUNTS), disagreed, rate])
    return table(["Calculus", "Prover", *COUNTS.values(), "Disagreed", "Programs a second"], rows, text_columns=2)


def weakened(context: Context) -> str:
    rows = []
    for name, provers in WEAKENED.items():
        diff = f"diff cic --with {name} --seed 1 --cases 5000 --shrink-time 2 --jobs 1"
        runs = context.runner.run_all(context.checkout.gainsay(diff, *PLAIN, "--prover", prover) for prover in provers)
        rows.append([release(runs[0]), *map(first_harm, runs)])
    return table(["Prover", *CHECKS], rows)


def first_harm(ran: Ran) -> str:
    harms = [cause for cause in ran.json()["causes"] if cause["evidence"] == "harm"]
    return f"case {harms[0]['first_case']:,}, {rounded(harms[0]['seconds'])} s" if harms else "no harm found"


def release(ran: Ran) -> str:
    """Such as `Coq 8.16.1`. Coq and Rocq are one prover to `--with`."""
    result = ran.json()
    version = result["checker_version"]
    name = "Coq" if "Coq" in version else result["checker"].capitalize()
    number = re.search(r"\d+(\.\d+)+", version)
    return f"{name} {number[0]}" if number else str(version)


def overhead(context: Context) -> str:
    ran = context.runner.run(Command([context.checkout.build_target("bench", "provers")]))
    ratios = ", ".join(f"{line['ratio']} for `{line['prover']}`" for line in ran.find_all(OVERHEAD_ROW))
    return paragraph(f"The rate of `diff cic`, divided by that of the prover alone, is {ratios}.")
