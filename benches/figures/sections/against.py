"""The commit beside an earlier one: the cost of the release build, the throughput and the blind scoreboard."""

from ..checkout import Checkout
from ..commands import MeasurementError, Runner
from ..markdown import Cell, table, whole
from ..section import Blocks, Context

CASES = 10_000
ROUNDS = 3
SECONDS_FOR_A_HUNT = 10

Row = list[Cell]


def measure(context: Context) -> Blocks:
    old, new = context.baseline, context.checkout
    builds = row("Processor seconds of the release build", old.build().processor_seconds, new.build().processor_seconds)
    rows = [builds, *throughput(context.runner, old, new), *scoreboard(context.runner, old, new)]
    return {"against": table(["Figure", old.commit, new.commit, "Ratio"], rows)}


def row(name: str, old: float, new: float) -> Row:
    return [name, whole(old), whole(new), f"{new / old:.2f}" if old else ""]


def throughput(runner: Runner, old: Checkout, new: Checkout) -> list[Row]:
    def rate(checkout: Checkout, calculus: str, round: int) -> float:
        test = f"test {calculus}/subject-reduction --cases {CASES} --seed 1 --jobs 1"
        ran = runner.run(checkout.gainsay(test, round=round))
        return float(ran.json()["results"][0]["cases"] / ran.processor_seconds)

    rows = []
    for calculus in old.listing()["calculi"]:
        # The two take turns, so that a slow spell of the machine falls on both.
        rounds = [(rate(old, calculus, round), rate(new, calculus, round)) for round in range(ROUNDS)]
        old_rates, new_rates = zip(*rounds, strict=True)
        rows.append(row(f"Cases a processor second, `{calculus}`", max(old_rates), max(new_rates)))
    return rows


def scoreboard(runner: Runner, old: Checkout, new: Checkout) -> list[Row]:
    """The random strategy follows no leads in any release. Only the switches of the earlier commit count."""
    switches = [f"--switch={switch['switch']}" for switch in old.listing()["switches"]]
    hunts = f"mutants --strategy random --seed 1 --jobs 1 --time {SECONDS_FOR_A_HUNT}"
    boards = [ran.json() for ran in runner.run_all(checkout.gainsay(hunts, *switches) for checkout in (old, new))]
    if failing := [name for board in boards for name in board["refuted_at_baseline"]]:
        raise MeasurementError(f"these fail with nothing flipped: {failing}")
    times = [[score["median_seconds"] for score in board["results"] if score["found"]] for board in boards]
    rows = []
    for limit in (1, SECONDS_FOR_A_HUNT):
        old_count, new_count = (sum(seconds <= limit for seconds in own) for own in times)
        rows.append(row(f"Of {len(switches)} switches, refuted blind within {limit} s", old_count, new_count))
    return rows
