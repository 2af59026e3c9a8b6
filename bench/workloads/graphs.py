"""Recursion over seeded graphs."""
import heapq
import random
from collections import defaultdict

from workloads.base import Inputs, Workload, programs

Edge = tuple[int, int]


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


def dense(inputs: Inputs) -> Workload:
    """Nearly every node reaches every other."""
    edges = random_edges(2000, inputs.size(8000))
    return Workload(programs("reach"), {"link": edges}, {"reach": count_reachable(edges)})


def named(inputs: Inputs) -> Workload:
    """The same graph as objects with string ids, and the conditions the other way round."""
    edges = random_edges(2000, inputs.size(8000))
    links = [{"from": f"node {a}", "to": f"node {b}", "open": True} for a, b in edges]
    return Workload(programs("named"), {"link": links}, {"reach": count_reachable(edges)})


def sparse(inputs: Inputs) -> Workload:
    """A tree, in which each node reaches its dozen or so ancestors."""
    dice = random.Random(1)
    depths = [0]
    links = []
    for node in range(1, inputs.size(200_000)):
        parent = dice.randrange(node)
        depths.append(depths[parent] + 1)
        links.append((node, parent))
    return Workload(programs("reach"), {"link": links}, {"reach": sum(depths)})


def chain(inputs: Inputs) -> Workload:
    """One new fact in each of 100,000 rounds."""
    length = inputs.size(100_000)
    links = [(n, n + 1) for n in range(length)]
    return Workload(programs("chain"), {"start": [0], "link": links}, {"seen": length + 1})


def layers(inputs: Inputs) -> Workload:
    """Recursion on three columns."""
    edges = random_edges(min(300, inputs.size(3000)), min(900, inputs.size(9000)))
    count = inputs.size(10)
    links = [(layer, a, b) for layer in range(count) for a, b in edges]
    return Workload(programs("layers"), {"link": links}, {"reach": count * count_reachable(edges)})


def routes(inputs: Inputs) -> Workload:
    """Shortest paths from one town, by `keep min`."""
    dice = random.Random(2)
    roads = [(a, b, dice.randrange(1, 100)) for a, b in random_edges(inputs.size(30_000), inputs.size(120_000))]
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
    near = sum(distance < 300 for distance in distances.values())
    return Workload(programs("routes"), {"home": [home], "road": roads}, {"route": len(distances), "near": near})
