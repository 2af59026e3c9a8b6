"""`jertl repl`, through a pipe and on a terminal."""
import fcntl
import os
import pty
import select
import subprocess
import termios
import time
from pathlib import Path

from scratch_case import PATIENCE, Done, ScratchCase

RULES = 'rule big: order ~ {"id": id, "total": <<@ > 100>>} --> big := id\n'
ADD = 'add order {"id": 1, "total": 150}'
UP, CTRL_C, CTRL_D = "\x1b[A", "\x03", "\x04"
PROMPT = "jertl> "


class Piped(ScratchCase):
    def repl(self, *typed: str, words: tuple[str, ...] = ("r.jertl",), status: int = 0) -> Done:
        return self.jertl("repl", *words, stdin="\n".join(typed), status=status)

    def setUp(self) -> None:
        super().setUp()
        self.write("r.jertl", RULES)

    def test_each_change_prints_its_effects(self) -> None:
        done = self.repl(ADD, ADD, "// a comment", "", ADD.replace("add", "remove"), "quit", ADD)
        self.assertEqual(done.stdout.splitlines(), ["+ big 1", '+ order {"id":1,"total":150}', "nothing changed",
                                                    "- big 1", '- order {"id":1,"total":150}'])

    def test_questions_are_answered_and_point_to_each_other(self) -> None:
        for question, answer in [("query big ~ x", '{"x":1}'), ("query big ~ 2", "no match"),
                                 ("facts big", '{"kind":"big","value":1}'), ("why big ~ 1", "by rule big (r.jertl:1)"),
                                 ("why big ~ 2", "`why-not` says why"), ("why-not big ~ 1", "`why` proves it"),
                                 ('why-not --rule big {"id": 2}', ".id is 1, but must be 2")]:
            with self.subTest(question):
                self.assertIn(answer, self.repl(ADD, question).stdout)

    def test_keys_files_calls_and_traces(self) -> None:
        self.write("r.jertl", RULES + "rule ring [n]: --> rung :+ n\nrule want [n]: --> wanted := n")
        self.write("march.csv", "id,total\n5,500\n")
        done = self.repl('add "a b"@note 1', 'remove "a b"@note', "load order=march.csv", "call want 3",
                         "drop want [3]", "trace on", "call ring [1]", "trace off", "call ring [2]")
        for effect in ('+ "a b"@note 1', '- "a b"@note 1', "+ big 5", "+ wanted 3", "- wanted 3", "+ rung 2"):
            self.assertIn(effect + "\n", done.stdout)
        self.assertEqual(done.stdout.count("fired ring"), 1)

    def test_no_half_typed_line_ends_the_session_or_changes_a_fact(self) -> None:
        whole = ['add 1@order {"id": "\\u00e9"}', 'remove order {"id": [1]}', 'query order ~ {"id": <<@ > (1)>>}',
                 'why not big ~ [*_]', 'why-not --rule big {"id": 1}', 'call want ["a"]', "load a=b.csv", "trace off"]
        halves = [line[:length] for line in whole for length in range(1, len(line))]
        done = self.repl(ADD, *halves, "facts", status=2)
        self.assertEqual(done.stdout.splitlines()[-2:],
                         ['{"kind":"big","value":1}', '{"kind":"order","value":{"id":1,"total":150}}'])
        self.assertEqual([line for line in done.stdout.splitlines()[2:] if line.startswith(("+", "-"))], [])

    def test_a_failed_line_is_named_and_rolled_back(self) -> None:
        self.write("r.jertl", "rule r: n ~ x --> half := <<1 / x>>")
        self.write("n.jsonl", "4\n[")
        done = self.repl("add n 0", "load n.jsonl", "remvoe n 1", "why-not --rule", "add n 2", status=3)
        self.assertEqual(done.stdout, "+ half 0.5\n+ n 2\n")
        for words in ("by zero", "n.jsonl:2", "did you mean `remove`?", "in line 3 of the input", "name of a rule"):
            self.assertIn(words, done.stderr)

    def test_rules_can_be_typed_replaced_and_listed(self) -> None:
        done = self.repl(ADD, "rule ten: big ~ n --> ten := <<n * 10>>", "rule ten:", "    big ~ n  // {", "  -->",
                         "    ten := <<n + 10>>", "    seen := n", "", "rule bad: --> x := y", "rules", status=2)
        self.assertEqual(done.stdout.splitlines()[2:8],
                         ["+ ten 10", "- ten 10", "+ seen 1", "+ ten 11", "rule ten:", "    big ~ n  // {"])
        self.assertIn("`y` is not bound", done.stderr)
        self.assertNotIn("bad", done.stdout)

    def test_typed_tables_constants_and_imports_join_rules_that_have_a_sheet(self) -> None:
        self.write("r.jertl", 'table fee: kg --> eur from "fee.csv"')
        self.write("fee.csv", "kg,eur\n< 5,3\n")
        self.write("more.jertl", "const TAX: 1")
        done = self.repl('import "more.jertl"', "const KG: 2", "table tip: kg --> eur", "| < 5 | 10 |", "",
                         'fee({"kg": KG}).eur + tip({"kg": KG}).eur + TAX')
        self.assertEqual(done.stdout.splitlines()[-1], "14")

    def test_expressions_use_functions_and_facts(self) -> None:
        done = self.repl("transform f: 0 --> 1", "transform f: n --> <<n * f(n - 1)>>", "f(5) + 0.5", "<<1 < 2>>",
                         'if true then "a" else "b"', "add n 4", "sum(collect(n ~ n --> n * 2))", "n ~ x", "1 / 0",
                         "exit", "7", words=(), status=3)
        self.assertEqual(done.stdout.splitlines()[2:], ["120.5", "true", '"a"', "+ n 4", "8", '{"x":4}'])
        self.assertIn("by zero", done.stderr)

    def test_json_may_span_lines_and_an_open_bracket_spoils_only_its_own_entry(self) -> None:
        done = self.repl("add order {", '  "id": "}", "total":', "  150", "}", "add order [1,", "add order 2",
                         "add order [", status=2)
        self.assertEqual(done.stdout.splitlines(), ['+ big "}"', '+ order {"id":"}","total":150}', "+ order 2"])
        for line in (5, 7):
            self.assertIn(f"in line {line} of the input", done.stderr)

    def test_undo_takes_back_facts_files_rules_and_firings(self) -> None:
        self.write("r.jertl", 'rule halve once: item ~ i<<{"price": p}>> --> i :+ {"price": <<p / 2>>}')
        self.write("item.jsonl", '{"price": 20}')
        changes = ['add item {"price": 8}', "load item.jsonl", 'rule cheap: item ~ {"price": p} --> cheap := p',
                   'remove item {"price": 4.0}', "reload"]
        for kept in range(len(changes) + 1):
            with self.subTest(kept):
                asking = ("add mark 1", "facts", "rules")
                undone = self.repl(*changes, *["undo"] * (len(changes) - kept), *asking).stdout
                self.assertEqual(undone.partition("+ mark 1")[2],
                                 self.repl(*changes[:kept], *asking).stdout.partition("+ mark 1")[2])
        self.assertEqual(self.repl(changes[0], "undo", "undo").stdout.splitlines()[1:],
                         ["undone: " + changes[0], '- item {"price":4.0}', "nothing to undo"])

    def test_a_store_keeps_typed_rules_and_refuses_undo(self) -> None:
        self.write("r.jertl", 'import "inner.jertl"')
        self.write("inner.jertl", RULES)
        done = self.repl(ADD, "rule b: big ~ n --> b := n", "undo", words=("r.jertl", "--db", "db"), status=2)
        self.assertIn("cannot be undone", done.stderr)
        (self.folder / "inner.jertl").unlink()
        self.repl("rule c: b ~ n --> c := n", words=("--db", "db"))
        self.assertEqual(self.counts(), {"b": 1, "big": 1, "c": 1, "order": 1})
        self.jertl("verify", "--db", "db")

    def test_help_fits_and_tells_of_one_verb(self) -> None:
        listed = self.repl("help").stdout
        verbs = [line.split()[0] for line in listed.split("\n\n")[0].splitlines()]
        each = self.repl(*(f"help {verb}" for verb in verbs)).stdout
        self.assertIn('remove order {"id": 7}', each)
        self.assertLessEqual(max(map(len, (listed + each).splitlines())), 80)

    def test_a_store_keeps_each_change_and_its_rules(self) -> None:
        self.repl(ADD, words=("r.jertl", "--db", "db"))
        self.repl('add order {"id": 2, "total": 200}', words=("--db", "db"))
        self.assertEqual(self.values("big"), [1, 2])


