"""why, why-not and test, as a user runs them."""
import json
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

CLOSURE = "rule one: edge ~ [a, b] --> path := [a, b]\nrule more: path ~ [a, b]  edge ~ [b, c] --> path := [a, c]"
DOUBLING = "rule one: edge ~ [a, b] --> path := [a, b]\nrule two: path ~ [a, b]  path ~ [b, c] --> path := [a, c]"
DISTANCES = """kind far key "to" keep min "km"
rule home: --> far := {"to": 0, "km": 0}
rule on: far ~ {"to": a, "km": d}  road ~ [a, b, k] --> far := {"to": b, "km": <<d + k>>}"""
FREE = 'rule free: order ~ {"id": id, "total": <<@ > 100>>}  not hold ~ id --> free := id\n'
ORDERS: dict[str, list[Any]] = {"order": [{"id": 1, "total": 150}, {"id": 2, "total": 50}, {"id": 3, "total": 200}],
                                "hold": [3]}
PRICES = """kind price key "sku"
rule usual: item ~ s --> price := {"sku": s, "eur": 10}
rule sale priority 5: on_sale ~ s --> price := {"sku": s, "eur": 8}"""
SHIP = 'rule ship: order ~ o<<{"id": id, "paid": true}>> --> o :+ {"state": "sent"}'


def leaves(tree: dict[str, Any]) -> list[Any]:
    return [tree["value"]] if tree.get("given") else [leaf for part in tree["premises"] for leaf in leaves(part)]


