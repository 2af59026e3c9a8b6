"""Keeps a shop's discounts true in a store, from Python: shop.py STORE"""
import sys
from pathlib import Path

import jertl_engine as jertl

CUSTOMERS = [{"id": "c1", "tier": "gold"}, {"id": "c2", "tier": "plain"}]
ORDERS = [{"id": 7, "customer": "c1", "total": 120.5}, {"id": 8, "customer": "c2", "total": 1500}]


def announce(changes: jertl.Changes) -> None:
    for sign, facts in (("-", changes.removed), ("+", changes.added)):
        for fact in facts:
            if fact.kind in changes.result_kinds:
                print(sign, fact.kind, fact.value)


def main(store: Path) -> None:
    rules = jertl.Rules.load(Path(__file__).with_name("shop.jertl"))
    with jertl.Session(rules, store) as session:
        session.subscribe(announce)
        session.add_all("customer", CUSTOMERS)
        session.add_all("order", ORDERS)
        session.run()

    # The store holds the rules too, so a later program needs only the folder.
    with jertl.Session.open(store) as session:
        session.subscribe(announce)
        session.add("customer", {"id": "c2", "tier": "gold"})
        session.run()
        for step in session.why('discount ~ {"order": id}', id=8).asked:
            print("by the rule", step.rule, "from", [premise.fact.kind for premise in step.premises])


if __name__ == "__main__":
    try:
        main(Path(sys.argv[1]))
    except jertl.Error as error:
        sys.exit(str(error))
