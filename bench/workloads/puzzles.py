"""Two classic jobs for action rules."""
import itertools
import random

from workloads.base import Inputs, Workload, programs, records

Point = tuple[int, int]
Corner = tuple[str, list[Point]]  # its shape, and the far ends of its lines, anticlockwise

# The readings of Huffman and Clowes. An edge that hides something runs `away` or `toward`, with its solid on the right.
READINGS = {
    "ell": ["toward away", "away toward", "away +", "+ toward", "toward -", "- away"],
    "arrow": ["toward + away", "+ - +", "- + -"],
    "fork": ["+ + +", "- - -", "toward - away", "away toward -", "- away toward"],
    "tee": [f"away {stem} toward" for stem in ("+", "-", "away", "toward")],
}
AGREES = {"+": "+", "-": "-", "away": "toward", "toward": "away"}


def seating(inputs: Inputs) -> Workload:
    """Miss Manners with 128 guests. Each has two or three of three hobbies, so no trial is a dead end."""
    dice = random.Random(8)
    guests = 2 * inputs.size(64)
    likes = [(f"guest {n}", "woman" if n % 2 else "man", hobby)
             for n in range(guests) for hobby in dice.sample(["chess", "rowing", "opera"], dice.choice([2, 3]))]
    facts = {"likes": records("guest sex hobby", likes), "search": [{"stage": "open", "trials": 0}]}
    return Workload(programs("seating"), {**facts, "party": [guests]},
                    {"card": guests, "chair": sum(range(guests + 1))})


def tower(x: int, cards: int) -> dict[Point, Corner]:
    """A box that is seen from above, with cards that stick out from behind its right edge."""
    height = 10 * cards + 10
    foot, left, right = (x, 0), (x - 8, 4), (x + 8, 4)
    front, back = (x, height), (x, height + 8)
    top_left, top_right = (x - 8, height + 4), (x + 8, height + 4)
    edge = [right, *((x + 8, y) for y in range(9, 10 * cards + 5, 5)), top_right]
    corners = {foot: ("arrow", [right, front, left]), left: ("ell", [foot, top_left]), right: ("ell", [edge[1], foot]),
               front: ("fork", [top_right, top_left, foot]), back: ("ell", [top_left, top_right]),
               top_left: ("arrow", [left, front, back]), top_right: ("arrow", [back, front, edge[-2]])}
    for below, at, above in zip(edge, edge[1:], edge[2:]):
        corners[at] = ("tee", [below, (x + 20, at[1]), above])
    for low, high in zip(edge[1:-1:2], edge[2:-1:2]):
        far_low, far_high = (x + 20, low[1]), (x + 20, high[1])
        corners |= {far_low: ("ell", [far_high, low]), far_high: ("ell", [high, far_low])}
    return corners


def count_readings(corners: dict[Point, Corner], outline: tuple[Point, Point]) -> int:
    """How many are left when all lines agree."""
    left = {at: [dict(zip(ends, reading.split())) for reading in READINGS[shape]]
            for at, (shape, ends) in corners.items()}
    left[outline[0]] = [labels for labels in left[outline[0]] if labels[outline[1]] == "away"]
    while True:
        kept = {at: [labels for labels in readings
                     if all(any(far[at] == AGREES[near] for far in left[end]) for end, near in labels.items())]
                for at, readings in left.items()}
        if kept == left:
            return sum(map(len, left.values()))
        left = kept


def waltz(inputs: Inputs) -> Workload:
    """Labels the lines of 400 boxes, of each of which one line is known to be on the outline."""
    dice = random.Random(9)
    corners: dict[Point, Corner] = {}
    outlines = []
    readings = 0
    for x in range(0, 40 * inputs.size(400), 40):
        drawn = tower(x, dice.randint(1, 3))
        outlines.append(((x, 0), (x - 8, 4)))
        readings += count_readings(drawn, outlines[-1])
        corners |= drawn
    number = dict(zip(corners, itertools.count()))
    lines = [(number[p], number[q], q[0] - p[0], q[1] - p[1])
             for p, (_, ends) in corners.items() for q in ends if p < q]
    dice.shuffle(lines)
    catalogue = [(shape, way, *reading.split(), "none")
                 for shape, ways in READINGS.items() for way, reading in enumerate(ways)]
    facts = {"reading": records("shape way a b c", catalogue), "agrees": records("near far", AGREES.items()),
             "outline": records("at to", ((number[p], number[q]) for p, q in outlines)),
             "line": records("p q dx dy", lines), "phase": [{"is": 1}]}
    return Workload(programs("waltz"), dict(facts), {"junction": len(corners), "option": 3 * readings})
