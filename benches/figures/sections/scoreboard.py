"""Hunts every switch in three ways: blind, blind by harm alone, and with leads."""

from collections.abc import Callable
from typing import Any

from ..commands import MeasurementError
from ..markdown import Cell, bullet, median_of, names, paragraph, table
from ..section import Blocks, Context

SECONDS_FOR_A_HUNT = 10
WAYS = {"harm": "--blind --evidence harm", "blind": "--blind", "leads": ""}
HEADINGS = ["Switches", "Number", "Blind", "Blind, by harm", "With leads"]
MEDIANS = ["Median seconds", "Median cases", "Median nodes"]

# One of the `results` of `gainsay mutants --json`.
Score = dict[str, Any]


def measure(context: Context) -> Blocks:
    calculi = context.checkout.listing()["calculi"]
    boards = hunt(context, calculi)

    def row(name: str, is_counted: Callable[[Score], bool]) -> list[Cell]:
        found = {way: [it for it in board if is_counted(it) and it["found"]] for way, board in boards.items()}
        blind = found["blind"]
        return [
            name,
            sum(map(is_counted, boards["blind"])),
            len(blind),
            len(found["harm"]),
            len(found["leads"]),
            median_of([score["median_seconds"] for score in blind], digits=2),
            median_of([score["median_cases"] for score in blind]),
            median_of([score["counterexample_nodes"] for score in blind]),
        ]

    all_rules = row("All rules", of_kind("rule"))
    rows = [
        *(row(f"Rules of `{calculus}`", of_kind("rule", prefix=f"{calculus}/")) for calculus in calculi),
        all_rules,
        row("Statements", of_kind("statement")),
        row("Our own printers and oracles", of_kind("harness")),
    ]
    missed = names(score["switch"] for score in boards["blind"] if not score["found"])
    _, rules, blind, by_harm, _, _, cases, nodes = all_rules
    return {
        "scoreboard": table(HEADINGS + MEDIANS, rows)
        + "\n\n"
        + paragraph(f"Missed by the blind hunts: {missed}. {replay_finds(context)}"),
        "switches": bullet(
            f"In a blind hunt of {SECONDS_FOR_A_HUNT} s each, {blind} of the {rules} switches that change a rule are "
            f"refuted, and {by_harm} by a program that goes wrong. The median hunt takes {cases} cases, and its "
            f"counterexample has {nodes} nodes."
        ),
    }


def of_kind(kind: str, prefix: str = "") -> Callable[[Score], bool]:
    return lambda score: bool(score["kind"] == kind and score["switch"].startswith(prefix))


def hunt(context: Context, calculi: list[str]) -> dict[str, list[Score]]:
    hunts = [(way, calculus) for way in WAYS for calculus in calculi]
    flags = f"--seed 1 --jobs 1 --time {SECONDS_FOR_A_HUNT}"
    runs = context.runner.run_all(
        context.checkout.gainsay(f"mutants {calculus} {WAYS[way]} {flags} --out {way}-{calculus}")
        for way, calculus in hunts
    )
    boards: dict[str, list[Score]] = {way: [] for way in WAYS}
    for (way, _), ran in zip(hunts, runs, strict=True):
        board = ran.json()
        if board["refuted_at_baseline"]:
            raise MeasurementError(f"these fail with nothing flipped: {board['refuted_at_baseline']}")
        boards[way] += board["results"]
    return boards


def replay_finds(context: Context) -> str:
    """A find that also fails with its switch restored would say nothing about the switch."""
    finds = sorted(manifest.parent for manifest in context.runner.folder.glob("*-*/*/manifest.json"))
    replay = "replay --rules repaired --out replayed"
    replays = context.runner.run_all(context.checkout.gainsay(replay, find) for find in finds)
    refuting = sum(ran.status == 1 for ran in replays)
    return f"Of the {len(finds)} saved counterexamples, {refuting or 'none'} still fail with the switch restored."
