"""Writes the made-up examples/data/library-survey.csv."""

import csv
import random
from pathlib import Path

SCALE = ["Strongly disagree", "Disagree", "Neither agree nor disagree", "Agree", "Strongly agree"]
# Each with how readily people agree, and whether a content visitor does.
STATEMENTS = {
    "The staff are helpful": (1.0, 1),
    "I find what I need": (0.5, 1),
    "The hours suit me": (-0.1, 1),
    "It is too noisy": (-0.3, -1),
}
# Each with its share of the town, and of those who answered.
AGES = {"18-34": (0.35, 0.2), "35-59": (0.4, 0.4), "60+": (0.25, 0.4)}
# For each age, the chance of using it.
SERVICES = {
    "Borrowing books": [0.55, 0.75, 0.9],
    "Study rooms": [0.65, 0.2, 0.05],
    "Computers": [0.35, 0.3, 0.25],
    "Children's events": [0.15, 0.4, 0.1],
    "Talks": [0.1, 0.15, 0.4],
}


def respondent(number: int, dice: random.Random) -> list[object]:
    age = dice.choices(list(AGES), [answered for _, answered in AGES.values()])[0]
    branch, older = dice.choice(["Central", "Riverside"]), list(AGES).index(age)
    content = dice.gauss(0.2 * (older - 1) + (0.35 if branch == "Riverside" else 0), 0.8)
    used = ";".join(name for name, chances in SERVICES.items() if dice.random() < chances[older])
    points = [round(2 + ease + way * content + dice.gauss(0, 0.7)) for ease, way in STATEMENTS.values()]
    answers = [dice.choices([SCALE[min(max(at, 0), 4)], "Don't know", ""], [95, 3, 2])[0] for at in points]
    recommends = "Yes" if content + dice.gauss(0.4, 0.8) > 0 else "No"
    return [number, age, branch, used, *answers, recommends, round(AGES[age][0] / AGES[age][1], 3)]


def main() -> None:
    dice = random.Random(11)
    statements = [f"How far do you agree? {statement}" for statement in STATEMENTS]
    with (Path(__file__).parents[2] / "examples/data/library-survey.csv").open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["Respondent", "Age", "Branch", "Services used", *statements, "Would recommend", "Weight"])
        writer.writerows(respondent(number, dice) for number in range(1, 421))


if __name__ == "__main__":
    main()
