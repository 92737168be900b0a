"""The commit beside an earlier one: the cost of the release build, the throughput and the blind scoreboard.

The speed of a virtual core drifts from minute to minute, so the two commits always run at the same time.
"""

import json
from concurrent.futures import ThreadPoolExecutor
from statistics import median

from ..checkout import Checkout
from ..commands import MeasurementError, Runner
from ..markdown import Cell, table, whole
from ..section import Blocks, Context

CASES = 10_000
ROUNDS = 5
SECONDS_FOR_A_HUNT = 10

Row = list[Cell]


def measure(context: Context) -> Blocks:
    old, new = context.baseline, context.checkout
    rows = [builds(context.runner, old, new), *throughput(context.runner, old, new)]
    rows += scoreboard(context.runner, old, new)
    return {"against": table(["Figure", old.commit, new.commit, "Ratio"], rows)}


def row(name: str, old: float, new: float) -> Row:
    return [name, whole(old), whole(new), f"{new / old:.2f}" if old else ""]


def builds(runner: Runner, old: Checkout, new: Checkout) -> Row:
    record = runner.folder / f"builds-beside-{old.commit}.json"
    if not record.exists():
        old.forget_build()
        new.forget_build()
        with ThreadPoolExecutor() as pool:
            seconds = [ran.processor_seconds for ran in pool.map(Checkout.build, (old, new))]
        runner.folder.mkdir(parents=True, exist_ok=True)
        record.write_text(json.dumps(seconds))
    return row("Processor seconds of the release build", *json.loads(record.read_text()))


def throughput(runner: Runner, old: Checkout, new: Checkout) -> list[Row]:
    def rates(calculus: str, round: int) -> list[float]:
        test = f"test {calculus}/subject-reduction --cases {CASES} --seed 1 --jobs 1"
        runs = runner.run_all(checkout.gainsay(test, round=round) for checkout in (old, new))
        return [ran.json()["results"][0]["cases"] / ran.processor_seconds for ran in runs]

    rows = []
    for calculus in old.listing()["calculi"]:
        old_rates, new_rates = zip(*(rates(calculus, round) for round in range(ROUNDS)), strict=True)
        rows.append(row(f"Cases a processor second, `{calculus}`", median(old_rates), median(new_rates)))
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
