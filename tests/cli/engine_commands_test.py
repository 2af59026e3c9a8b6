"""What run, add, remove, facts, stream, query and verify print, and how they exit."""
import json
import shlex

from scratch_case import ScratchCase, envelopes, lines

RULES = """
kind order key "id" ~ {"total": <<@ >= 0>>}
rule large: order ~ {"id": id, "total": t<<t > 100>>} --> large := id
rule share: order ~ {"id": id, "total": t, "parts": n} --> share := [id, <<t / n>>]
"""
ORDERS = [{"id": 1, "total": 120}, {"id": 2, "total": 30}]


class EngineCommands(ScratchCase):
    def setUp(self) -> None:
        super().setUp()
        self.write("shop.jertl", RULES)
        self.write("order.jsonl", lines(ORDERS))
        self.first = self.jertl("run", "shop.jertl", "order.jsonl", "--db", "db")

    def test_run_prints_what_is_concluded_and_sums_up_on_standard_error(self) -> None:
        self.assertEqual(self.first.stdout, '{"kind":"large","value":1}\n')
        self.assertIn("order.jsonl", self.first.stderr)
        self.assertIn("loaded 2 facts; concluded 1 large;", self.first.stderr)
        quiet = self.jertl("run", "shop.jertl", "order.jsonl", "--quiet")
        self.assertEqual((quiet.stdout, quiet.stderr), (self.first.stdout, ""))

    def test_add_and_remove_print_a_summary_and_no_facts(self) -> None:
        added = self.jertl("add", "--db", "db", "order=-", stdin='{"id": 2, "total": 300}')
        self.assertEqual(added.stdout, "")
        self.assertIn("loaded 1 fact; concluded 1 large;", added.stderr)
        removed = self.jertl("remove", "--db", "db", "order=-", stdin='{"id": 1}')
        self.assertEqual(removed.stdout, "")
        self.assertIn("read 1 fact to remove; withdrew 1 large;", removed.stderr)
        self.assertEqual(self.values("large"), [2])

    def test_what_facts_prints_loads_back_as_it_is(self) -> None:
        self.jertl("run", "shop.jertl", "-", "--db", "copy", stdin=self.facts())
        self.assertEqual(self.facts("copy"), self.facts())

    def test_query_exits_1_when_nothing_matches(self) -> None:
        question = ("query", 'id@order ~ {"total": t}', "--db", "db", "--set")
        self.assertEqual(json.loads(self.jertl(*question, "id=2").stdout), {"id": 2, "t": 30})
        self.assertEqual(self.jertl(*question, "id=9", status=1).stdout, "")

    def test_each_sort_of_failure_has_its_exit_and_leaves_the_store_as_it_was(self) -> None:
        before = self.facts()
        self.write("unbound.jertl", "rule r: order ~ x --> large := y")
        add = ("add", "--db", "db", "order=-")
        for words, stdin, status, message in [
                (("add", "--db", "db"), "", 2, "FACTS is missing"),
                (("facts",), "", 2, "--db"),
                (("add", "--db", "db", "missing.jsonl"), "", 2, "missing.jsonl"),
                (("run", "unbound.jertl", "--db", "db"), "", 2, "unbound.jertl:1:32: error"),
                (("query", "order ~", "--db", "db"), "", 2, "error"),
                (add, '{"id": 3, "total": 1}\n{"id": ', 2, "<stdin>:2"),
                (add, '{"id": 3, "total": 1}\n{"id": 4, "total": -1}', 2, "<stdin>:2"),
                (add, '{"id": 3, "total": 500, "parts": 0}', 3, "shop.jertl:4"),
                ((*add, "--max-facts", "3"), '{"id": 3, "total": 1}', 3, "--max-facts"),
                (("add", "--db", "typo", "order.jsonl"), "", 4, "there is no store"),
                (("verify", "--db", "order.jsonl"), "", 4, "is not a store")]:
            with self.subTest(words=words, stdin=stdin):
                done = self.jertl(*words, stdin=stdin, status=status)
                self.assertIn(message, done.stderr)
                self.assertEqual((done.stdout, self.facts()), ("", before))
        self.assertFalse((self.folder / "typo").exists())

    def test_stream_answers_each_line_and_goes_on_after_a_rollback(self) -> None:
        stream = self.stream("--db", "db", "--show", "large")
        self.assertIn("error", stream.ask(add=envelopes("order", [{"id": 3, "total": 500, "parts": 0}])))
        answer = stream.ask(remove=envelopes("order", ORDERS), add=envelopes("order", [{"id": 4, "total": 101}]))
        self.assertEqual(answer, {"added": envelopes("large", [4]), "removed": envelopes("large", [1])})
        stream.requests.close()
        self.assertEqual(stream.process.wait(), 0)
        self.assertIn("sound", self.jertl("verify", "--db", "db").stderr)

    def test_help_shows_the_usage_and_an_example(self) -> None:
        for command in "run add remove facts stream query verify dump restore backup".split():
            with self.subTest(command):
                self.assertGreaterEqual(self.jertl(command, "--help").stdout.count(f"jertl {command} "), 2)

    def printing_commands(self) -> list[str]:
        """Each prints more than a pipe holds."""
        self.jertl("add", "--db", "db", "order=-", stdin=lines({"id": n, "total": 200} for n in range(20_000)))
        self.write("lines", lines([{"add": envelopes("note", range(20_000))}]))
        return ["facts --db db", "dump --db db", "run shop.jertl --db db -q", "stream shop.jertl < lines",
                shlex.join(["query", "order ~ x", "--db", "db"])]

    def test_a_closed_pipe_ends_a_command_without_a_word(self) -> None:
        for command in self.printing_commands():
            with self.subTest(command):
                done = self.attempt(["bash", "-o", "pipefail", "-c", f"jertl {command} | head -c 1"])
                self.assertEqual((done.returncode, done.stderr), (141, ""))

    def test_output_that_cannot_be_written_is_an_error(self) -> None:
        for command in self.printing_commands():
            with self.subTest(command):
                done = self.attempt(["bash", "-c", f"jertl {command} > /dev/full"])
                has_committed = command.startswith("run") and "--db" in command
                self.assertEqual(done.returncode, 5 if has_committed else 2)
                self.assertIn("cannot write the output: No space left", done.stderr)
