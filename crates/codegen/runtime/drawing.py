"""How much a chart draws. Every runtime carries this."""

import sys
from typing import Any


def first_few(parts: list[Any], most: int, what: str) -> list[Any]:
    if len(parts) > most:
        print(f"A chart has only the first {most} of its {len(parts):,} {what}.", file=sys.stderr)
    return parts[:most]
