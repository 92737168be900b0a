#!/usr/bin/env python3
"""Measures every figure of docs/benchmarks.md and the README on one commit, and writes them into those pages.

The commit is exported into the work folder and built there. The output of each finished command is kept beside it, so
a run that was stopped goes on where it was. To measure a section again, delete WORK/COMMIT/SECTION.

Run it on Linux, on a machine that has nothing else to do.
"""

import argparse
import shutil
import sys
import time
from pathlib import Path

from figures import pages, repository
from figures.checkout import Checkout
from figures.commands import MeasurementError, Runner, describe_machine
from figures.section import Context, Section
from figures.sections import SECTIONS

BASELINE = "96bc162"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    names = [section.name for section in SECTIONS]
    parser.add_argument("--only", action="append", choices=names, metavar="SECTION", help="may be repeated")
    parser.add_argument("--list", action="store_true", help="list the sections, with their times and what they need")
    parser.add_argument("--commit", default="HEAD", help="the commit to measure (default: HEAD)")
    parser.add_argument("--against", default=BASELINE, help=f"the commit to compare it with (default: {BASELINE})")
    parser.add_argument("--work", type=Path, default=repository.ROOT / "target/measure", help="default: target/measure")
    return parser.parse_args()


def describe(section: Section) -> str:
    needs = f"  needs {', '.join(section.needs)}" if section.needs else ""
    return f"{section.name:<14}about {section.minutes:>2} min{needs}"


def measure(section: Section, checkout: Checkout, baseline: Checkout) -> None:
    missing = [program for program in section.needs if not shutil.which(program)]
    if missing:
        raise MeasurementError(f"not on the PATH: {', '.join(missing)}")
    if section.needs_build:
        checkout.build()
    context = Context(checkout, baseline, Runner(checkout.folder / section.name))
    pages.write(section.measure(context), origin=f"commit {checkout.commit}, on {describe_machine()}")


def main() -> int:
    arguments = parse_arguments()
    sections = [section for section in SECTIONS if not arguments.only or section.name in arguments.only]
    if arguments.list:
        print(*map(describe, sections), sep="\n")
        print(f"In all, about {sum(section.minutes for section in sections)} min on two cores.")
        return 0
    repository.refuse_changes(but_in=pages.PAGES)
    checkout, baseline = (Checkout(name, arguments.work.resolve()) for name in (arguments.commit, arguments.against))
    print(f"Measuring {checkout.commit} in {checkout.folder}", flush=True)
    failed = []
    for section in sections:
        print(describe(section), flush=True)
        started = time.monotonic()
        try:
            measure(section, checkout, baseline)
        except MeasurementError as error:
            print(f"  not measured: {error}", file=sys.stderr, flush=True)
            failed.append(section.name)
        else:
            print(f"  written, after {(time.monotonic() - started) / 60:.1f} min", flush=True)
    if failed:
        print(f"These keep their old figures and their old stamp: {', '.join(failed)}", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except MeasurementError as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        sys.exit("Stopped. The same command goes on from here.")
