"""`jertl diff`: two versions of the rules on the same facts."""
import json

from scratch_case import Done, ScratchCase, lines

ORDERS = [{"id": 1, "total": 50}, {"id": 2, "total": 150}, {"id": 3, "total": 250}, {"id": 4, "total": 400}]


class DiffTest(ScratchCase):
    def setUp(self) -> None:
        super().setUp()
        self.write("order.jsonl", lines(ORDERS))

    def diff(self, old: str, new: str, *words: str, status: int = 1, stdin: str = "") -> Done:
        self.write("old.jertl", old)
        self.write("new.jertl", new)
        return self.jertl("diff", "old.jertl", "new.jertl", *words, status=status, stdin=stdin)

    def test_facts_appear_go_change_and_stay(self) -> None:
        rule = 'rule r: order ~ o<<{}>> --> off := {{"percent": <<{}>>, "order": <<o.id>>}}'
        old, new = rule.format("o.total > 100", 5), rule.format("o.total != 150", "if o.total > 300 then 9 else 5")
        self.assertEqual(self.diff(old, new, "order.jsonl").stdout.splitlines(),
                         ['- off {"percent":5,"order":2}', "~ off order=4: percent 5 -> 9",
                          '+ off {"percent":5,"order":1}',
                          "off: 1 appears, 1 goes, 1 changes, 1 stays"])
        self.assertEqual(json.loads(self.diff(old, new, "order=-", "--format", "count", stdin=lines(ORDERS)).stdout),
                         {"off": {"appear": 1, "go": 1, "change": 1, "stay": 1}})
        self.assertEqual(json.loads(self.diff(old, new, "order.jsonl", "--format", "jsonl").stdout.splitlines()[1]),
                         {"kind": "off", "old": {"percent": 5, "order": 4}, "new": {"percent": 9, "order": 4}})

    def test_the_order_of_keys_is_no_difference_but_a_float_is(self) -> None:
        old = 'rule r: order ~ {"id": i} --> a := {"x": i, "y": 1}'
        self.assertEqual(self.diff(old, 'rule s: order ~ {"id": i} --> a := {"y": 1, "x": i}', "order.jsonl",
                                   status=0).stdout, "")
        self.assertIn("~ a x=1: y 1 -> 1.0", self.diff(old, old.replace("1", "1.0"), "order.jsonl").stdout)

    def test_a_declared_key_or_a_fact_s_own_pairs_the_facts(self) -> None:
        rule = 'kind a key "x", "y"  rule r: --> a := {{"x": 1, "y": 2.5, "z": {}}}'
        self.assertIn("~ a x=1 y=2.5: z 1 -> 2", self.diff(rule.format(1), rule.format(2)).stdout)
        stock = lines([{"kind": "stock", "key": "tea", "value": {"n": 1}}])
        done = self.diff("", 'rule r once: k@stock ~ _ --> k@stock :+ {"n": 0}', "-", stdin=stock)
        self.assertIn('~ "tea"@stock: n 1 -> 0', done.stdout)

    def test_show_picks_the_kinds_and_failures_keep_their_exit_codes(self) -> None:
        self.diff("rule r: --> a := 1", "rule r: --> b := 1", "order.jsonl", "--show", "order", status=0)
        self.assertIn("- a 1\n+ b 1\n", self.diff("rule r: --> a := 1", "rule r: --> b := 1").stdout)
        self.diff("", "rule", status=2)
        self.diff("", "", "-", stdin=lines(ORDERS), status=2)
        self.assertIn("new.jertl:1",
                      self.diff("", "rule r: order ~ o --> a := <<o.id / 0>>", "order.jsonl", status=3).stderr)
