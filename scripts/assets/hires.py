"""Writes the made-up examples/data/bike-hires.csv: a trend, two seasons, a festival and a counter that failed."""

import datetime
import math
import random
from pathlib import Path

# Each station's usual day, its yearly growth, and how busy its weekends are.
STATIONS = {"Harbour": (120, 0.14, 1.6), "Station Square": (210, 0.07, 0.55), "University": (150, 0.03, 0.7)}
FIRST, LAST = datetime.date(2021, 1, 1), datetime.date(2025, 4, 17)
FESTIVAL = datetime.date(2024, 8, 15)
FAILED = [datetime.date(2023, 10, day) for day in (9, 10, 11)]

dice, lines, weather = random.Random(7), ["date,station,hires"], 0.0
for days in range((LAST - FIRST).days + 1):
    day, years = FIRST + datetime.timedelta(days), days / 365.25
    weather = 0.5 * weather + dice.gauss(0, 0.07)
    for station, (usual, growth, weekend) in STATIONS.items():
        season = (1 - 0.35 * math.cos(2 * math.pi * (years - 0.04))) * (weekend if day.weekday() >= 5 else 1)
        mean = usual * (1 + growth * years) * season * math.exp(weather)
        mean *= 3 if (day, station) == (FESTIVAL, "Harbour") else 1
        if station != "University" or day not in FAILED:
            lines.append(f"{day},{station},{round(dice.gauss(mean, math.sqrt(mean)))}")
(Path(__file__).parents[2] / "examples/data/bike-hires.csv").write_text("\n".join(lines) + "\n")