class Terminal:
    def __init__(self, case: ScratchCase) -> None:
        self.case = case
        self.keyboard, line = pty.openpty()
        case.addCleanup(os.close, self.keyboard)
        termios.tcsetwinsize(line, (24, 200))
        environment = {**os.environ, "TERM": "vt100", "NO_COLOR": "1", "LC_ALL": "C", "HOME": str(case.folder),
                       "XDG_STATE_HOME": ""}
        self.process = case.enterContext(subprocess.Popen(
            ["jertl", "repl", "r.jertl"], cwd=case.folder, env=environment, stdin=line, stdout=line, stderr=line,
            start_new_session=True, preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0)))
        case.addCleanup(self.process.kill)
        os.close(line)
        self.unread = b""
        self.opening = self.read_until(PROMPT)

    def read_until(self, text: str) -> str:
        while text.encode() not in self.unread:
            self.case.assertTrue(select.select([self.keyboard], [], [], PATIENCE)[0], self.unread)
            self.unread += os.read(self.keyboard, 65536)
        before, _, self.unread = self.unread.partition(text.encode())
        return before.decode().replace("\r", "")

    def press(self, keys: str) -> None:
        """Waits until the program sleeps, since it prints its prompt before it is ready for every key."""
        state = Path(f"/proc/{self.process.pid}/stat")
        while self.process.poll() is None and ") S " not in state.read_text(encoding="utf-8"):
            time.sleep(0.001)
        os.write(self.keyboard, keys.encode())

    def enter(self, keys: str) -> str:
        """Gives what is printed between the line and the next prompt."""
        self.press(keys + "\n")
        self.read_until("\n")
        return self.read_until(PROMPT)

    def leave(self) -> int:
        self.press(CTRL_D)
        return self.process.wait(PATIENCE)


