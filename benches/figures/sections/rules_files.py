"""How well the generator that is derived from a rules file finds faults."""

from collections import Counter
from pathlib import Path

from ..commands import Command
from ..markdown import Cell, bullet, median_of, paragraph, rounded, table, whole
from ..section import Blocks, Context
from .scoreboard import Score

TRIALS = 10
SECONDS_FOR_A_MUTANT = 10
SEEDS = range(1, 6)
LAMBDA_C_PROGRAMS = 100_000

# Held, inconclusive and refuted.
STATUSES = (0, 3, 1)


def gallery(context: Context) -> Blocks:
    source = context.checkout.source
    mutants = context.checkout.gainsay(
        f"mutants --blind --time {SECONDS_FOR_A_MUTANT} --seed 1 --jobs 1", source / "examples/rules/martin-lof.rules"
    )
    shown, planted = (repair_hunts(context, source / folder) for folder in ("examples/rules", "rulebook/tests/calculi"))
    # All at once, so that the short hunts run beside the long one.
    context.runner.run_all([mutants, *shown, *planted])
    faults, planted_faults, mutant_scores = (scores(context, it) for it in (shown, planted, [mutants]))

    headings = ["Calculus", "Trials that find it", "Median seconds", "Slowest", "Median cases", "Median nodes"]
    planted_cases = [score["median_cases"] for score in planted_faults if score["found"]]
    killed = sum(score["found"] for score in mutant_scores)
    return {
        "gallery": table(headings, map(gallery_row, faults))
        + "\n\n"
        + paragraph(
            f"Of the {len(planted_faults)} faults that are planted in `rulebook/tests/calculi`, "
            f"{always_found(planted_faults)} are found in every trial. The median one takes {median_of(planted_cases)} "
            f"cases, and the hardest {whole(max(planted_cases, default=0))}. Blind hunts of {SECONDS_FOR_A_MUTANT} s "
            f"kill {killed} of the {len(mutant_scores)} executable mutants of `martin-lof.rules`."
        ),
        "known-faults": bullet(
            f"Of the {len(faults)} faults in the [gallery of rules files](docs/rules.md#the-gallery), "
            f"{always_found(faults)} are found blind in each of {TRIALS} trials. The generator was improved with these "
            "files in view."
        ),
    }


def repair_hunts(context: Context, folder: Path) -> list[Command]:
    """A hunt for each repair of each rules file in a folder."""
    flags = f"--blind --trials {TRIALS} --seed 1 --jobs 1"
    return [
        context.checkout.gainsay(f"mutants --switch {switch['switch']} {flags}", file)
        for file in sorted(folder.glob("*.rules"))
        for switch in context.checkout.listing(file)["switches"]
        if switch["repair"]
    ]


def scores(context: Context, hunts: list[Command]) -> list[Score]:
    return [score for ran in context.runner.run_all(hunts) for score in ran.json()["results"]]


def always_found(faults: list[Score]) -> int:
    return sum(score["found"] == score["trials"] for score in faults)


def gallery_row(score: Score) -> list[Cell]:
    start: list[Cell] = [f"`{score['switch'].split('/')[0]}`", score["found"]]
    if not score["found"]:
        return [*start, "", "", "", ""]
    times = [rounded(score[key]) for key in ("median_seconds", "most_seconds")]
    return [*start, *times, whole(score["median_cases"]), whole(score["counterexample_nodes"])]


def unseen(context: Context) -> Blocks:
    rows: list[list[Cell]] = []
    files, verdicts = {}, {}
    for kind in ("sound", "faulty"):
        files[kind] = sorted((context.checkout.source / "rulebook/tests/varied" / kind).glob("*.rules"))
        runs = context.runner.run_all(
            context.checkout.gainsay(f"test --seed {seed} --jobs 1", file) for file in files[kind] for seed in SEEDS
        )
        verdicts[kind] = Counter(ran.status for ran in runs)
        worst = [whole(max(ran.seconds for ran in runs)), whole(max(ran.peak_megabytes for ran in runs))]
        rows.append([kind.capitalize(), len(runs), *(verdicts[kind][status] for status in STATUSES), *worst])
    held, _, refuted = STATUSES
    return {
        "unseen": table(["Files", "Runs", "Held", "Inconclusive", "Refuted", "Most seconds", "Peak MB"], rows),
        "unseen-faults": bullet(
            f"On {sum(map(len, files.values()))} rules files that the generator was not written for, with {len(SEEDS)} "
            f"seeds each, {verdicts['faulty'][refuted]} of {verdicts['faulty'].total()} runs refute a faulty file, and "
            f"{verdicts['sound'][held]} of {verdicts['sound'].total()} pass a sound one."
        ),
    }


def lambda_c(context: Context) -> Blocks:
    """The test fails at the first program on which the two checkers differ."""
    test = [context.checkout.build_target("test", "lambda_c"), "--nocapture"]
    ran = context.runner.run(Command(test, environment={"GAINSAY_CASES": str(LAMBDA_C_PROGRAMS)}))
    rejected, accepted = map(int, ran.find(r"Both reject (\d+), and both accept (\d+)\.").groups())
    text = f"They agree on every program that both decide: {whole(accepted)} accepted, and {whole(rejected)} rejected."
    return {"lambda-c": paragraph(text)}
