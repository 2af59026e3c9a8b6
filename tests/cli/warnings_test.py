"""The warnings at the end of a run: each mistake gets one, its mend gets none, and neither depends on the threads."""
import json
from typing import Any

from scratch_case import ScratchCase, envelopes, lines

ORDERS = {"order": [{"id": 1, "customer": 17, "total": 250}]}
JOIN = 'rule r: a ~ {"v": v}  b ~ {"v": v} --> both := v'
LATE = 'rule r: e ~ {"in": h, "due": d}  <<h > d>> --> late := h'
CHEAPEST = 'rule r: q ~ {"sku": s} --> least := [s, <<min(collect(q ~ {"sku": s, "price": %s} --> p))>>]'
QUOTES = {"q": [{"sku": "tea", "price": 4, "open": True}, {"sku": "tea", "price": None, "open": False}]}
LINES = {"line": [{"id": 1, "order": 7, "price": 5}, {"id": 2, "order": 7, "price": 5}]}
TOTAL = 'rule t: --> total := <<sum(collect(charge ~ {"amount": a} --> a))>>\n'


def holding(**values: list[Any]) -> dict[str, list[Any]]:
    return {kind: [{"v": value} for value in some] for kind, some in values.items()}


def essay(handed_in: str, due: str) -> dict[str, list[Any]]:
    return {"e": [{"in": handed_in, "due": due}]}


