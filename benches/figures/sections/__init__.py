"""The sections, in the order in which they are measured: those with the README's figures come first."""

from ..section import Section
from . import against, fuzzing, generators, peers, provers, rules_files, scoreboard, speed

SECTIONS = [
    Section("against", against.measure, minutes=12, needs_build=False),
    Section("scoreboard", scoreboard.measure, minutes=12),
    Section("speed", speed.throughput, minutes=9, needs=("racket",)),
    Section("gallery", rules_files.gallery, minutes=4),
    Section("unseen", rules_files.unseen, minutes=8),
    Section("peers", peers.measure, minutes=10, needs=("racket",)),
    Section("lambda-c", rules_files.lambda_c, minutes=3),
    Section("scaling", speed.scaling, minutes=3),
    Section("generators", generators.strength, minutes=2),
    Section("fuzzing", fuzzing.measure, minutes=20, needs=("cargo-fuzz",)),
    Section("provers", provers.measure, minutes=12, needs=("agda", "coqtop", "lean")),
    Section("long-fuzzing", fuzzing.long_runs, minutes=22, needs=("cargo-fuzz",)),
    Section("long-runs", generators.long_runs, minutes=35),
]
