"""Throughput and memory, from `benches/throughput.rs`, and the growth of cost, from `benches/scaling.rs`."""

from ..commands import Command
from ..markdown import Cell, bullet, paragraph, rounded, table
from ..section import Blocks, Context

RULES_FILE = "martin-lof"

THROUGHPUT_ROW = (
    r"^(?P<calculus>\S+) +\d+ +(?P<small_nodes>\d+) +(?P<small_rate>\d+) +(?P<small_ratio>\d+)"
    r" +(?P<nodes>\d+) +(?P<rate>\d+) +(?P<ratio>\d+) +(?P<two_jobs>[\d.]+) +(?P<peak>\d+)$"
)
THROUGHPUT_COLUMNS = {
    "small_nodes": "Small: nodes",
    "small_rate": "Cases a second",
    "small_ratio": "× Redex",
    "nodes": "Default: nodes",
    "rate": "Cases a second",
    "ratio": "× Redex",
    "two_jobs": "Two jobs / one",
    "peak": "Peak MB",
}

# The calculi for which `scaling.rs` can write a long file.
SCALED = ["trellys", "mugda", "pts", "coc-mu", "cedilleum", "caledon"]
SIZE_ROW = r"^(?P<calculus>\S+) +\d+ +(?P<decided>\d+%) +(?P<cost>[\d.]+)×$"
LENGTH_ROW = r"^(?P<calculus>\S+) +(?P<command>\S.*?) +(?P<time>[\d.]+)× +\S+×$"
# The column for each of the benchmark's commands. No calculus has both translations.
LENGTH_COLUMNS = {
    "check": "`check`",
    "check --derivation=text": "`--derivation`",
    "check --emit=agda": "`--emit`",
    "check --emit=rocq": "`--emit`",
    "eval": "`eval`",
    "eval --trace": "`--trace`",
    "test --seed 1 --cases 1 --file": "`test --file`",
}


def throughput(context: Context) -> Blocks:
    ran = context.runner.run(Command([context.checkout.build_target("bench", "throughput")]))
    preamble = ran.find(r"^Redex: (?P<rate>\d+) cases a second\. .* loads in (?P<loading>[\d.]+) s\.$")
    measured = {line["calculus"]: line for line in ran.find_all(THROUGHPUT_ROW)}
    rows = [
        [f"`{calculus}`", *(figure(line[key]) for key in THROUGHPUT_COLUMNS)] for calculus, line in measured.items()
    ]
    from_rules = measured.pop(RULES_FILE)
    rates, nodes = ([int(line[key]) for line in measured.values()] for key in ("rate", "nodes"))
    return {
        "speed": table(["Calculus", *THROUGHPUT_COLUMNS.values()], rows)
        + "\n\n"
        + paragraph(f"Redex makes {preamble['rate']} cases a second. The rules file loads in {preamble['loading']} s."),
        "throughput": bullet(
            f"One core tests {rounded(min(rates), 3)} to {rounded(max(rates), 3)} subject-reduction cases a second, of "
            f"{min(nodes)} to {max(nodes)} nodes. From a rules file it tests {rounded(int(from_rules['rate']))}, of "
            f"{from_rules['nodes']} nodes."
        ),
    }


def figure(text: str) -> Cell:
    return int(text) if text.isdigit() else text


def scaling(context: Context) -> Blocks:
    ran = context.runner.run(Command([context.checkout.build_target("bench", "scaling"), *SCALED]))
    times = {(line["calculus"], LENGTH_COLUMNS[line["command"]]): line["time"] for line in ran.find_all(LENGTH_ROW)}
    columns = list(dict.fromkeys(LENGTH_COLUMNS.values()))
    rows = []
    for line in ran.find_all(SIZE_ROW):
        by_command = [times.get((line["calculus"], column), "") for column in columns]
        rows.append([f"`{line['calculus']}`", rounded(float(line["cost"])), line["decided"], *by_command])
    return {"scaling": table(["Calculus", "Cost of a node", "Decided", *columns], rows)}