class Mistakes(ScratchCase):
    def said(self, rules: str, facts: Any, *flags: str) -> str:
        self.write("r.jertl", rules)
        self.write("facts.json", json.dumps(facts))
        return self.jertl("run", "r.jertl", "facts.json", "--quiet", "--format", "count", *flags).stderr

    def warns(self, rules: str, facts: Any, *pieces: str) -> None:
        with self.subTest(rules=rules, facts=str(facts)[:200]):
            said = self.said(rules, facts)
            self.assertEqual(said.count("warning:"), 1, said)
            for piece in pieces:
                self.assertIn(piece, said)

    def is_quiet(self, rules: str, facts: Any) -> None:
        with self.subTest(rules=rules, facts=str(facts)[:200]):
            self.assertEqual(self.said(rules, facts), "")

    def test_a_kind_that_nothing_fills(self) -> None:
        self.warns("rule r: ordr ~ o --> seen := o", ORDERS, "r.jertl:1:9", "did you mean `order`?")
        self.is_quiet("kind refund  rule r: refund ~ o --> seen := o", ORDERS)

    def test_an_integer_that_meets_a_float(self) -> None:
        self.warns('rule r: a ~ {"v": 0} --> due := 1', holding(a=[0, 0.0]), "0 does not match 0.0", "<<@ == 0>>")
        self.warns('rule r: a ~ {"v": 1.0 | 2.0} --> due := 1', holding(a=[3]), "1.0 does not match 3")
        self.warns(JOIN, holding(a=[1, 10.0], b=[1, 10]), "10.0 does not match 10", "<<@ == v>>")
        self.warns('rule r: a ~ {"v": v}  not b ~ {"v": v} --> due := v', holding(a=[40], b=[40.0]), "float")
        self.warns('rule r: a ~ {"v": n}  x := <<n / 2>>  b ~ {"v": x} --> ok := n', holding(a=[10], b=[5]), "5.0")
        self.warns("rule r: p ~ [x, x] --> same := x", {"p": [[2.0, 2]]}, "2.0 does not match 2")
        self.is_quiet('rule r: a ~ {"v": <<@ == 0>>} --> due := 1', holding(a=[0.0]))
        self.is_quiet('rule r: a ~ {"v": 0 | 0.0} --> due := 1', holding(a=[0, 0.0]))
        self.is_quiet(JOIN, holding(a=[10.5], b=[10, 12]))

    def test_a_number_that_meets_only_text(self) -> None:
        self.warns(JOIN, holding(a=[17], b=["007", "17"]), '17 does not match "17"', '--text "v"', "to_number")
        self.warns('rule r: a ~ {"v": "17"} --> ok := 1', holding(a=[18]), '"17" does not match 18')
        self.warns('rule r: a ~ x  b ~ y  <<x.v == y.v>> --> ok := x', holding(a=[17], b=["17"]), '"17"')
        self.warns('kind b key "v"  rule r: a ~ {"v": k}  k@b ~ _ --> ok := k', holding(a=["17"], b=[17]), '"17"')
        self.is_quiet('rule r: a ~ {"v": "unlimited"} --> ok := 1', holding(a=[18]))
        self.is_quiet(JOIN, holding(a=[17, "ada"], b=["ada", "bo"]))
        self.is_quiet('rule r: s ~ {"name": "tries", "v": 3} --> ok := 1', {"s": [{"name": "mode", "v": "fast"}]})

    def test_a_field_that_no_fact_has(self) -> None:
        self.warns('rule r: order ~ {"id": i, "custmer": c} --> b := [i, c]', ORDERS, '"custmer"', 'mean "customer"?')
        self.warns("rule r: order ~ o  <<o.totl > 100>> --> big := o", ORDERS, 'mean "total"?')
        self.warns('rule r: a ~ {"to": {"Zip": z}} --> zip := z', {"a": [{"to": {"zip": 1}}]}, "Case and spaces")
        self.warns('rule r: order ~ {"sku": s, "qty": q} --> b := [s, q]', ORDERS, 'one is {"id":1')
        self.warns('rule r: page ~ {"id": i} --> b := i', {"page": [{"result": {"items": [{"id": 1}]}}]},
                   "--at '.result.items[]'")
        self.warns("rule r: page ~ p --> b := [<<p.id>>]", {"page": [{"data": [{"id": 1}]}]}, "--at '.data[]'")

    def test_an_optional_field_is_no_mistake(self) -> None:
        self.is_quiet('rule r: order ~ {"id": i, "coupon": c} --> used := [i, c]', ORDERS)
        self.is_quiet("rule r: order ~ o  <<o.gift>> --> gift := o", ORDERS)
        for name, present in [("phone2", "phone1"), ("rate", "date"), ("created_by", "created_at")]:
            self.is_quiet(f'rule r: a ~ {{"id": i, "{name}": x}} --> b := [i, x]', {"a": [{"id": 1, present: 2}]})
        self.is_quiet('rule r: a ~ j<<{"todo": _}>> --> j :- {"todo": _}', {"a": [{"id": 1, "todo": 2}]})
        rare = [{"id": n, "note" + "s" * (n != 2000): 1} for n in range(4000)]
        self.is_quiet('rule r: a ~ {"note": x} --> b := x', {"a": rare})

    def test_text_that_is_put_in_order(self) -> None:
        self.warns(LATE, essay("9/28/2024", "10/1/2024"), '"10/1/2024" comes before "9/28/2024"', "parse_date")
        self.warns(LATE, essay("Mar 9, 2024", "2024-04-01"), "parse_date")
        self.warns(LATE, essay("$9.00", "$100.00"), "$9.00", "to_number")
        self.warns(LATE, essay("9%", "10%"), "to_number")
        self.warns(LATE, essay("9.50", "10.00"), "to_number")
        self.warns(LATE, essay("2025-05-06T10:30:00+02:00", "2025-05-06T09:00:00Z"), "instant")
        amounts = holding(a=["9,00 €", "10,00 €"])
        self.warns('rule r: --> top := <<max(collect(a ~ {"v": v} --> v))>>', amounts, "r.jertl:1:22")
        self.warns("rule r: a ~ x --> top := <<min(x.v)>>", holding(a=[["$9", "$10"]]), "$10")
        self.warns('kind top key "k" keep max "v"  rule r: a ~ {"v": v} --> top := {"k": 1, "v": v}', amounts, "9,00")
        self.warns('rule r by <<x.v>>: a ~ x --> x :- _', amounts, "9,00")
        self.warns('matcher big: <<@ > "$5">>  rule r: a ~ {"v": v<<big>>} --> b := v', holding(a=["$10"]), "$10")

    def test_text_whose_order_is_right_is_no_mistake(self) -> None:
        for pair in [("2025-05-06T10:30:00Z", "2025-05-06T09:00:00Z"), ("2025-05-07", "2025-05-06T23:00:00-05:00"),
                     ("2025-05-06T12:30:00+02:00", "2025-05-06T09:00:00Z"), ("02134", "10001"), ("ada", "May 5"),
                     ("1.10.2", "1.9.14")]:
            self.is_quiet(LATE, essay(*pair))
        self.is_quiet(LATE.replace("h > d", "instant(h) > instant(d)"),
                      essay("2025-05-06T10:30+02:00", "2025-05-06T09:00Z"))
        self.is_quiet('rule r: a ~ {"v": x}  a ~ {"v": y}  <<x < y>> --> pair := [x, y]', holding(a=["9", "10"]))

    def test_a_null_that_is_the_least(self) -> None:
        self.warns(CHEAPEST % "p", QUOTES, "a null beats 4", "<<@ != null>>")
        self.warns('kind best key "sku" keep min "price"  rule r: q ~ x --> best := x', QUOTES, "a null beats 4")
        self.warns("rule r: --> least := <<min(collect(q ~ x --> x.fee))>>", {"q": [{"fee": 1}, {"id": 2}]}, "beats 1")
        self.is_quiet(CHEAPEST % "p<<@ != null>>", QUOTES)
        self.is_quiet(CHEAPEST % 'p, "open": true', QUOTES)
        self.is_quiet(CHEAPEST.replace("min", "max") % "p", QUOTES)
        self.is_quiet('kind best key "open" keep min "price"  rule r: q ~ x --> best := x', QUOTES)

    def test_a_total_over_facts_that_fell_together(self) -> None:
        self.warns(TOTAL + 'rule c: line ~ {"order": o, "price": p} --> charge := {"order": o, "amount": p}', LINES,
                   'charge {"order":7,"amount":5}', "put an id")
        self.warns('rule t: --> mean := <<avg(collect(c ~ x --> x.p * 2))>>\n'
                   'rule c: line ~ x --> c := {"p": <<x.price>>}', LINES, '{"p":5}')
        self.is_quiet(TOTAL + 'rule c: line ~ {"id": i, "price": p} --> charge := {"line": i, "amount": p}', LINES)

    def test_a_total_is_warned_of_before_it_is_first_needed(self) -> None:
        total = "kind month  " + TOTAL.replace("t: -->", "t: month ~ _ -->")
        self.warns(total + 'rule c: line ~ {"price": p} --> charge := {"amount": p}', LINES, '`sum` counts charge')
        self.warns(total + 'rule c: o ~ [*_, p, *_] --> charge := {"amount": p}', {"o": [[5, 5]]}, '{"amount":5}')
        picked = ' --> charge := {"id": i, "amount": p}\n'
        self.is_quiet(total + 'rule a: line ~ {"id": i, "price": p}  (<<p > 1>>) or (<<p > 2>>)' + picked
                      + 'rule b: line ~ {"id": i, "price": p, "order": 7}' + picked, LINES)

    def test_the_last_of_many_facts_is_found_whatever_the_threads(self) -> None:
        facts = holding(a=[*range(1, 40_000), 0.0], b=[0])
        said = [self.said(JOIN, facts, "--threads", threads) for threads in "12"]
        self.assertIn("0.0 does not match 0", said[0])
        self.assertEqual(said[0], said[1])


