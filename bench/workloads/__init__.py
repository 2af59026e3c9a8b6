"""The workloads by name. Each makes its facts, and knows how many facts must follow from them."""
from collections.abc import Callable

from workloads import business, graphs, public, puzzles
from workloads.base import Inputs, Workload

WORKLOADS: dict[str, Callable[[Inputs], Workload]] = {make.__name__: make for make in (
    public.galen, public.triples, public.cliques, public.liveness, public.closure, public.generation, public.alias,
    public.wordnet, business.orders, business.tariff, puzzles.seating, puzzles.waltz, business.reshape,
    graphs.dense, graphs.named, graphs.sparse, graphs.chain, graphs.layers, graphs.routes,
    business.totals, business.actions)}
