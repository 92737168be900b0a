"""Writes figures into the pages, between marker comments.

    <!-- begin NAME: where the figures come from -->
    …
    <!-- end -->

Each page also has a block called `stamp`, which tells the reader what the markers of that page say.
"""

import re
from collections import defaultdict
from collections.abc import Mapping

from .commands import MeasurementError
from .markdown import names, paragraph
from .repository import ROOT

PAGES = (ROOT / "docs/benchmarks.md", ROOT / "README.md")

BLOCK = re.compile(r"<!-- begin (?P<name>[\w-]+)(?:: (?P<origin>[^\n]*))? -->\n.*?<!-- end -->", re.DOTALL)
STAMP = "stamp"


def write(blocks: Mapping[str, str], origin: str) -> None:
    texts = {page: page.read_text(encoding="utf-8") for page in PAGES}
    marked = {block["name"] for text in texts.values() for block in BLOCK.finditer(text)}
    if unmarked := blocks.keys() - marked:
        raise MeasurementError(f"no page has a marker for {', '.join(sorted(unmarked))}")
    for page, text in texts.items():
        if any(block["name"] in blocks for block in BLOCK.finditer(text)):
            text = replace(text, blocks, origin)
            page.write_text(replace(text, {STAMP: stamp(text)}), encoding="utf-8")


def replace(text: str, blocks: Mapping[str, str], origin: str | None = None) -> str:
    def rewrite(block: re.Match[str]) -> str:
        name = block["name"]
        if name not in blocks:
            return block[0]
        marker = f"{name}: {origin}" if origin else name
        return f"<!-- begin {marker} -->\n{blocks[name]}\n<!-- end -->"

    return BLOCK.sub(rewrite, text)


def stamp(text: str) -> str:
    by_origin = defaultdict(list)
    for block in BLOCK.finditer(text):
        # The stamp has no origin, and nor has a block that was never measured.
        if block["origin"]:
            by_origin[block["origin"]].append(block["name"])
    usual, *others = sorted(by_origin, key=lambda origin: -len(by_origin[origin]))
    exceptions = [f" Those for {names(by_origin[origin])} are of {origin}." for origin in others]
    return paragraph(f"{'Most of the' if others else 'The'} figures below are of {usual}.{''.join(exceptions)}")
