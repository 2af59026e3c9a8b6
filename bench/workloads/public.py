"""Workloads on public data. bench/README.md says where each file comes from.

Their counts are those of the whole files. A scale below 1 takes the start of each.
"""
import csv
import gzip
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from workloads.base import Inputs, Workload, programs, records

WORDNET = Path("/usr/share/wordnet/data.noun")
PREFIXES = {"rdf:": "http://www.w3.org/1999/02/22-rdf-syntax-ns#", "rdfs:": "http://www.w3.org/2000/01/rdf-schema#",
            "owl:": "http://www.w3.org/2002/07/owl#", "galen:": "http://www.co-ode.org/ontologies/galen#"}


def lines_of(inputs: Inputs, name: str | Path) -> list[str]:
    file = inputs.data / name
    text = (gzip.decompress(file.read_bytes()) if file.suffix == ".gz" else file.read_bytes()).decode()
    lines = [line for line in text.splitlines() if line.strip() and not line.startswith(("#", " "))]
    return lines[:inputs.size(len(lines))]


def workload(inputs: Inputs, name: str, facts: dict[str, Sequence[Any]], **counts: int) -> Workload:
    return Workload(programs(name), facts, counts, is_known=inputs.scale >= 1)


def votes(inputs: Inputs) -> dict[str, Sequence[Any]]:
    return {"link": [list(map(int, line.split())) for line in lines_of(inputs, "wiki-Vote.txt.gz")]}


def closure(inputs: Inputs) -> Workload:
    """All paths in a dense graph."""
    return workload(inputs, "reach", votes(inputs), reach=11_947_132)


def generation(inputs: Inputs) -> Workload:
    """The pairs of one generation in that graph."""
    return workload(inputs, "generation", votes(inputs), level=5_376_338)


def cliques(inputs: Inputs) -> Workload:
    """Its triangles and 4-cliques."""
    return workload(inputs, "cliques", votes(inputs), three=608_389, four=2_077_903)


def alias(inputs: Inputs) -> Workload:
    """Alias analysis of a C program, by mutual recursion."""
    rows = [line.split() for line in lines_of(inputs, "mcf.peg")]
    assign, deref = ([(int(row[0]), int(row[1])) for row in rows if row[2] == label] for label in "ad")
    return workload(inputs, "alias", {"assign": assign, "deref": deref},
                    reaches=669_556, value=1_429_081, memory=119_891)


def wordnet(inputs: Inputs) -> Workload:
    """Which English nouns are sorts of which."""
    nouns = [{"id": "n" + line[:8], "word": line.split()[4],
              "broader": ["n" + n for n in re.findall(r" @ (\d{8})", line)]}
             for line in lines_of(inputs, WORDNET)]
    made = workload(inputs, "wordnet", {"noun": nouns}, under=663_508)
    made.rows = {"broader": [(noun["id"], wide) for noun in nouns for wide in noun["broader"]]}
    return made


def shortened(term: str) -> str:
    term = re.sub(r"^_:n[0-9a-f]{32}", "_:", term.strip("<>"))
    return next((short + term[len(full):] for short, full in PREFIXES.items() if term.startswith(full)), term)


def galen(inputs: Inputs) -> Workload:
    """Classifies a medical ontology."""
    def rows(name: str) -> list[list[str]]:
        return [list(map(shortened, row)) for row in csv.reader(lines_of(inputs, f"{name}.csv.gz"))]

    facts: dict[str, Sequence[Any]] = {
        "main": [name for name, in rows("isMainClass")], "premise": [name for name, in rows("isSubClass")],
        "axiom": records("class of", rows("subClassOf")), "implies": records("role wider", rows("subProp")),
        "meet": records("name one other", rows("conj")), "restriction": records("name role target", rows("exists"))}
    return workload(inputs, "galen", facts, active=25_963, within=1_091_144, edge=309_713, classified=455_126)


def triples(inputs: Inputs) -> Workload:
    """OWL rules over the same ontology as one kind of triples."""
    rows = [list(map(shortened, line.split()[:3])) for line in lines_of(inputs, "galen-el.nt.gz")]
    return workload(inputs, "triples", {"t": rows}, t=1_016_131, member=52_529)


def liveness(inputs: Inputs) -> Workload:
    """Dataflow with negation, in one long function."""
    def read(name: str, fields: str) -> Sequence[Any]:
        return records(fields, (line.replace('"', "").split("\t") for line in lines_of(inputs, f"{name}.facts")))

    facts = {"use": read("var_used_at", "var point"), "def": read("var_defined_at", "var point"),
             "store": read("path_assigned_at_base", "path point"), "move": read("path_moved_at_base", "path point"),
             "flow": read("cfg_edge", "earlier later"), "derefs": read("use_of_var_derefs_origin", "var origin")}
    return workload(inputs, "liveness", facts, live=329_734, filled=1_048_585, pinned=757_882)
