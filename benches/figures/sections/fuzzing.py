"""Races `cargo fuzz` and the guided strategy against the random one, on every rule switch and on derived mutants."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from ..commands import Command, MeasurementError, Ran
from ..markdown import Cell, rounded, table
from ..section import Blocks, Context

SECONDS = 5
RULES_FILES = (
    "examples/rules/martin-lof.rules",
    "rulebook/tests/varied/sound/sized-vectors.rules",
    "rulebook/tests/varied/sound/sums-and-fix.rules",
)
# The first seed tells which switches are hard, and the others time those, so that bad luck is not counted twice.
FIRST_SEED = 1
OTHER_SEEDS = (2, 3, 4)
FUZZER = "cargo fuzz"
SEARCHES = ("random", "guided", FUZZER)

HEADLINE_FAMILIES = ("subject-reduction", "erasure", "confluence", "termination")
SECONDS_FOR_A_FAMILY = 600

# The fuzzer's status when it ends with a suspect.
INCONCLUSIVE = 3

# A hunt that is quicker than this counts as taking this long.
LEAST_SECONDS = 0.001


@dataclass(frozen=True)
class Switch:
    name: str
    rules_file: Path | None


# The seconds of each hunt that succeeded.
Times = dict[Switch, float]


def measure(context: Context) -> Blocks:
    files = [None, *(context.checkout.source / file for file in RULES_FILES)]
    switches = [
        Switch(switch["switch"], file)
        for file in files
        for switch in context.checkout.listing(*filter(None, [file]))["switches"]
        if switch["kind"] == "rule"
    ]
    first = {search: hunt(context, search, switches, FIRST_SEED) for search in SEARCHES}
    refuted = [switch for switch in switches if any(switch in times for times in first.values())]
    hardest = sorted(refuted, key=lambda switch: -first["random"].get(switch, SECONDS))[: len(refuted) // 4]
    again = {search: [hunt(context, search, hardest, seed) for seed in OTHER_SEEDS] for search in SEARCHES}

    rows: list[list[Cell]] = []
    for title, is_derived in (("All", (False, True)), ("Built in", (False,)), ("Derived", (True,))):
        own, hard = ([it for it in some if bool(it.rules_file) in is_derived] for some in (switches, hardest))
        means = {search: mean(hard, again[search]) for search in SEARCHES}
        for search in SEARCHES:
            found = f"{sum(switch in first[search] for switch in own)} of {len(own)}"
            speed = rounded(means["random"] / means[search])
            rows.append([title, f"`{search}`", found, len(hard), rounded(means[search]), speed])
    headings = ["Switches", "Search", "Refuted", "In the hardest quarter", "Seconds on those", "× `random`"]
    return {"fuzzing": table(headings, rows, text_columns=2)}


def mean(switches: Iterable[Switch], trials: Sequence[Times]) -> float:
    return geometric_mean(max(LEAST_SECONDS, times.get(switch, SECONDS)) for switch in switches for times in trials)


def hunt(context: Context, search: str, switches: Sequence[Switch], seed: int) -> Times:
    times = fuzz(context, switches, seed) if search == FUZZER else mutants(context, search, switches, seed)
    return {switch: seconds for switch, seconds in times.items() if seconds <= SECONDS}


def mutants(context: Context, strategy: str, switches: Sequence[Switch], seed: int) -> Times:
    """There is one command for each calculus."""
    calculi: dict[str, list[Switch]] = {}
    for switch in switches:
        calculi.setdefault(switch.name.split("/")[0], []).append(switch)
    flags = f"mutants --blind --strategy {strategy} --seed {seed} --time {SECONDS} --jobs 1"
    runs = context.runner.run_all(
        context.checkout.gainsay(flags, *filter(None, [own[0].rules_file]), *(switch.name for switch in own))
        for own in calculi.values()
    )
    scores = {score["switch"]: score for ran in runs for score in ran.json()["results"]}
    return {switch: scores[switch.name]["median_seconds"] for switch in switches if scores[switch.name]["found"]}


def fuzz(context: Context, switches: Sequence[Switch], seed: int) -> Times:
    # libFuzzer stops once a whole second more than its limit has begun.
    words = [str(context.checkout.build_fuzz_target("all")), f"-seed={seed}", f"-max_total_time={SECONDS - 1}"]
    runs = context.runner.run_all(
        Command(
            words,
            environment={"GAINSAY_SWITCHES": switch.name, "GAINSAY_SPEC": str(switch.rules_file or "")},
            statuses=None,
            until="is being shrunk",
        )
        for switch in switches
    )
    return {switch: found for switch, ran in zip(switches, runs, strict=True) if (found := seconds_of(ran)) is not None}


def seconds_of(ran: Ran) -> float | None:
    if found := re.search(r"is refuted after \d+ cases and ([\d.]+) s", ran.stderr):
        return float(found[1])
    # libFuzzer's first input is not from the search, and may fail too. Its time then includes the start-up.
    if " is refuted: " in ran.stderr:
        return ran.seconds
    if ran.status not in (0, INCONCLUSIVE):
        raise MeasurementError(f"the fuzzer ended with status {ran.status}:\n{ran.stderr[-4000:]}")
    return None


def long_runs(context: Context) -> Blocks:
    """Each headline family under the repaired rules."""
    targets = [context.checkout.build_fuzz_target(family) for family in HEADLINE_FAMILIES]
    runs = context.runner.run_all(
        Command([str(target), "-seed=1", f"-max_total_time={SECONDS_FOR_A_FAMILY}"], statuses=None)
        for target in targets
    )
    rows: list[list[Cell]] = []
    for family, ran in zip(HEADLINE_FAMILIES, runs, strict=True):
        refuted = re.search(r"(\S+) is refuted", ran.stderr) if seconds_of(ran) is not None else None
        cases = int(re.findall(r"(\d+) cases (?:in all|and)", ran.stderr)[-1])
        nothing = "Nothing, but there is a suspect" if ran.status == INCONCLUSIVE else "Nothing"
        rows.append([f"`{family}`", f"`{refuted[1]}`" if refuted else nothing, cases, round(ran.peak_megabytes)])
    return {"long-fuzzing": table(["Target", "Refuted", "Cases", "Peak MB"], rows, text_columns=2)}