class Typed(ScratchCase):
    def setUp(self) -> None:
        super().setUp()
        self.write("r.jertl", RULES)

    def test_history_outlasts_the_process(self) -> None:
        first = Terminal(self)
        effects = first.enter('add order {"id": "é ☃", "total": 150}')
        self.assertIn('+ big "é ☃"\n', effects)
        self.assertEqual(first.enter(UP), "nothing changed\n")
        self.assertEqual(first.leave(), 0)
        self.assertEqual(Terminal(self).enter(UP), effects)

    def test_tab_completes_verbs_kinds_and_files(self) -> None:
        self.write("order.jsonl", '{"id": 1, "total": 150}')
        terminal = Terminal(self)
        self.assertIn("+ big 1\n", terminal.enter("lo\tor\t"))
        self.assertIn("by rule big", terminal.enter("why b\t~ 1"))
        terminal.press("re\t")
        self.assertIn("\nreload  remove", terminal.read_until(PROMPT))

    def test_ctrl_c_drops_a_half_typed_line(self) -> None:
        terminal = Terminal(self)
        terminal.press('add order {"id')
        terminal.read_until('"id')
        terminal.press(CTRL_C)
        terminal.read_until(PROMPT)
        self.assertIn("+ big 1\n", terminal.enter(ADD))
        self.assertEqual(terminal.leave(), 0)

    def test_an_open_entry_has_its_own_prompt_and_ctrl_c_drops_it(self) -> None:
        terminal = Terminal(self)
        terminal.press('add order {"id": 1,\n')
        terminal.read_until("...> ")
        self.assertEqual(terminal.enter('"total": 2}'), '+ order {"id":1,"total":2}\n')
        terminal.press("add order [\n")
        terminal.read_until("...> ")
        terminal.press(CTRL_C)
        terminal.read_until(PROMPT)
        self.assertEqual(terminal.enter("1 + 1"), "2\n")

    def test_ctrl_c_rolls_back_a_long_run(self) -> None:
        self.write("r.jertl", RULES + "rule up: n ~ x --> n :- x  n :+ <<x + 1>>")
        terminal = Terminal(self)
        terminal.enter("trace on")
        terminal.press("add n 0\n")
        terminal.read_until("fired up")
        terminal.press(CTRL_C)
        terminal.read_until(PROMPT)
        self.assertEqual(terminal.enter("facts"), "no facts\n")
        self.assertEqual(terminal.leave(), 0)

    def test_a_broken_file_leaves_the_rules_as_they_were_until_it_is_mended(self) -> None:
        terminal = Terminal(self)
        self.write("r.jertl", RULES[:30])
        self.assertIn("r.jertl:1:", terminal.enter("reload"))
        self.assertIn("+ big 1\n", terminal.enter(ADD))
        self.write("r.jertl", RULES.replace("100", "200"))
        self.assertEqual(terminal.enter("reload"), "- big 1\n")

    def test_a_file_that_is_broken_at_the_start_can_be_mended_from_the_prompt(self) -> None:
        self.write("r.jertl", RULES[:30])
        terminal = Terminal(self)
        self.assertIn("r.jertl:1:", terminal.opening)
        terminal.enter(ADD)
        self.write("r.jertl", RULES)
        self.assertEqual(terminal.enter("reload"), "+ big 1\n")
