"""One commit, in a folder of its own, and the programs that are built from it."""

import json
import shlex
import shutil
from pathlib import Path
from typing import Any

from . import repository
from .commands import Command, MeasurementError, Ran, Runner, execute

# Held, refuted and inconclusive are all results.
VERDICT_STATUSES = (0, 1, 3)

JSON_MESSAGES = "--message-format=json-render-diagnostics"


class Checkout:
    def __init__(self, revision: str, work: Path) -> None:
        self.commit = repository.short_name(revision)
        self.folder = work / self.commit
        self.source = self.folder / "source"
        self.program = self.folder / "gainsay"
        self._builds = Runner(self.folder / "build")

    def build(self) -> Ran:
        """Builds the release program, once. It starts from nothing, so that its cost is a figure too."""
        release = self._cargo("build --locked --release --bin gainsay")
        if not self._builds.has_run(release):
            print(f"  building {self.commit}", flush=True)
            shutil.rmtree(self.source, ignore_errors=True)
            self.program.unlink(missing_ok=True)
            repository.export(self.commit, self.source)
            execute(self._cargo("fetch --locked"), self.source)
        built = self._builds.run(release)
        if not self.program.exists():
            # Building a benchmark may replace the program with one whose dependencies have more features.
            shutil.copy(self.source / "target/release/gainsay", self.program)
        return built

    def forget_build(self) -> None:
        shutil.rmtree(self._builds.folder, ignore_errors=True)

    def build_target(self, kind: str, name: str) -> str:
        """The program of a `bench` or a `test`. All are built for the whole workspace, so that they share libraries."""
        built = self._builds.run(self._cargo(f"build --locked --release --workspace --{kind} {name} {JSON_MESSAGES}"))
        for message in map(json.loads, built.stdout.splitlines()):
            if message.get("executable") and message["target"]["name"] == name:
                return str(message["executable"])
        raise MeasurementError(f"cargo built no program for the {kind} {name}")

    def build_fuzz_target(self, name: str) -> Path:
        """The program that the plain `cargo fuzz run` would run."""
        self._builds.run(self._cargo(f"fuzz build -s none {name}"))
        return next(self.source.glob(f"fuzz/target/*/release/{name}"))

    def gainsay(self, arguments: str, *more: str | Path, round: int = 0) -> Command:
        """A command of the release program that prints JSON. The `arguments` are split as a shell would split them."""
        words = [str(self.program), *shlex.split(arguments), *map(str, more), "--json"]
        return Command(words, statuses=VERDICT_STATUSES, round=round)

    def listing(self, *selectors: str | Path) -> Any:
        """The calculi, properties and switches."""
        return execute(self.gainsay("list", *selectors), self.folder).json()

    def _cargo(self, arguments: str) -> Command:
        return Command(["cargo", *arguments.split()], folder=self.source)
