"""Invents the shop of the tutorial: ``python examples/invent_shop.py [FOLDER]``.

It writes orders.csv, with a row for each product of each order in 2025, and products.csv, which
also lists some new products that nobody has ordered yet. Nothing in either is real.

Most of an order comes from one range of products, some from the rest of its department, and a
little from anywhere. Camping sells from April to September, and Christmas from October. From July
the barbecue goods are no longer bought with the patio's, and from October tea and coffee are one.
"""

import csv
import random
import sys
from datetime import date, timedelta
from pathlib import Path

# For each department, its ranges. Each has its kinds of product, and the words that describe them.
DEPARTMENTS = {
    "kitchen": {
        "baking": (
            "tin, tray, whisk, sieve, scales, spatula, rack, mould, bowl, timer, paper, beans",
            "cakes, bread, pastry, biscuits, dough",
        ),
        "tea": (
            "pot, caddy, strainer, cosy, cup, saucer, infuser, kettle, towel, spoon",
            "loose leaves, oolong, chamomile, steeping, afternoons",
        ),
        "coffee": (
            "grinder, filter, press, mug, scoop, frother, tamper, jug, canister, dripper",
            "espresso, latte, roasts, arabica, mornings",
        ),
        "pasta": (
            "roller, cutter, server, dish, drainer, jar, board, stamp, pan, grater",
            "ravioli, spaghetti, lasagne, gnocchi, sauces",
        ),
    },
    "garden": {
        "seed": (
            "tray, labels, dibber, sieve, packets, compost, box, sower, cloche, planner, pots",
            "sowing, seedlings, vegetables, herbs, germination",
        ),
        "bird": (
            "feeder, bath, house, table, nuts, guide, whistle, perch, suet, camera",
            "robins, finches, nesting, sparrows, wrens",
        ),
        "patio": (
            "chair, parasol, lantern, cushion, heater, planter, bench, broom, rug",
            "terraces, decking, shade, lounging, balconies",
        ),
        "barbecue": (
            "grill, tongs, skewers, charcoal, apron, brush, lighter, glove, cover",
            "burgers, sausages, smoking, embers, kebabs",
        ),
        "camping": (
            "tent, stove, torch, hammock, flask, mat, pegs, stool, compass, mallet",
            "hiking, festivals, trails, campsites, backpacks",
        ),
    },
    "craft": {
        "knitting": (
            "needles, yarn, bag, counter, pattern, markers, gauge, loom, winder, hook, pins",
            "wool, socks, scarves, jumpers, stitches",
        ),
        "painting": (
            "easel, brush, palette, canvas, knife, smock, pad, varnish, sponge, box",
            "watercolours, oils, acrylics, portraits, landscapes",
        ),
        "pottery": (
            "wheel, clay, glaze, rib, wire, stamp, trimmer, calipers, bat",
            "throwing, firing, kilns, stoneware, vases",
        ),
        "christmas": (
            "wreath, bauble, stocking, cards, garland, star, crackers, candle, ribbon, angel",
            "advent, gifts, December, trees, wrapping",
        ),
    },
}
FINISHES = "classic", "deluxe"
PRAISE = "sturdy", "light", "handmade", "compact", "colourful", "washable"
SEASONS = {"camping": range(4, 10), "christmas": range(10, 13)}
ORDERS, NEW_PER_RANGE = 3000, 2
FROM_RANGE, FROM_DEPARTMENT = 0.80, 0.16


def bought_with(name: str, month: int) -> list[str]:
    """The ranges that shoppers take for one in this month."""
    pairs = [["patio", "barbecue"]] * (month < 7) + [["tea", "coffee"]] * (month >= 10)
    return next((pair for pair in pairs if name in pair), [name])


def catalogue(rng: random.Random) -> tuple[list[list[str]], dict[str, list[str]]]:
    """The rows of products.csv, and the products of each range that are on sale."""
    rows, on_sale = [], {}
    for department, ranges in DEPARTMENTS.items():
        for name, (kinds, words) in ranges.items():
            products = [
                f"{finish} {department} {name} {kind}".title()
                for kind in kinds.split(", ")
                for finish in FINISHES
            ]
            rng.shuffle(products)
            on_sale[name] = products[NEW_PER_RANGE:]
            for product in sorted(products):
                uses = " and ".join(rng.sample(words.split(", "), 2))
                rows.append([product, f"{rng.choice(PRAISE)}, for {uses}", rng.choice("ABCD")])
    return rows, on_sale


def order(rng: random.Random, on_sale: dict[str, list[str]], month: int) -> list[str]:
    """The products of one order. Those early in their range's list are the best sellers."""
    in_season = [name for name in on_sale if month in SEASONS.get(name, [month])]
    name = rng.choice(in_season)
    department = next(ranges for ranges in DEPARTMENTS.values() if name in ranges)
    sources = bought_with(name, month), [x for x in department if x in in_season], in_season
    shares = FROM_RANGE, FROM_DEPARTMENT, 1 - FROM_RANGE - FROM_DEPARTMENT
    products = []
    for ranges in rng.choices(sources, shares, k=rng.choice([2, 2, 3, 3, 4, 5])):
        shelf = on_sale[rng.choice(ranges)]
        products += rng.choices(shelf, [1 / (rank + 4) for rank in range(len(shelf))])
    return list(dict.fromkeys(products))


def main(folder: Path) -> None:
    rng = random.Random(2025)
    products, on_sale = catalogue(rng)
    days = (date(2025, 1, 1) + timedelta(365 * i // ORDERS) for i in range(ORDERS))
    orders = [
        [number, day, product]
        for number, day in enumerate(days, 1)
        for product in order(rng, on_sale, day.month)
    ]
    tables = {
        "orders.csv": [["order", "date", "product"], *orders],
        "products.csv": [["product", "description", "warehouse"], *products],
    }
    for name, rows in tables.items():
        with open(folder / name, "w", encoding="utf-8", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent)
