"""What a section of the measurements is given, and what it gives back."""

from collections.abc import Callable
from dataclasses import dataclass

from .checkout import Checkout
from .commands import Runner

# Markdown, by the name of the marker that it is to follow.
Blocks = dict[str, str]


@dataclass(frozen=True)
class Context:
    checkout: Checkout
    # The earlier commit to compare with. It is not built until a section asks for that.
    baseline: Checkout
    runner: Runner


@dataclass(frozen=True)
class Section:
    name: str
    measure: Callable[[Context], Blocks]
    # An estimate for two cores, with the builds that the section adds.
    minutes: int
    # Programs that must be on the PATH.
    needs: tuple[str, ...] = ()
    # Whether the program has to be built beforehand.
    needs_build: bool = True
