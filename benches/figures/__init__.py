"""The parts of `measure.py`. Each module of `sections` measures some figures; the others serve those."""