class InFolder(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def jertl(self, *arguments: str, status: int = 0) -> "subprocess.CompletedProcess[str]":
        done = subprocess.run(["jertl", *arguments], cwd=self.folder, capture_output=True, encoding="utf-8")
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def use(self, rules: str, facts: dict[str, Any] | None = None) -> None:
        (self.folder / "r.jertl").write_text(rules, encoding="utf-8")
        (self.folder / "f.json").write_text(json.dumps(facts or {"unused": []}), encoding="utf-8")

    def ask(self, *arguments: str, status: int = 0) -> str:
        """The answer, or else the message."""
        done = self.jertl(*arguments, "--rules", "r.jertl", "f.json", status=status)
        return done.stderr if status else done.stdout

    def tree(self, question: str) -> Any:
        return json.loads(self.ask("why", question, "--format", "json"))


class Why(InFolder):
    def test_a_proof_in_a_cycle_ends_in_given_facts_also_on_a_reopened_store(self) -> None:
        for number, rules in enumerate([CLOSURE, DOUBLING]):
            self.use(rules, {"edge": [[1, 2], [2, 1], [2, 3], [3, 2], [3, 4], [4, 1]]})
            self.assertEqual(leaves(self.tree("path ~ [1, 4]")), [[1, 2], [2, 3], [3, 4]])
            self.jertl("run", "r.jertl", "f.json", "--db", f"db{number}")
            stored = self.jertl("why", "path ~ [1, 4]", "--db", f"db{number}", "--format", "json").stdout
            self.assertEqual(leaves(json.loads(stored)), [[1, 2], [2, 3], [3, 4]])

    def test_roads_of_no_length_do_not_prove_each_other(self) -> None:
        self.use(DISTANCES, {"road": [[2, 1, 0], [1, 2, 0], [0, 1, 5], [0, 2, 9]]})
        self.assertEqual(leaves(self.tree('far ~ {"to": 2}')), [[0, 1, 5], [1, 2, 0]])

    def test_an_exists_does_not_hide_a_cycle(self) -> None:
        self.use("rule a: link ~ [x, y]  exists on ~ y --> on := x  rule b: seed ~ x --> on := x",
                 {"link": [[1, 1], [1, 2], [2, 1], [2, 3]], "seed": [3]})
        self.assertEqual(leaves(self.tree("on ~ 1")), [[1, 2], [2, 3], 3])

    def test_the_witness_of_an_exists_may_be_one_of_many_paths(self) -> None:
        self.use(CLOSURE + "\nrule end: stop ~ b  exists path ~ [97, b] --> reached := b",
                 {"edge": [[n, n + 1] for n in range(100)], "stop": [99]})
        self.assertEqual(leaves(self.tree("reached ~ 99")), [99, [97, 98], [98, 99]])

    def test_a_step_has_its_line_and_what_had_to_be_absent(self) -> None:
        self.use("\n" + FREE, ORDERS)
        tree = self.tree("free ~ 1")
        self.assertEqual((tree["rule"], tree["file"], tree["line"]), ("free", "r.jertl", 2))
        self.assertEqual(tree["absent"], [{"condition": "not hold ~ id", "bindings": {"id": 1}}])

    def test_a_total_has_every_part_in_json_and_a_few_in_text(self) -> None:
        self.use("rule all: --> total := <<sum(collect(n ~ x --> x * 2))>>", {"n": list(range(30))})
        (total,) = self.tree("total ~ _")["totals"]
        self.assertEqual(total["value"], 870)
        self.assertEqual([(part["value"], *leaves(part)) for part in total["parts"]], [(2 * n, n) for n in range(30)])
        self.assertIn("and 20 more", self.ask("why", "total ~ _"))

    def test_a_stored_fact_names_the_action_that_gave_it(self) -> None:
        self.use(SHIP, {"order": [{"id": 1, "paid": True}]})
        self.jertl("run", "r.jertl", "f.json", "--db", "db")
        self.assertIn("given by rule ship (r.jertl:1)", self.jertl("why", "order ~ _", "--db", "db").stdout)

    def test_a_proof_may_be_a_hundred_thousand_steps_deep(self) -> None:
        self.use("rule next: n ~ x  <<x < 100000>> --> n := <<x + 1>>", {"n": [0]})
        text = self.ask("why", "n ~ 100000")
        self.assertEqual(text.count("by rule next"), 100000)
        self.assertLess(max(map(len, text.splitlines())), 80)
        self.assertEqual(self.ask("why", "n ~ 100000", "--format", "json").count('"premises"'), 100000)

    def test_a_proof_that_is_exponential_as_a_tree_shows_each_step_once(self) -> None:
        self.use("rule up: n ~ x  n ~ x  <<x < 80>> --> n := <<x + 1>>", {"n": [0]})
        self.assertEqual(self.ask("why", "n ~ 80").count("by rule up"), 80)
        self.assertEqual(self.ask("why", "n ~ 80", "--format", "json").count('"repeated":true'), 79)
        self.assertEqual(len(leaves(self.tree("n ~ 5"))), 32)

    @unittest.skipUnless(shutil.which("dot"), "Graphviz is not installed")
    def test_graphviz_draws_text_as_it_is(self) -> None:
        self.use("rule r: a ~ x --> b := x", {"a": ['"]; \\N &lt;']})
        drawn = subprocess.run(["dot", "-Tsvg"], input=self.ask("why", "b ~ _", "--format", "dot"),
                               capture_output=True, encoding="utf-8", check=True)
        self.assertIn(r">a &quot;\&quot;]; \\N &amp;lt;&quot;</text>", drawn.stdout)

    def test_each_command_points_to_the_other(self) -> None:
        self.use(FREE, ORDERS)
        self.assertIn("`jertl why-not`", self.ask("why", "free ~ 2", status=1))
        self.assertIn("`jertl why`", self.ask("why-not", "free ~ 1", status=1))
        self.assertIn("<query>:1:", self.ask("why", "free ~ [", status=2))


class WhyNot(InFolder):
    def cause(self, question: str) -> Any:
        return json.loads(self.ask("why-not", question, "--format", "json"))["causes"][0]

    def test_the_nearest_fact_is_the_one_about_the_same_thing_even_among_many(self) -> None:
        for others in (0, 20000):
            self.use(FREE, {"order": [{"id": n + 9, "total": 500} for n in range(others)] + ORDERS["order"]})
            self.assertEqual(self.cause("free ~ 2")["evidence"],
                             [{"kind": "order", "value": {"id": 2, "total": 50},
                               "differences": [".total is 50, but must satisfy @ > 100"]}])

    def test_part_of_a_fact_finds_the_fact_that_a_variable_names(self) -> None:
        for conclusion in ("o", '{"id": <<o.id>>}', '{**o, "big": true}'):
            self.use('rule r: order ~ o  <<o.total > 100>> --> big := ' + conclusion, ORDERS)
            self.assertEqual(self.cause('big ~ {"id": 2}')["reason"], "o.total is 50")

    def test_a_negation_shows_what_is_in_the_way(self) -> None:
        self.use(FREE, ORDERS)
        cause = self.cause("free ~ 3")
        self.assertEqual((cause["text"], cause["evidence"][0]["kind"]), ("not hold ~ id", "hold"))

    def test_a_missing_premise_is_followed_down(self) -> None:
        self.use(FREE + "rule gift: free ~ id --> gift := id", ORDERS)
        self.assertEqual(self.cause("gift ~ 2")["causes"][0]["evidence"][0]["value"], {"id": 2, "total": 50})

    def test_the_winner_of_a_key_is_named(self) -> None:
        self.use(PRICES, {"item": ["a", "b"], "on_sale": ["a"], "price": [{"sku": "b", "eur": 1}]})
        self.assertIn("rule `sale` wins with priority 5 over 0",
                      self.cause('price ~ {"sku": "a", "eur": 10}')["reason"])
        self.assertIn("a given fact wins", self.cause('price ~ {"sku": "b", "eur": 10}')["reason"])
        self.assertIn("a given fact wins", self.ask("why-not", "--rule", "usual", "--set", 's="b"'))
        self.use(DISTANCES, {"road": [[0, 1, 5], [0, 1, 7]]})
        self.assertIn('keeps the least "km"', self.cause('far ~ {"to": 1, "km": 7}')["reason"])

    def test_the_usual_mistakes_are_named(self) -> None:
        self.use(FREE, {"order": [{"id": 2.0, "total": 500}, {"id": 4, "total": "500"}]})
        self.assertIn("an integer is never the same value as a float", self.ask("why-not", "free ~ 2"))
        self.assertIn("which fails:", self.ask("why-not", "free ~ 4"))
        self.assertIn("did you mean `order`?", self.ask("why-not", "ordr ~ _"))

    def test_an_endless_chain_of_missing_premises_is_cut_off(self) -> None:
        self.use("rule down: want ~ x  y := <<x + 1>>  want ~ y --> got := x  rule any: seed ~ x --> want := x\n"
                 "rule deeper: nest ~ [x] --> nest := x")
        self.assertIn("ask about this one", self.ask("why-not", "nest ~ 1"))

    def test_an_action_rule_can_be_asked_about(self) -> None:
        self.use(SHIP, {"order": [{"id": 1, "paid": True}, {"id": 2, "paid": False}]})
        self.assertIn("has fired", self.ask("why-not", "--rule", "ship", "--set", "id=1"))
        self.assertIn(".paid is false, but must be true", self.ask("why-not", "--rule", "ship", "--set", "id=2"))
        self.assertEqual(self.cause('order ~ {"id": 2, "state": "sent"}')["rule"], "ship")
        self.assertIn("did you mean `ship`?", self.ask("why-not", "--rule", "shipp", status=2))
        self.assertIn("no variable `x`", self.ask("why-not", "--rule", "ship", "--set", "x=1", status=2))


class Tests(InFolder):
    def test_a_failure_shows_its_condition_and_the_other_tests_still_run(self) -> None:
        self.use(FREE + 'test limit: order :+ {"id": 1, "total": 100} -->\n order ~ _\n free ~ 1\n'
                 'test broken: order :+ <<1 / 0>> --> order ~ _\ntest fresh: hold :+ 1 --> not order ~ _')
        out = self.jertl("test", "r.jertl", status=1).stdout
        for words in ("FAILED limit (r.jertl:4)\n  free ~ 1", ".total is 100, but must satisfy @ > 100",
                      "FAILED broken", "1 test passed, 2 failed"):
            self.assertIn(words, out)

    def test_a_test_may_make_commands_and_change_facts_by_key(self) -> None:
        self.use('kind account key "id"\n'
                 'rule pay [id, n]: account ~ a<<{"id": id, "eur": e}>> --> a :+ {"eur": <<e + n>>}\n'
                 'test twice: 1@account :+ {"eur": 0}  O=O=O pay [1, 5]  O=O=O pay [1, 5] --> account ~ {"eur": 10}')
        done = self.jertl("test", "r.jertl")
        self.assertEqual((done.stdout, done.stderr), ("1 test passed\n", ""))

    def test_coverage_counts_a_rule_that_only_repeats_a_fact(self) -> None:
        self.use(CLOSURE + "\nrule again: edge ~ [a, b] --> path := [a, b]\ntest t: edge :+ [1, 2] --> path ~ _")
        self.assertEqual(self.jertl("test", "r.jertl", "--coverage").stdout,
                         "1 test passed\nnever fired: more (r.jertl:2)\n2 of 3 rules fired\n")
