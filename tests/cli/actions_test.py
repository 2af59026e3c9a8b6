"""Action rules as a user sees them: traces, loops, and actions that fail."""
import json

from scratch_case import ScratchCase, envelopes, lines

SHIP = """kind order key "id"
rule wait: order ~ {"id": id, "sent": false} --> waiting := id
rule ship: order ~ o<<{"id": id, "sent": false}>>  paid ~ id --> o :+ {"sent": true}
"""
UNSENT, SENT = {"id": 1, "sent": False}, {"id": 1, "sent": True}


class Traces(ScratchCase):
    def setUp(self) -> None:
        super().setUp()
        self.write("r.jertl", SHIP)
        self.write("f.json", json.dumps({"order": [UNSENT], "paid": [1]}))

    def test_a_firing_is_told_with_its_rule_facts_and_changes_apart_from_the_results(self) -> None:
        done = self.jertl("run", "r.jertl", "f.json", "--quiet", "--trace")
        self.assertEqual(done.stderr.splitlines(), [
            "fired ship (r.jertl:3)", '  ~ order {"id":1,"sent":false}', "  ~ paid 1",
            '  - order {"id":1,"sent":false}', "  - waiting 1", '  + order {"id":1,"sent":true}'])
        self.assertEqual(done.stdout, self.jertl("run", "r.jertl", "f.json").stdout)

    def test_a_stream_tells_each_firing_as_a_line_of_json(self) -> None:
        requests = lines([{"add": envelopes("order", [UNSENT])}, {"add": envelopes("paid", [1])}])
        done = self.jertl("stream", "r.jertl", "--trace-format", "jsonl", stdin=requests)
        self.assertEqual(json.loads(done.stderr), {
            "rule": "ship", "file": "r.jertl", "line": 3,
            "matched": envelopes("order", [UNSENT]) + envelopes("paid", [1]),
            "added": envelopes("order", [SENT]), "removed": envelopes("order", [UNSENT]) + envelopes("waiting", [1])})
        self.assertEqual(len(done.stdout.splitlines()), 2)
        self.assertIn("fired ship (r.jertl:3)\n", self.jertl("stream", "r.jertl", "--trace", stdin=requests).stderr)


class Failures(ScratchCase):
    def failure(self, rules: str, *flags: str) -> str:
        """The message of adding `go 7`, which must leave the store as it was."""
        self.write("r.jertl", 'kind order key "id"\nrule note: go ~ n --> log :+ n\n' + rules)
        self.jertl("run", "r.jertl", "order=-", "--db", "db", stdin='{"id": 1, "n": 0}')
        before = self.facts()
        done = self.jertl("add", "--db", "db", "go=-", *flags, stdin="7", status=3)
        self.assertEqual(self.facts(), before)
        return done.stderr

    def assert_tells(self, message: str, *parts: str) -> None:
        for part in parts:
            self.assertIn(part, message)

    def test_a_loop_names_its_rules_shows_its_last_firings_and_suggests_once(self) -> None:
        message = self.failure('rule up: go ~ _  order ~ o<<{"n": 0}>> --> o :+ {"n": 1}\n'
                               'rule down: order ~ o<<{"n": 1}>> --> o :+ {"n": 0}', "--max-steps", "200")
        self.assert_tells(message, "`up`", "`down`", '{"id":1,"n":1}', "`once`", "--max-steps")
        self.assertNotIn("`note`", message)

    def test_an_action_on_a_missing_fact_names_the_rule_and_the_fact(self) -> None:
        message = self.failure('rule close priority -1: go ~ id --> id@order :- {"n": _}')
        self.assert_tells(message, "r.jertl:3:", "`close`", "order", "key 7")

    def test_an_action_on_a_fact_that_it_just_removed_fails(self) -> None:
        message = self.failure('rule close priority -1: go ~ _  order ~ o --> o :- _  o :+ {"n": 1}')
        self.assert_tells(message, "r.jertl:3:", "`close`", '{"id":1,"n":0}')

    def test_an_error_in_a_template_names_the_rule_and_the_fact(self) -> None:
        message = self.failure('rule split priority -1: go ~ x  order ~ {"n": n} --> share :+ <<x / n>>')
        self.assert_tells(message, "r.jertl:3:", "`split`", "by zero", '{"id":1,"n":0}')
