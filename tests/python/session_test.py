"""Rules and sessions."""
import gc
import io
import json
import pickle
import tempfile
import unittest
import warnings
import weakref
from pathlib import Path

import jertl_engine as jertl

BIG = """kind order key "id" ~ {"total": _}
rule big: order ~ {"id": id, "total": total<<total > 100>>} --> big := id"""
PATHS = """rule near: link ~ [a, b] --> path := [a, b]
rule far: path ~ [0, b] link ~ [b, c] --> path := [0, c]"""


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.session = self.start(BIG)
        self.session.add_all("order", ({"id": id, "total": id * 100} for id in (1, 2, 3)))

    def start(self, text, **options):
        return self.enterContext(jertl.Session(jertl.Rules.parse(text, **options)))


class Facts(Case):
    def test_a_run_gives_its_net_change(self):
        self.assertEqual(self.session.facts("big"), [])
        self.assertEqual(self.session.run().added_count, 5)
        self.session.remove_key("order", 2)
        changes = self.session.run()
        self.session.close()
        self.assertEqual(changes.removed, [jertl.Fact("big", 2), jertl.Fact("order", {"id": 2, "total": 200})])
        self.assertEqual((changes.added, changes.removed_count, changes.result_kinds), ([], 2, ["big"]))
        self.assertEqual(json.loads(changes.to_json("big"))["removed"], [{"kind": "big", "value": 2}])

    def test_reading(self):
        self.session.put("note", "k", None)
        self.assertIn(jertl.Fact("note", None, "k"), self.session.run().added)
        self.assertEqual((self.session.kinds(), self.session.count("order")), (["big", "note", "order"], 3))
        self.assertEqual([self.session.get("order", 1), self.session.get("order", 9)], [{"id": 1, "total": 100}, None])
        self.assertEqual([self.session.get("note", key, "absent") for key in "kx"], [None, "absent"])
        self.assertEqual(self.session.query('order ~ {"id": id, "total": t}', id=2), [{"id": 2, "t": 200}])
        self.assertEqual(self.session.rules().kinds(), ["big", "order"])

    def test_each_format_is_written(self):
        self.session.run()
        for format, text in [("values", "2\n3\n"), ("count", '{"big":2}\n'), ("jsonl", '{"kind":"big","value":2}\n')]:
            self.session.write(out := io.StringIO(), format, "big")
            self.assertTrue(out.getvalue().startswith(text), out.getvalue())
        self.assertRaises(ValueError, self.session.write, out, "yaml")
        self.session.write_given(out := io.StringIO(), "count")
        self.assertEqual(json.loads(out.getvalue()), {"order": 3})

    def test_a_file_is_read_from_a_path_in_it_or_without_a_header(self):
        (self.folder / "a.json").write_text('{"data": [1, 100000000000000000000]}')
        (self.folder / "b.csv").write_text("1,2\n")
        session = jertl.Session(jertl.Rules(), options=jertl.Options(big_integers_as_text=True))
        session.add_file(self.folder / "a.json", options=jertl.FileOptions(at=".data[]"))
        session.add_file(self.folder / "b.csv", options=jertl.FileOptions(columns=["x", "y"]))
        session.run()
        self.assertEqual((session.facts("a"), session.facts("b")), ([1, "100000000000000000000"], [{"x": 1, "y": 2}]))

    def test_bulk_staging_names_the_fact_that_is_refused(self):
        with self.assertRaises(jertl.InputError) as caught:
            self.session.add_all("order", [{"id": 4, "total": 1}, {"id": 5}])
        self.assertIn("item 1", caught.exception.__notes__[0])
        self.assertRaises(TypeError, self.session.add_all, "order", {"id": 4, "total": 1})
        self.session.discard()
        self.assertEqual(self.session.run().added, [])

    def test_files_calls_and_stream_lines_are_staged(self):
        (self.folder / "order.csv").write_text("id|total\n007|500\n8|N/A\n")
        (self.folder / "calls.json").write_text("[2]")
        session = self.start("ruleset echo\nrule it [x]: --> heard := x")
        options = jertl.FileOptions(separator="|", nulls=["N/A"])
        self.assertEqual(session.add_file(self.folder / "order.csv", options=options), {"order": 2})
        session.call("echo", [1])
        self.assertEqual(session.call_file("echo", self.folder / "calls.json"), 1)
        session.stage_json('{"call": [{"ruleset": "echo", "args": [3]}]}')
        session.run()
        self.assertEqual(session.facts("order"), [{"id": "007", "total": 500}, {"id": "8", "total": None}])
        session.drop("echo", [2])
        session.remove_file(self.folder / "order.csv", "order", options)
        session.run()
        self.assertEqual((session.facts("heard"), session.count("order")), ([1, 3], 0))

    def test_reset_and_fork_go_back_to_their_checkpoints(self):
        self.session.run()
        self.session.checkpoint()
        fork = self.session.fork()
        for session, id in ((self.session, 2), (fork, 3)):
            session.remove_all("order", [{"id": id, "total": 0}])
            session.run()
        self.assertEqual((self.session.facts("big"), fork.facts("big")), ([3], [2]))
        for session in (self.session, fork):
            session.reset()
            self.assertEqual(session.facts("big"), [2, 3])

    def test_a_fork_may_have_limits_of_its_own(self):
        fork = self.session.fork(jertl.Options(max_facts=1))
        fork.add("order", {"id": 1, "total": 500})
        self.assertRaisesRegex(jertl.RunError, "max-facts", fork.run)

    def test_rules_are_replaced_and_reloaded(self):
        self.session.replace_rules(jertl.Rules.parse(BIG.replace("100", "200")))
        self.session.run()
        self.assertEqual(self.session.facts("big"), [3])
        self.assertEqual(self.session.reload(jertl.Rules.parse(BIG)).added, [jertl.Fact("big", 2)])

    def test_a_store_keeps_what_was_run_and_no_more(self):
        with jertl.Session(jertl.Rules.parse(BIG), store=self.folder / "db") as session:
            session.add("order", {"id": 1, "total": 500})
            session.run()
            session.add("order", {"id": 2, "total": 500})
        self.assertRaisesRegex(jertl.UsageError, "closed", session.facts, "big")
        with jertl.Session.open(str(self.folder / "db")) as session:
            self.assertEqual(session.facts("big"), [1])
        self.assertRaises(jertl.StoreError, jertl.Session.open, self.folder / "none")
        self.assertRaises(ValueError, jertl.Session.open, f"{self.folder}/db\0")