class Modes(ScratchCase):
    def setUp(self) -> None:
        super().setUp()
        self.write("r.jertl", 'rule due: a ~ {"v": 0} --> due := 1\n'
                              'rule part: a ~ {"by": n}  x := <<1 / n>> --> part := x')

    def converse(self, mode: str, *values: Any) -> tuple[list[Any], str]:
        asked = lines({"add": envelopes("a", [{"id": n, "v": 1, "by": 1, **value}])} for n, value in enumerate(values))
        done = self.jertl("stream", "r.jertl", "--warnings", mode, stdin=asked)
        return [json.loads(line) for line in done.stdout.splitlines()], done.stderr

    def test_once_tells_each_place_once(self) -> None:
        answers, said = self.converse("once", {}, {"v": 0.0}, {"v": 0.0}, {"by": 0}, {"by": 0})
        self.assertEqual(said.count("warning:"), 2, said)
        self.assertFalse(any("warnings" in answer for answer in answers))

    def test_each_lists_them_in_the_answers_that_give_cause(self) -> None:
        answers, said = self.converse("each", {"v": 0.0}, {}, {"v": 0.0}, {"by": 0}, {"by": 0})
        self.assertEqual([len(answer.get("warnings", [])) for answer in answers], [1, 0, 1, 1, 1])
        self.assertEqual(answers[0]["warnings"][0]["location"], {"file": "r.jertl", "line": 1, "column": 21})
        self.assertEqual(said, "")

    def test_error_refuses_those_lines_and_takes_the_others(self) -> None:
        answers, _ = self.converse("error", {}, {"v": 0.0}, {}, {"v": 0.0}, {"by": 0}, {})
        self.assertEqual(["error" in answer for answer in answers], [False, True, False, True, True, False])

    def test_error_exits_2_for_rules_and_input_and_3_for_a_run(self) -> None:
        self.jertl("run", "r.jertl", "--db", "db")
        self.write("vip.jertl", 'rule r: a ~ {"tier": gold} --> vip := 1')
        self.write("twice.jsonl", "1 1")
        self.write("untidy.csv", "n,n\n1,2\n")
        self.write("a.jsonl", '{"v": 0.0, "by": 1}')
        for words, status in [(["check", "vip.jertl"], 2), (["run", "vip.jertl"], 2), (["match", "[<<1 + 1>>]"], 2),
                              (["run", "r.jertl", "twice.jsonl"], 2), (["run", "r.jertl", "untidy.csv"], 2),
                              (["match", '<<@ > "a">>', "twice.jsonl"], 3),
                              (["run", "r.jertl", "a.jsonl", "--db", "db"], 3)]:
            with self.subTest(words):
                self.assertEqual(self.jertl(*words, "--warnings", "error", status=status).stdout, "")
        self.assertEqual(self.counts(), {})

    def test_a_new_fact_meets_those_of_a_store(self) -> None:
        self.write("join.jertl", JOIN)
        self.write("b.jsonl", lines({"v": n} for n in range(3000)))
        self.jertl("run", "join.jertl", "b.jsonl", "--db", "db")
        self.assertIn('"17" does not match', self.jertl("add", "--db", "db", "a=-", stdin='{"v": "17"}').stderr)

    def test_a_stream_is_told_only_of_a_kind_that_comes_under_a_near_name(self) -> None:
        self.write("sum.jertl", "rule r: --> n := <<count(collect(sale ~ _ --> 1))>>  rule s: refund ~ x --> m := x")
        told = [self.jertl("stream", "sum.jertl", stdin=lines([{"add": envelopes(kind, [1])}])).stderr
                for kind in ("sale", "sales")]
        self.assertEqual(told[0], "")
        self.assertIn("did you mean `sales`?", told[1])

    def test_check_goes_on_after_a_file_with_errors(self) -> None:
        self.write("bad.jertl", "rule r: a ~ x --> b := y")
        said = self.jertl("check", "bad.jertl", "missing.jertl", "r.jertl", status=2).stderr
        for piece in ("bad.jertl:1", "missing.jertl", "r.jertl: no errors"):
            self.assertIn(piece, said)
