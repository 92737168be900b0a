#!/usr/bin/env python3
"""Compares the strategies, and libFuzzer, on the scoreboard: one hunt on one core for every few switches.

    cargo build --release && cargo fuzz build -s none && benches/strategies.py [--every N] [--time SECONDS]

libFuzzer has a target for each family. It is given the family in which the guided hunt found its counterexample.
"""

import argparse
import json
import math
import os
import subprocess
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def gainsay(*arguments):
    return json.loads(subprocess.run([ROOT / "target/release/gainsay", *arguments, "--json"], stdout=subprocess.PIPE).stdout)


def fuzz(switch, family, cap):
    """The seconds until libFuzzer refutes a property of `family`, or None."""
    target = next(ROOT.glob(f"fuzz/target/*/release/{family}"))
    with tempfile.TemporaryDirectory() as scratch:
        started = time.monotonic()
        ran = subprocess.run([target, "-seed=1", "-len_control=0", f"-max_total_time={cap}"], cwd=scratch,
                             env={**os.environ, "GAINSAY_SWITCHES": switch, "RUST_BACKTRACE": "0"}, capture_output=True)
    return time.monotonic() - started if b"is refuted" in ran.stderr else None


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--every", type=int, default=4)
    parser.add_argument("--time", type=int, default=3)
    arguments = parser.parse_args()
    listed = gainsay("list")
    switches = [switch["switch"] for switch in listed["switches"]][:: arguments.every]
    families = {property["property"]: property["family"] for property in listed["properties"]}

    flags = ["--seed", "1", "--jobs", "1", "--time", str(arguments.time), "--strategy"]
    scores = {name: gainsay("mutants", *switches, *flags, name)["results"] for name in ["random", "guided", "enumerate"]}
    times = {name: [score["median_seconds"] for score in results] for name, results in scores.items()}
    times["libFuzzer"] = [fuzz(score["switch"], families.get(score["property"], "subject-reduction"), arguments.time)
                          for score in scores["guided"]]

    print(f"{len(switches)} switches    within 0.1 s  within 1 s  within {arguments.time} s  geometric mean, a miss as its cap")
    for name, seconds in times.items():
        within = [sum(it is not None and it <= limit for it in seconds) for limit in (0.1, 1, math.inf)]
        mean = math.exp(sum(math.log(it or arguments.time) for it in seconds) / len(seconds))
        print(f"{name:<14} {within[0]:>12} {within[1]:>11} {within[2]:>11} {mean:>13.3f} s")


if __name__ == "__main__":
    main()
