"""The benchmarks of Redex and Etna, from `benches/peers`, with hand-written generators and with derived ones."""

from ..commands import Command, Ran
from ..markdown import Cell, bullet, rounded, table, whole
from ..section import Blocks, Context

# The benchmark's arguments for each kind of generator.
GENERATORS = {"Written": [], "Derived": ["rules"]}
WORKLOADS = {"etna-stlc": "Etna, STLC", "etna-fsub": "Etna, F<:"}
HEADINGS = ["Benchmark", "Our generator", "The peer", "Solved", "Slowest task, ms", "Hardest task, cases"]

TASK = r"^.+? +(?P<found>\d+)/(?P<trials>\d+) +(?P<milliseconds>[\d.]+) +(?P<cases>[\d.]+) +[\d.]+( .*)?$"
REDEX = r"^Redex finds (?P<found>\d+) within \d+ s\. In geometric mean it takes (?P<ratio>\d+) times as long\.$"
WORKLOAD = r"^(?P<name>\S+): \d+ of (?P<tasks>\d+) tasks solved\..* the baseline's (?P<baseline>\d+) ms\.$"


def measure(context: Context) -> Blocks:
    bench = context.checkout.build_target("bench", "peers")
    parts = [(peer, generator) for peer in ("redex", "etna") for generator in GENERATORS]
    runs = context.runner.run_all(Command([bench, peer, *GENERATORS[generator]]) for peer, generator in parts)
    by_part = dict(zip(parts, runs, strict=True))
    rows = [redex_row(generator, by_part["redex", generator]) for generator in GENERATORS]
    rows += [row for generator in GENERATORS for row in etna_rows(generator, by_part["etna", generator])]

    derived, written = by_part["redex", "Derived"], by_part["redex", "Written"]
    solved = derived.find(r"^redex: (\d+ of \d+) bugs found in every trial\.$")[1]
    derived_ratio, written_ratio = (rounded(int(ran.find(REDEX)["ratio"])) for ran in (derived, written))
    return {
        "peers": table(HEADINGS, rows, text_columns=3),
        "redex": bullet(
            f"From rules files, {solved} bugs of PLT Redex's λ-calculus benchmarks are found, about {derived_ratio} "
            "times sooner than by Redex in geometric mean. With a hand-written generator it is about "
            f"{written_ratio} times, which is not like for like."
        ),
    }


def redex_row(generator: str, ran: Ran) -> list[Cell]:
    theirs = ran.find(REDEX)
    peer = f"Finds {theirs['found']}, and takes {whole(int(theirs['ratio']))} times as long"
    return ["Redex", generator, peer, *summary([task.groupdict() for task in ran.find_all(TASK)])]


def etna_rows(generator: str, ran: Ran) -> list[list[Cell]]:
    """Each workload prints its tasks, and then a line that counts them."""
    tasks = [task.groupdict() for task in ran.find_all(TASK)]
    rows: list[list[Cell]] = []
    for workload in ran.find_all(WORKLOAD):
        count = int(workload["tasks"])
        own, tasks = tasks[:count], tasks[count:]
        peer = f"Its slowest task takes {workload['baseline']} ms"
        rows.append([WORKLOADS[workload["name"]], generator, peer, *summary(own)])
    return rows


def summary(tasks: list[dict[str, str]]) -> list[Cell]:
    solved = sum(task["found"] == task["trials"] for task in tasks)
    slowest, hardest = (max(float(task[key]) for task in tasks) for key in ("milliseconds", "cases"))
    return [f"{solved} of {len(tasks)}", rounded(slowest), whole(hardest)]