class Explaining(Case):
    def test_why_is_text_and_data(self):
        self.session.run()
        proof = self.session.why("big ~ id", id=2)
        [step] = proof.asked
        self.assertEqual((step.fact.value, step.rule, step.location.line), (2, "big", 2))
        self.assertEqual([(premise.fact.kind, premise.given) for premise in step.premises], [("order", True)])
        self.assertIn('"total": 200', str(proof).replace('":2', '": 2'))
        self.assertEqual(json.loads(proof.to_json())["rule"], "big")
        self.assertIn("digraph", proof.to_dot())
        self.assertFalse(self.session.why("big ~ 1"))

    def test_a_proof_has_totals_and_absences(self):
        session = self.start("kind stop rule t: not stop ~ _  s := <<sum(collect(n ~ x --> x))>> --> total := s")
        session.add_all("n", [1, 2])
        session.run()
        [step] = session.why("total ~ _").asked
        self.assertEqual([(value, [each.fact.value for each in steps]) for value, steps in step.totals[0].parts],
                         [(1, [1]), (2, [2])])
        self.assertEqual(step.absences[0].condition, "not stop ~ _")

    def test_a_proof_may_be_deeper_than_python_recurses(self):
        session = self.start(PATHS)
        session.add_all("link", ([at, at + 1] for at in range(1500)))
        session.run()
        [step], depth = session.why("path ~ [0, 1500]").asked, 0
        while step.premises:
            step, depth = step.premises[0], depth + 1
        self.assertEqual(depth, 1500)

    def test_why_not_gives_the_condition_that_fails(self):
        self.session.run()
        obstacle = self.session.why_not("big ~ 1")
        self.assertEqual([cause.rule for cause in obstacle.causes], ["big"])
        self.assertIn("total > 100", str(obstacle))
        self.assertIsNone(self.session.why_not("big ~ 2"))
        self.assertEqual(self.session.why_not_rule("big", id=1).evidence[0].fact.value["total"], 100)

    def test_the_profile_and_the_plan_name_the_rules(self):
        self.session.start_profile()
        self.session.run()
        self.assertEqual([each.rule for each in self.session.profile()], ["big"])
        self.assertIn("big", self.session.plan())


