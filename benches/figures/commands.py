"""Runs commands, measures what they cost, and keeps their output so that none has to run twice."""

import hashlib
import json
import os
import re
import shlex
import signal
import subprocess
import tempfile
import time
from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

CORES = len(os.sched_getaffinity(0))

# How many commands run side by side. It is no more on a larger machine, so that the method is the same everywhere.
LANES = min(2, CORES)

# Settings of the caller's that would change what is built or tested.
IGNORED_SETTINGS = ("GAINSAY_", "CARGO_PROFILE_", "CARGO_TARGET_DIR", "CARGO_INCREMENTAL", "RUSTFLAGS", "RUSTC_WRAPPER")


class MeasurementError(Exception):
    """A figure cannot be measured."""


@dataclass(frozen=True)
class Command:
    words: list[str]
    # The working folder. Without one, the command runs in the folder in which its output is kept.
    folder: Path | None = None
    environment: Mapping[str, str] = field(default_factory=dict)
    # The exit statuses that are results. With `None`, every ending is one.
    statuses: tuple[int, ...] | None = (0,)
    # Tells apart the repetitions of one command.
    round: int = 0
    # The command is killed as soon as its standard error has this.
    until: str | None = None

    def __str__(self) -> str:
        return shlex.join(self.words)


@dataclass(frozen=True)
class Ran:
    status: int
    stdout: str
    stderr: str
    seconds: float
    # User and system time together, with that of the processes which the command waited for.
    processor_seconds: float
    # An upper bound: Linux starts a new process's peak at that of the process which started it.
    peak_megabytes: float

    def json(self) -> Any:
        try:
            return json.loads(self.stdout)
        except json.JSONDecodeError as error:
            raise MeasurementError(f"expected JSON, and got:\n{self.stdout}{self.stderr}") from error

    def find_all(self, pattern: str) -> list[re.Match[str]]:
        """The matches in standard output, of which there must be one at least. `^` and `$` match at each line."""
        matches = list(re.finditer(pattern, self.stdout, re.MULTILINE))
        if not matches:
            raise MeasurementError(f"expected /{pattern}/ in:\n{self.stdout}")
        return matches

    def find(self, pattern: str) -> re.Match[str]:
        return self.find_all(pattern)[0]


def execute(command: Command, default_folder: Path) -> Ran:
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(IGNORED_SETTINGS)}
    with tempfile.TemporaryFile() as stdout, tempfile.TemporaryFile() as stderr:
        started = time.monotonic()
        try:
            process = subprocess.Popen(
                command.words,
                cwd=command.folder or default_folder,
                env={**inherited, **command.environment},
                stdin=subprocess.DEVNULL,
                stdout=stdout,
                stderr=stderr,
            )
        except OSError as error:
            raise MeasurementError(f"cannot run {command}: {error}") from error
        if command.until:
            kill_at(command.until, process.pid, stderr.fileno())
        _, ending, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(ending)
        stdout.seek(0)
        stderr.seek(0)
        ran = Ran(
            status=process.returncode,
            stdout=stdout.read().decode(errors="replace"),
            stderr=stderr.read().decode(errors="replace"),
            seconds=time.monotonic() - started,
            processor_seconds=usage.ru_utime + usage.ru_stime,
            peak_megabytes=usage.ru_maxrss * 1024 / 1e6,
        )
    if command.statuses is not None and ran.status not in command.statuses:
        raise MeasurementError(f"{command} ended with status {ran.status}:\n{ran.stderr[-4000:]}")
    return ran


def kill_at(words: str, process: int, output: int) -> None:
    """Waits until the `process` has ended, or else kills it once the file `output` has the `words`."""
    while not os.waitid(os.P_PID, process, os.WEXITED | os.WNOHANG | os.WNOWAIT):
        if words.encode() in os.pread(output, os.fstat(output).st_size, 0):
            os.kill(process, signal.SIGKILL)
        time.sleep(0.02)


class Runner:
    """Keeps the result of each command in a folder, and runs only those that it does not have."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def has_run(self, command: Command) -> bool:
        return self._record(command).exists()

    def run(self, command: Command) -> Ran:
        """Runs a command with nothing beside it."""
        return self.run_all([command])[0]

    def run_all(self, commands: Iterable[Command]) -> list[Ran]:
        """Runs commands side by side, and gives their results in the order of the commands."""
        commands = list(commands)
        self.folder.mkdir(parents=True, exist_ok=True)
        pool = ThreadPoolExecutor(LANES)
        try:
            pending = {pool.submit(execute, it, self.folder): it for it in commands if not self.has_run(it)}
            # Ctrl-C makes `gainsay` report what it has so far. It also stops this thread, which alone keeps results.
            for finished in as_completed(pending):
                self._keep(pending[finished], finished.result())
        finally:
            pool.shutdown(cancel_futures=True)
        return [Ran(**json.loads(self._record(command).read_text())["ran"]) for command in commands]

    def _keep(self, command: Command, ran: Ran) -> None:
        draft = self.folder / "draft"
        draft.write_text(json.dumps({"command": str(command), "ran": asdict(ran)}))
        draft.replace(self._record(command))

    def _record(self, command: Command) -> Path:
        identity = json.dumps([command.words, dict(command.environment), command.round])
        return self.folder / f"{hashlib.sha256(identity.encode()).hexdigest()[:16]}.json"


def describe_machine() -> str:
    model = re.search(r"^model name\s*: (.+)$", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    cores = "one core" if CORES == 1 else f"{CORES} cores"
    return f"{cores} of {model[1].strip() if model else os.uname().machine}"
