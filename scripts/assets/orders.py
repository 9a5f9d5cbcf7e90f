"""Writes the made-up, deliberately messy examples/data/orders.csv."""

import datetime
import random
from pathlib import Path

CITIES = [
    ["Lisbon"] * 8 + ["lisbon", "LISBON", "Lisbonn"],
    ["São Paulo"] * 8 + ["Sao Paulo", "sao paulo"],
    ["New York"] * 8 + ["new york", "New  York", "New Yrok"],
    ["Nairobi"] * 8 + ["nairobi"],
]
PRICES = {"Flour mill": 1249.0, "Sieve": 18.5, "Grain bin": 89.9, "Proofing basket": 32.0, "Baking stone": 64.0}


def main() -> None:
    dice = random.Random(7)
    lines = ["Orders export,,,,,", ",,,,,", "Order,Date,City,Product,Quantity,Unit price"]
    for number in range(1, 601):
        day = datetime.date(2025, 1, 1) + datetime.timedelta(days=int(364 * (number / 600) ** 0.8))
        product = dice.choices(list(PRICES), [1, 10, 6, 9, 7])[0]
        quantity = dice.choices([str(dice.randint(1, 6)), "", "-999"], [80, 5, 15])[0]
        city = dice.choice(dice.choice(CITIES))
        line = f'{number:05},{day:%d/%m/%Y},{city},{product},{quantity},"${PRICES[product]:,.2f}"'
        lines += [line] * dice.choices([1, 2], [95, 5])[0]
    (Path(__file__).parents[2] / "examples/data/orders.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
