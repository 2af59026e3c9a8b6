"""Ordinary programs whose work should grow as their input does. Each gives facts of the kind `result`."""
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any


@dataclass
class Scenario:
    rules: str
    facts: dict[str, Sequence[Any]]
    results: int
    change: tuple[str, Any] | None = None  # one more fact, from which little follows
    is_stored: bool = False


def any_case(n: int) -> Scenario:
    """A join on a computed value."""
    rules = "rule r: member ~ m  signup ~ s  <<lower(m) == lower(s)>> --> result := s"
    facts = {"member": [f"user{i}@Example.org" for i in range(n)],
             "signup": [f"USER{2 * i}@example.org" for i in range(n)]}
    return Scenario(rules, dict(facts), (n + 1) // 2, ("signup", "User1@example.org"))


def intervals(n: int) -> Scenario:
    """A join of points with the intervals that hold them."""
    rules = "rule r: shift ~ [from, to]  event ~ t<<from <= t and t < to>> --> result := [t, from]"
    shifts = [(10 * i, 10 * i + 5) for i in range(n)]
    return Scenario(rules, {"shift": shifts, "event": range(0, 5 * n, 5)}, (n + 1) // 2, ("event", 3))


def unused(n: int) -> Scenario:
    """Conditions whose variables nothing reads."""
    rules = "rule r: shop ~ s  sale ~ [s, id]  review ~ [s, text] --> result := s"
    pairs = [(i % 10, i) for i in range(n)]
    return Scenario(rules, {"shop": range(10), "sale": pairs, "review": pairs}, min(n, 10), ("sale", (0, -1)))


def group_by(n: int) -> Scenario:
    """A sum for each of a few large groups."""
    rules = 'rule r: sale ~ {"region": g} --> result := [g, <<sum(collect(sale ~ {"region": g, "net": x} --> x))>>]'
    sales = [{"id": i, "region": i % 5, "net": i % 89} for i in range(n)]
    return Scenario(rules, {"sale": sales}, min(n, 5), ("sale", {"id": -1, "region": 0, "net": 7}))


def top_ten(n: int) -> Scenario:
    """A rank, as a count of those who did better."""
    rules = "rule r: score ~ s  <<count(collect(score ~ t<<t > s>> --> 1)) < 10>> --> result := s"
    return Scenario(rules, {"score": range(n)}, min(n, 10), ("score", n))


def shortest_chain(n: int) -> Scenario:
    """`keep min` along a chain with costly short cuts."""
    rules = """kind result key "town" keep min "km"
        rule home: home ~ t --> result := {"town": t, "km": 0}
        rule r: result ~ {"town": a, "km": d}  road ~ [a, b, km] --> result := {"town": b, "km": <<d + km>>}"""
    roads = [(i, i + 1, 1) for i in range(n)] + [(0, i, 2 * i) for i in range(2, n)]
    return Scenario(rules, {"home": [0], "road": roads}, n + 1, ("road", (n // 2, -1, 1)))


def longest_paths(n: int) -> Scenario:
    """`keep max` over tasks that each wait for a few earlier ones."""
    rules = """kind result key "task" keep max "day"
        rule first: first ~ t --> result := {"task": t, "day": 0}
        rule r: result ~ {"task": a, "day": d}  waits ~ [a, b] --> result := {"task": b, "day": <<d + 1>>}"""
    waits = [(max(0, i - back), i) for i in range(1, n) for back in (1 + i % 3, 7, 19)]
    return Scenario(rules, {"first": [0], "waits": waits}, n, ("waits", (n - 1, -1)))


def successor(n: int) -> Scenario:
    """The least value above each one."""
    rules = "rule r: tick ~ a --> result := [a, <<min(collect(tick ~ t<<t > a>> --> t))>>]"
    return Scenario(rules, {"tick": range(0, 3 * n, 3)}, n, ("tick", 3 * n))


def low_stock(n: int) -> Scenario:
    """A bound for a few products is compared with a value inside each order's lines."""
    rules = """rule r: order ~ {"id": id, "lines": [*_, {"sku": s, "qty": q}, *_]}
        not stock ~ [s, <<@ >= q>>] --> result := id"""
    orders = [{"id": i, "lines": [{"sku": i % 5, "qty": 1 + i % 9}]} for i in range(n)]
    return Scenario(rules, {"order": orders, "stock": [(sku, 100) for sku in range(1, 5)]}, (n + 4) // 5,
                    ("stock", (1, 99)))


def spare_link(n: int) -> Scenario:
    """A link of a ring comes and goes, while all stays reachable."""
    rules = "rule root: root ~ a --> result := a\nrule r: result ~ a  link ~ [a, b] --> result := b"
    return Scenario(rules, {"root": [0], "link": [(i, (i + 1) % n) for i in range(n)]}, n, ("link", (0, 2)))


def bands(n: int) -> Scenario:
    """Many rules that differ by a range."""
    rules = "".join(f"rule r{i}: amount ~ x<<x >= {10 * i} and x < {10 * i + 10}>> --> result := [x, {i}]\n"
                    for i in range(n))
    return Scenario(rules, {"amount": range(0, 10 * n, 2)}, 5 * n, ("amount", 1))


def assignment(n: int) -> Scenario:
    """Each firing pairs the first job with an idle worker."""
    rules = "rule r by <<id>>: job ~ j<<[id]>>  idle ~ w --> j :- _  w :- _  result :+ id"
    return Scenario(rules, {"job": [[i] for i in range(n)], "idle": range(n)}, n)


def counter(n: int) -> Scenario:
    """Each firing changes a fact that all waiting matches share."""
    rules = 'rule r: next ~ c<<{"n": n}>>  ticket ~ t --> t :- _  c :+ {"n": <<n + 1>>}  result :+ n'
    return Scenario(rules, {"next": [{"n": 0}], "ticket": range(n)}, n)


def tickets(n: int) -> Scenario:
    """The same, where the facts that wait are derived, and so equally recent."""
    rules = """rule waits: guest ~ g  not result ~ [g, _] --> waits := g
        rule r: next ~ c<<{"n": n}>>  waits ~ g --> result :+ [g, n]  c :+ {"n": <<n + 1>>}"""
    return Scenario(rules, {"next": [{"n": 0}], "guest": range(n)}, n)


def pedigree(n: int) -> Scenario:
    """Calls that hold the parts of one large document, on a store."""
    rules = """rule start: person ~ p --> O=O=O climb [p, p]
        rule climb [root, {"parents": [*_, parent, *_]}]: --> result := <<parent.name>>  O=O=O climb [root, parent]"""

    def person(number: int) -> dict[str, Any]:
        return {"name": f"person {number}", "parents": [person(p) for p in (2 * number, 2 * number + 1) if p <= n]}

    return Scenario(rules, {"person": [person(1)]}, n - 1, is_stored=True)


# Each with its usual size.
SCENARIOS: dict[str, tuple[Callable[[int], Scenario], int]] = {make.__name__: (make, size) for make, size in (
    (any_case, 5000), (intervals, 5000), (unused, 5000), (group_by, 20_000), (top_ten, 5000), (shortest_chain, 2000),
    (longest_paths, 2000), (successor, 5000), (low_stock, 5000), (spare_link, 10_000), (bands, 1000),
    (assignment, 2000), (counter, 2000), (tickets, 1000), (pedigree, 300))}
