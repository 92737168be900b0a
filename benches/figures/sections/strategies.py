"""Compares the strategies, and libFuzzer, on a sample of the switches."""

from pathlib import Path
from statistics import geometric_mean

from ..commands import Command
from ..markdown import Cell, table
from ..section import Blocks, Context

EVERY = 4
SECONDS = 3
LIMITS = (0.1, 1, SECONDS)
STRATEGIES = ("enumerate", "random", "guided")


def measure(context: Context) -> Blocks:
    targets = context.checkout.build_fuzz_targets()
    listing = context.checkout.listing()
    switches = [switch["switch"] for switch in listing["switches"]][::EVERY]
    runs = context.runner.run_all(
        context.checkout.gainsay(f"mutants --seed 1 --jobs 1 --time {SECONDS} --strategy {strategy}", *switches)
        for strategy in STRATEGIES
    )
    boards = {strategy: ran.json()["results"] for strategy, ran in zip(STRATEGIES, runs, strict=True)}
    rows = [
        row(f"`{strategy}`", [score["median_seconds"] for score in board if score["found"]], len(switches))
        for strategy, board in boards.items()
    ]

    # libFuzzer has a target for each family. It is given the one in which the guided hunt found its counterexample.
    families = {it["property"]: it["family"] for it in listing["properties"]}
    fuzzed = context.runner.run_all(
        fuzz(targets / families.get(score["property"], "subject-reduction"), score["switch"])
        for score in boards["guided"]
    )
    times = [ran.seconds for ran in fuzzed if "is refuted" in ran.stderr]
    rows.append(row("libFuzzer, on the right family, with no corpus", times, len(switches)))

    within = [f"Within {limit} s" for limit in LIMITS]
    headings = [f"Of {len(switches)} switches", *within, f"Geometric mean, a miss as {SECONDS} s"]
    return {"strategies": table(headings, rows)}


def fuzz(target: Path, switch: str) -> Command:
    words = [str(target), "-seed=1", "-len_control=0", f"-max_total_time={SECONDS}"]
    return Command(words, environment={"GAINSAY_SWITCHES": switch, "RUST_BACKTRACE": "0"}, statuses=None)


def row(name: str, found: list[float], hunts: int) -> list[Cell]:
    """`found` has the seconds of the hunts that succeeded. The last step of one may have run past its time."""
    times = [min(seconds, SECONDS) for seconds in found]
    mean = geometric_mean(times + [SECONDS] * (hunts - len(times)))
    return [name, *(sum(seconds <= limit for seconds in times) for limit in LIMITS), f"{mean:.2f} s"]
