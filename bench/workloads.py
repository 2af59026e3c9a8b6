"""The benchmark's workloads: rules, seeded facts, and the right counts, worked out without jertl."""
import heapq
import random
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

Edge = tuple[int, int]


@dataclass
class Workload:
    rules: str
    facts: dict[str, list[object]]
    counts: dict[str, int]
    datalog: str | None = None  # the same rules for Soufflé, which reads each kind's facts as rows


REACH = """
rule step: link ~ [a, b] --> reach := [a, b]
rule walk: reach ~ [a, b]  link ~ [b, c] --> reach := [a, c]
"""
REACH_IN_DATALOG = """
.decl link(a: number, b: number) .input link
.decl reach(a: number, b: number) .printsize reach
reach(a, b) :- link(a, b).
reach(a, c) :- reach(a, b), link(b, c).
"""


def random_edges(nodes: int, count: int) -> list[Edge]:
    dice = random.Random(nodes)
    return sorted({(dice.randrange(nodes), dice.randrange(nodes)) for _ in range(count)})


def count_reachable(edges: list[Edge]) -> int:
    """Holds what each node reaches in the bits of an integer."""
    reached: dict[int, int] = defaultdict(int)
    growing = True
    while growing:
        growing = False
        for start, end in edges:
            more = reached[start] | reached[end] | 1 << end
            growing |= more != reached[start]
            reached[start] = more
    return sum(bits.bit_count() for bits in reached.values())


def dense(scale: int) -> Workload:
    """Nearly every node reaches every other."""
    edges = random_edges(2000, 8000 * scale)
    return Workload(REACH, {"link": list(edges)}, {"reach": count_reachable(edges)}, REACH_IN_DATALOG)


def named(scale: int) -> Workload:
    """The same graph as objects with string ids, and the conditions the other way round."""
    edges = random_edges(2000, 8000 * scale)
    rules = """
rule step: link ~ {"from": a, "to": b} --> reach := {"from": a, "to": b}
rule walk: link ~ {"from": b, "to": c}  reach ~ {"from": a, "to": b} --> reach := {"from": a, "to": c}
"""
    links: list[object] = [{"from": f"node {a}", "to": f"node {b}", "open": True} for a, b in edges]
    return Workload(rules, {"link": links}, {"reach": count_reachable(edges)})


def sparse(scale: int) -> Workload:
    """A tree, in which each node reaches its dozen or so ancestors."""
    dice = random.Random(1)
    depths = [0]
    links: list[object] = []
    for node in range(1, 200_000 * scale):
        parent = dice.randrange(node)
        depths.append(depths[parent] + 1)
        links.append((node, parent))
    return Workload(REACH, {"link": links}, {"reach": sum(depths)}, REACH_IN_DATALOG)


def chain(scale: int) -> Workload:
    """One new fact in each of 100,000 rounds."""
    length = 100_000 * scale
    rules = """
rule first: start ~ n --> seen := n
rule next: seen ~ a  link ~ [a, b] --> seen := b
"""
    datalog = """
.decl link(a: number, b: number) .input link
.decl seen(a: number) .printsize seen
seen(0).
seen(b) :- seen(a), link(a, b).
"""
    return Workload(rules, {"start": [0], "link": [(n, n + 1) for n in range(length)]}, {"seen": length + 1}, datalog)


def triples(scale: int) -> Workload:
    """Recursion on three columns, which goes row by row."""
    edges = random_edges(300, 900)
    layers = 10 * scale
    rules = """
rule step: link ~ [layer, a, b] --> reach := [layer, a, b]
rule walk: reach ~ [layer, a, b]  link ~ [layer, b, c] --> reach := [layer, a, c]
"""
    datalog = """
.decl link(layer: number, a: number, b: number) .input link
.decl reach(layer: number, a: number, b: number) .printsize reach
reach(layer, a, b) :- link(layer, a, b).
reach(layer, a, c) :- reach(layer, a, b), link(layer, b, c).
"""
    links: list[object] = [(layer, a, b) for layer in range(layers) for a, b in edges]
    return Workload(rules, {"link": links}, {"reach": layers * count_reachable(edges)}, datalog)


def routes(scale: int) -> Workload:
    """Shortest paths from one town, by `keep min`."""
    dice = random.Random(2)
    roads = [(a, b, dice.randrange(1, 100)) for a, b in random_edges(30_000 * scale, 120_000 * scale)]
    leaving = defaultdict(list)
    for start, end, km in roads:
        leaving[start].append((end, km))
    home = roads[0][0]
    distances: dict[int, int] = {}
    waiting = [(0, home)]
    while waiting:
        distance, town = heapq.heappop(waiting)
        if town not in distances:
            distances[town] = distance
            for end, km in leaving[town]:
                heapq.heappush(waiting, (distance + km, end))
    rules = """
kind route key "to" keep min "km"
rule here: home ~ t --> route := {"to": t, "km": 0}
rule onward: route ~ {"to": a, "km": d}  road ~ [a, b, km] --> route := {"to": b, "km": <<d + km>>}
rule near: route ~ {"to": t, "km": <<@ < 300>>} --> near := t
"""
    near = sum(distance < 300 for distance in distances.values())
    return Workload(rules, {"home": [home], "road": list(roads)}, {"route": len(distances), "near": near})


def totals(scale: int) -> Workload:
    """A decimal total for each account, and a negation."""
    dice = random.Random(3)
    accounts = 20_000 * scale
    cents = [0] * accounts
    payments: list[object] = []
    for number in range(10 * accounts):
        account, amount = dice.randrange(accounts), dice.randrange(1, 10_000)
        cents[account] += amount
        payments.append({"id": number, "account": account, "amount": amount / 100})
    rules = """
rule large: account ~ a  <<sum(collect(payment ~ {"account": a, "amount": x} --> x)) > 500>> --> large := a
rule small: account ~ a  not large ~ a --> small := a
"""
    large = sum(total > 50_000 for total in cents)
    return Workload(rules, {"account": list(range(accounts)), "payment": payments},
                    {"large": large, "small": accounts - large})


def actions(scale: int) -> Workload:
    """One firing for each fact, which changes that fact."""
    count = 100_000 * scale
    rules = 'rule tax: order ~ o<<{"total": t}>> --> o :+ {"tax": <<t * 0.2>>}\n'
    rules += 'rule taxed: order ~ {"id": id, "tax": _} --> taxed := id\n'
    return Workload(rules, {"order": [{"id": n, "total": n % 997} for n in range(count)]}, {"taxed": count})


WORKLOADS: dict[str, Callable[[int], Workload]] = {
    make.__name__: make for make in (dense, named, sparse, chain, triples, routes, totals, actions)
}