class Failures(Case):
    def test_rules_that_do_not_compile_say_where(self):
        with self.assertRaises(jertl.RulesError) as caught:
            jertl.Rules.parse("\nrule r: a ~ total --> b := totl", "r.jertl")
        error = pickle.loads(pickle.dumps(caught.exception))
        self.assertEqual(str(error.location), "r.jertl:2:28")
        self.assertIn("did you mean `total`?", str(error))

    def test_a_file_name_that_is_not_utf8_still_gives_an_error(self):
        self.assertRaisesRegex(jertl.RulesError, "missing", jertl.Rules.load, self.folder / "missing\udcff")

    def test_a_limit_rolls_the_run_back(self):
        session = jertl.Session(jertl.Rules.parse(BIG), options=jertl.Options(max_facts=1))
        session.add("order", {"id": 1, "total": 500})
        with self.assertRaises(jertl.RunError) as caught:
            session.run()
        self.assertEqual((caught.exception.cause, session.kinds()), ("limit", []))
        self.assertRaisesRegex(ValueError, "max_facts", jertl.Session, jertl.Rules(), None, jertl.Options(max_facts=-1))
        self.assertRaisesRegex(TypeError, "Rules.parse", jertl.Session, BIG)

    def test_warnings_come_through_the_warnings_module(self):
        session = self.start("rule r: n ~ x --> m := x\nrule s: n ~ x<<x + 1 > 0>> --> m := x")
        session.add("n", "text")
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            changes = session.run()
        self.assertEqual([each.message.diagnostic for each in caught], changes.warnings)
        self.assertEqual((caught[0].filename, changes.warnings[0].location.line), (__file__, 2))
        self.assertWarns(jertl.RulesWarning, jertl.Rules.parse, 'rule r: n ~ {"tier": gold} --> m := 1')

    def test_a_warning_may_fail_the_run(self):
        rules = jertl.Rules.parse("kind n rule r: n ~ x<<x + 1 > 0>> --> m := x")
        session = jertl.Session(rules, options=jertl.Options(warnings="error"))
        session.add("n", "text")
        self.assertRaises(jertl.RunError, session.run)
        self.assertEqual(session.kinds(), [])


class Callbacks(Case):
    def test_a_host_function_is_called_and_its_exception_is_the_cause(self):
        session = self.start("rule r: n ~ x --> m := <<share(x)>>",
                             functions={"share": lambda x, of=12: {"each": of // x}})
        session.add("n", 4)
        session.run()
        session.add("n", 0)
        with self.assertRaisesRegex(jertl.RunError, "`share` failed: ZeroDivisionError") as caught:
            session.run()
        self.assertIsInstance(caught.exception.__cause__, ZeroDivisionError)
        self.assertEqual((caught.exception.cause, session.facts("m")), ("host", [{"each": 3}]))

    def test_a_host_function_must_give_json_and_may_exit(self):
        for function, raised in [(lambda x: {x}, jertl.RunError), (lambda x: exit(x), SystemExit)]:
            session = self.start("rule r: n ~ x --> m := <<f(x)>>", functions={"f": function})
            session.add("n", 4)
            self.assertRaises(raised, session.run)
        self.assertRaisesRegex(ValueError, "arity", jertl.Rules.parse, "", functions={"f": lambda *all: 0})

    def test_a_version_lets_a_store_keep_what_a_function_derived(self):
        def run(factor, version):
            functions = {"f": jertl.HostFunction(lambda x: x * factor, version=version)}
            rules = jertl.Rules.parse("rule r: n ~ x --> m := <<f(x)>>", functions=functions)
            with jertl.Session(rules, self.folder / "db") as session:
                session.add("n", 1)
                session.run()
                return session.facts("m")
        self.assertEqual([run(2, "a"), run(3, "a"), run(3, "b")], [[2], [2], [3]])

    def test_every_subscriber_is_told_though_one_raises(self):
        heard = []
        failing = self.session.subscribe(lambda changes: 1 / 0)
        self.session.subscribe(lambda changes: heard.append((changes.added_count, self.session.facts("big"))))
        self.assertRaises(ZeroDivisionError, self.session.run)
        self.session.unsubscribe(failing)
        self.session.run()
        self.assertEqual(heard, [(5, [2, 3]), (0, [2, 3])])

    def test_a_listener_hears_firings_and_may_not_use_the_session(self):
        session, firings = self.start('rule take: job ~ x --> job :- x  done :+ x'), []
        for listener in (lambda firing: session.close(), lambda firing: session.kinds()):
            session.on_firing(listener)
            session.add("job", 1)
            with self.assertRaises(jertl.RunError) as caught:
                session.run()
            self.assertIsInstance(caught.exception.__cause__, jertl.UsageError)
        session.on_firing(firings.append)
        session.add("job", 1)
        session.run()
        self.assertEqual([(each.rule, each.added) for each in firings], [("take", [jertl.Fact("done", 1)])])

    def test_a_session_whose_callbacks_refer_to_it_is_still_collected(self):
        session = jertl.Session(jertl.Rules())
        session.subscribe(lambda changes, it=session: it.kinds())
        session.on_progress(lambda progress, it=session: it.cancel())
        reference = weakref.ref(session)
        del session
        gc.collect()
        self.assertIsNone(reference())

    def test_a_source_is_asked_by_key_or_scanned(self):
        prices = {"a": 1, "b": 2}

        class Prices(jertl.Source):
            def find(self, key):
                return prices.get(key)

            def scan(self):
                yield from prices.items()
        session = self.start("rule r: want ~ sku  sku@price ~ p --> cost := p")
        session.attach("price", Prices())
        session.add("want", "a")
        session.run()
        prices["a"] = 5
        session.refresh("price")
        session.run()
        self.assertEqual((session.facts("cost"), session.query("price ~ p")), ([5], [{"p": 2}, {"p": 5}]))
