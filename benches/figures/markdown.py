"""Tables, paragraphs and numbers, as the docs write them."""

import textwrap
from collections.abc import Iterable, Sequence
from statistics import median

COLUMNS = 130

Cell = str | int


def table(headings: Sequence[str], rows: Iterable[Sequence[Cell]], text_columns: int = 1) -> str:
    """The first columns hold text. The others hold numbers, and are aligned on the right."""
    alignments = ["---" if column < text_columns else "--:" for column in range(len(headings))]
    return "\n".join([_row(headings), f"|{'|'.join(alignments)}|", *map(_row, rows)])


def _row(cells: Sequence[Cell]) -> str:
    return "| " + " | ".join(cell if isinstance(cell, str) else whole(cell) for cell in cells) + " |"


def paragraph(text: str, first: str = "", rest: str = "") -> str:
    return textwrap.fill(
        text, COLUMNS, initial_indent=first, subsequent_indent=rest, break_long_words=False, break_on_hyphens=False
    )


def bullet(text: str) -> str:
    return paragraph(text, first="- ", rest="  ")


def whole(number: float) -> str:
    return f"{number:,.0f}"


def rounded(number: float, digits: int = 2) -> str:
    """With so many significant digits, and no exponent: 0.081, 12 or 4,700."""
    return f"{float(f'{number:.{digits}g}'):,f}".rstrip("0").rstrip(".")


def median_of(numbers: Sequence[float], digits: int = 6) -> str:
    return rounded(median(numbers), digits) if numbers else ""


def names(items: Iterable[str]) -> str:
    return ", ".join(f"`{item}`" for item in items) or "none"
