"""What the generated cases are like, and whether the properties hold in a long run."""

from ..markdown import Cell, names, paragraph, rounded, table
from ..section import Blocks, Context

CASES = 100_000
SECONDS_FOR_A_CALCULUS = 600


def strength(context: Context) -> Blocks:
    calculi = context.checkout.listing()["calculi"]
    runs = context.runner.run_all(
        context.checkout.gainsay(f"test {calculus}/subject-reduction --cases {CASES} --seed 11 --jobs 1")
        for calculus in calculi
    )
    rows: list[list[Cell]] = []
    for calculus, ran in zip(calculi, runs, strict=True):
        result = ran.json()["results"][0]
        shares = [f"{result[key]:.1%}" if result[key] else "" for key in ("stepped_share", "distinct_share")]
        rows.append([f"`{calculus}`", result["median_nodes"], *shares, result["unknown"], result["discarded"]])
    return {"generators": table(["Calculus", "Median nodes", "Take a step", "Distinct", "Unknown", "Discarded"], rows)}


def long_runs(context: Context) -> Blocks:
    """The properties of a calculus share its time equally. Each is a command, so that a stopped run loses little."""
    listing = context.checkout.listing()
    calculi = listing["calculi"]
    commands = []
    for calculus in calculi:
        properties = [it["property"] for it in listing["properties"] if it["calculus"] == calculus]
        flags = f"--time {SECONDS_FOR_A_CALCULUS / len(properties):.1f} --seed 1225 --jobs 1"
        commands += [context.checkout.gainsay(f"test {name} {flags}") for name in properties]
    results = [result for ran in context.runner.run_all(commands) for result in ran.json()["results"]]
    by_calculus = [[result for result in results if result["calculus"] == calculus] for calculus in calculi]
    rows: list[list[Cell]] = [
        [
            "Properties that hold",
            *(f"{sum(it['status'] == 'held' for it in own)} of {len(own)}" for own in by_calculus),
        ],
        ["Millions of cases", *(rounded(sum(it["cases"] for it in own) / 1e6) for own in by_calculus)],
    ]
    text = table(["", *(f"`{calculus}`" for calculus in calculi)], rows)
    for status in ("refuted", "inconclusive"):
        if failing := [result["property"] for result in results if result["status"] == status]:
            text += "\n\n" + paragraph(f"These are {status}: {names(failing)}.")
    return {"long-runs": text}
