"""What is asked of git."""

import tempfile
from collections.abc import Iterable
from pathlib import Path

from .commands import Command, MeasurementError, execute

ROOT = Path(__file__).resolve().parents[2]


def git(*words: str) -> str:
    return execute(Command(["git", *words]), ROOT).stdout.rstrip()


def short_name(revision: str) -> str:
    return git("rev-parse", "--short=7", "--verify", f"{revision}^{{commit}}")


def refuse_changes(but_in: Iterable[Path]) -> None:
    """The stamp names a commit, so no figure may come of code that is not committed."""
    exceptions = [f":!{path.relative_to(ROOT)}" for path in but_in]
    if changes := git("status", "--porcelain", "--", ".", *exceptions):
        raise MeasurementError(f"commit or stash these first:\n{changes}")


def export(commit: str, folder: Path) -> None:
    folder.mkdir(parents=True)
    with tempfile.NamedTemporaryFile() as archive:
        git("archive", "--output", archive.name, commit)
        execute(Command(["tar", "-xf", archive.name]), folder)
