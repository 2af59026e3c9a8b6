"""Orders, payments and parcels, made up from seeds."""
import random
from collections import Counter
from typing import Any

from workloads.base import Inputs, Workload, programs, records

ITEMS, GROUPS, COUNTRIES = 5000, 40, 50


def placed_orders(count: int) -> list[dict[str, Any]]:
    """Ten for each buyer on average, of one to five lines each."""
    pick = random.Random(count).randrange
    return [{"number": number, "buyer": f"b{pick(count // 10 + 1)}",
             "to": {"country": f"l{pick(COUNTRIES)}", "by_air": pick(5) == 0},
             "basket": [{"code": f"i{pick(ITEMS)}", "count": pick(1, 6)} for _ in range(pick(1, 6))]}
            for number in range(count)]


def orders(inputs: Inputs) -> Workload:
    """Aggregates, joins and a negation over nested orders. The peer gets them flattened."""
    placed = placed_orders(inputs.size(500_000))
    dice = random.Random(5)
    prices = {f"i{n}": dice.randrange(100, 20_000) for n in range(ITEMS)}
    groups = {code: f"g{dice.randrange(GROUPS)}" for code in prices}
    embargoes = set(dice.sample([(f"l{a}", f"g{b}") for a in range(COUNTRIES) for b in range(GROUPS)], 60))
    dues = [sum(line["count"] * prices[line["code"]] for line in order["basket"]) for order in placed]
    spent: Counter[str] = Counter()
    for order, due in zip(placed, dues):
        spent[order["buyer"]] += due
    regulars = {buyer for buyer, total in spent.items() if total > 1_000_000}
    stopped = {order["number"] for order in placed for line in order["basket"]
               if (order["to"]["country"], groups[line["code"]]) in embargoes}
    rebates = sum(due > 50_000 and order["buyer"] in regulars and order["number"] not in stopped
                  for order, due in zip(placed, dues))
    flat = {"buyer": [{"name": name} for name in spent], "embargo": records("country group", sorted(embargoes)),
            "item": records("code group price", ((code, groups[code], price) for code, price in prices.items()))}
    return Workload(
        programs("orders"), {**flat, "order": placed},
        {"bill": len(placed), "regular": len(regulars), "stopped": len(stopped), "rebate": rebates},
        {**flat, "order": [(order["number"], order["buyer"], order["to"]["country"]) for order in placed],
         "basket": [(order["number"], place, *line.values())
                    for order in placed for place, line in enumerate(order["basket"])]})


def reshape(inputs: Inputs) -> Workload:
    """Picks lines out of a stream of orders, without a working memory."""
    placed = placed_orders(inputs.size(300_000))
    bulk = sum(line["count"] >= 4 for order in placed for line in order["basket"])
    return Workload(programs("reshape"), {"order": placed}, {"lines": bulk})


def tariff(inputs: Inputs) -> Workload:
    """10,000 rules, one for each zone and type of parcel."""
    pick = random.Random(6).randrange
    cases = [(f"z{n // 10}", f"t{n % 10}") for n in range(inputs.size(10_000))]
    rows = ((n, *cases[pick(len(cases))], pick(1, 41)) for n in range(inputs.size(300_000)))
    parcels = records("id zone type kg", rows)
    ours, theirs = "", ""
    for rate, (zone, sort) in enumerate(cases, 1):
        ours += (f'rule at_{rate}: parcel ~ {{"id": id, "zone": "{zone}", "type": "{sort}", "kg": kg<<kg > 10>>}}\n'
                 f'  --> charge := {{"parcel": id, "cents": <<{rate} * kg>>}}\n')
        theirs += (f'(defrule at-{rate} (parcel ?id "{zone}" "{sort}" ?kg&:(> ?kg 10))\n'
                   f"  => (assert (charge ?id (* {rate} ?kg))))\n")
    heavy = sum(parcel["kg"] > 10 for parcel in parcels)
    return Workload({"jertl": ours, "clp": theirs}, {"parcel": parcels}, {"charge": heavy})


def totals(inputs: Inputs) -> Workload:
    """A decimal total for each account, and a negation."""
    dice = random.Random(3)
    accounts = inputs.size(20_000)
    cents = [0] * accounts
    payments = []
    for number in range(10 * accounts):
        account, amount = dice.randrange(accounts), dice.randrange(1, 10_000)
        cents[account] += amount
        payments.append({"id": number, "account": account, "amount": amount / 100})
    large = sum(total > 50_000 for total in cents)
    return Workload(programs("totals"), {"account": range(accounts), "payment": payments},
                    {"large": large, "small": accounts - large})


def actions(inputs: Inputs) -> Workload:
    """One firing for each fact, which changes that fact."""
    count = inputs.size(100_000)
    facts = [{"id": n, "total": n % 997} for n in range(count)]
    return Workload(programs("actions"), {"order": facts}, {"taxed": count})
