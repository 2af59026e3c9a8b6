"""What rules cost, counted in the rows that they try, and the means to see it."""
import json
import unittest

from scratch_case import ScratchCase, envelopes, lines

SIZE = 400
ITEMS = [{"id": i, "group": i % 2, "n": 7 * i % SIZE, "name": f"Item{i:03}", "tags": [i, i + 1],
          "at": f"2025-03-01T{i // 60:02}:{i % 60:02}:00Z"} for i in range(SIZE)]
PAIR = "item ~ a  item ~ b  <<{}>> --> out := <<[a.id, b.id]>>"
JOINS = ["lower(a.name) == lower(b.name)", "a.id in b.tags", "a.id == b.n or a.n == b.id", "abs(a.n - b.n) < 2",
         "starts_with(a.name, b.name)", "a.group == b.group and a.n <= b.id and b.id <= a.n + 2",
         "seconds_between(a.at, b.at) > 0 and seconds_between(a.at, b.at) <= 60"]
OF_GROUP = 'collect(item ~ {"group": g, "n": n} --> n)'
FOLLOWED = [
    'item ~ {"group": g} --> out := [g, <<sum(%s)>>]' % OF_GROUP,
    'item ~ {"group": g}  ns := <<%s>> --> out := [g, <<count(unique(ns))>>, <<median(ns)>>]' % OF_GROUP,
    'item ~ {"group": g} --> out := [g, <<slice(reverse(%s), 0, 3)>>]' % OF_GROUP,
    'item ~ {"n": m} --> out := [m, <<sum(collect(item ~ {"n": n<<n <= m>>} --> n))>>]',
    'item ~ {"n": m}  <<count(collect(item ~ {"n": <<@ > m>>} --> 1)) < 3>> --> out := m',
    'item ~ {"n": m}  not item ~ {"n": <<@ > m>>} --> out := m',
    'item ~ {"n": m}  <<m > avg(collect(item ~ {"n": n} --> n))>> --> out := m',
    'clock ~ {"now": now}  item ~ {"n": m<<now - m < 200>>} --> out := m',
    'item ~ {"id": id}  item ~ {"group": 0}  item ~ {"group": 1} --> out := id',
]
ENDLESS = "rule start: --> number := 0\nrule next: number ~ n --> number := <<n + 1>>\n"


def rows_tried(profile: str) -> int:
    rows = profile[profile.index("rows kept"):].splitlines()[1:]
    return sum(int(row.split()[1].replace(",", "")) for row in rows if len(row.split()) == 4)


class TuningTest(ScratchCase):
    def setUp(self) -> None:
        super().setUp()
        self.write("items.json", json.dumps({"item": ITEMS}))

    def tried_by_run(self, rules: str) -> int:
        self.write("rules.jertl", rules)
        return rows_tried(self.jertl("run", "rules.jertl", "items.json", "--format", "count", "--profile", "-q").stderr)

    def tried_by_changes(self, count: int) -> int:
        changes = [{"add": envelopes("item", [{"id": n, "group": n % 2, "n": n}]) + envelopes("clock", [{"now": n}]),
                    "remove": envelopes("clock", [{"now": n - 1}])} for n in range(SIZE, SIZE + count)]
        stdin = lines([{"add": envelopes("item", ITEMS)}, *changes])
        return rows_tried(self.jertl("stream", "rules.jertl", "--profile", stdin=stdin).stderr)

    def test_joins_that_are_not_plain_equality_try_few_rows_for_each_fact(self) -> None:
        for guard in JOINS:
            with self.subTest(guard):
                self.assertLess(self.tried_by_run("rule r: " + PAIR.format(guard)), 8 * SIZE)

    def test_a_change_tries_few_rows_once_a_total_is_followed(self) -> None:
        for rule in FOLLOWED:
            with self.subTest(rule):
                self.write("rules.jertl", "rule r: " + rule)
                self.assertLess(self.tried_by_changes(20) - self.tried_by_changes(10), 10 * 40)

    def test_a_fact_is_tried_only_by_the_rules_that_it_passes(self) -> None:
        rules = [f'rule r{i}: item ~ {{"n": n<<n >= {8 * i} and n < {8 * i + 8}>>}} --> out := n\n' for i in range(50)]
        self.assertEqual(self.tried_by_run("".join(rules)), SIZE)

    def test_in_compares_numbers_by_magnitude_in_a_long_list_too(self) -> None:
        listed = json.dumps([float(n) for n in range(0, SIZE, 2)])
        self.write("rules.jertl", f'rule r: item ~ {{"id": id<<id in {listed}>>}} --> out := id')
        done = self.jertl("run", "rules.jertl", "items.json", "--show", "out", "--format", "count")
        self.assertEqual(json.loads(done.stdout), {"out": SIZE // 2})

    def test_an_index_does_not_hide_the_error_of_a_guard(self) -> None:
        self.write("rules.jertl", "rule r: " + PAIR.format("lower(a.name) == lower(b.alias)"))
        self.assertIn("`lower`", self.jertl("run", "rules.jertl", "items.json").stderr)

    def test_plan_names_the_columns_of_a_search(self) -> None:
        self.write("rules.jertl", "rule r: " + PAIR.format(JOINS[0]))
        self.assertIn("search item (400 facts) by lower(.name)", self.jertl("plan", "rules.jertl", "items.json").stdout)

    def test_plan_answers_for_rules_that_never_end(self) -> None:
        self.write("rules.jertl", ENDLESS)
        self.assertIn("stopped before their end", self.jertl("plan", "rules.jertl").stdout)

    def test_the_profile_is_printed_when_a_limit_stops_the_run(self) -> None:
        self.write("rules.jertl", ENDLESS)
        done = self.attempt(["jertl", "run", "rules.jertl", "--profile", "--max-steps", "100"])
        self.assertIn("--max-steps", done.stderr)
        self.assertRegex(done.stderr, r"\d+ +next\n")

    def test_a_run_that_is_mostly_a_cross_product_says_where(self) -> None:
        self.write("numbers.json", json.dumps({"number": list(range(1100))}))
        self.write("rules.jertl", "rule r: number ~ a\n  number ~ b  <<a * b == 1001>> --> out := [a, b]")
        self.assertRegex(self.jertl("run", "rules.jertl", "numbers.json").stderr, r"rules.jertl:\d.*cross product")


if __name__ == "__main__":
    unittest.main()
