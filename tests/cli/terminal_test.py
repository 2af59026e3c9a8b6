"""What people see: tables, help and summaries on a terminal of 80 columns, and the short ways to ask."""
import os
import pty
import re
import shlex
import subprocess
import termios
import unicodedata

from ancestors_test import gedcom
from scratch_case import ScratchCase, lines

RULES = 'rule big: order ~ {"id": id, "total": <<@ > 100>>} --> big := {"id": id}\n'


def width(line: str) -> int:
    return sum(2 if unicodedata.east_asian_width(letter) == "W" else 1 for letter in line)


class TerminalCase(ScratchCase):
    def screen(self, command: str, columns: int = 80) -> list[str]:
        """The lines that the command prints on a terminal of 24 rows, none of which may be too wide."""
        screen, line = pty.openpty()
        termios.tcsetwinsize(line, (24, columns))
        shown = b""
        with subprocess.Popen(shlex.split(command), cwd=self.folder, env={**os.environ, "NO_COLOR": "1"},
                              stdin=subprocess.DEVNULL, stdout=line, stderr=subprocess.DEVNULL):
            os.close(line)
            try:
                while chunk := os.read(screen, 65536):
                    shown += chunk
            except OSError:
                pass  # how Linux says that the other end has closed
        os.close(screen)
        rows = shown.decode().splitlines()
        self.assertEqual([row for row in rows if width(row) > columns], [])
        return rows

    def table(self, *facts: object, columns: int = 80) -> list[str]:
        self.write("none.jertl", "")
        self.write("t.jsonl", lines(facts))
        return self.screen("jertl run none.jertl t.jsonl --show t", columns)[1:]


class Tables(TerminalCase):
    def test_rows_sort_by_their_first_column_and_points_line_up(self) -> None:
        table = self.table({"order": 10, "amount": 3.5}, {"order": 9, "amount": 120}, {"order": 2, "amount": 12.05})
        self.assertEqual(table, ["order  amount",
                                 "-----  ------",
                                 "    2   12.05",
                                 "    9  120",
                                 "   10    3.5"])

    def test_long_cells_wrap_and_lose_nothing(self) -> None:
        for text in ("several short words " * 9 + "end", "x" * 200, "漢字" * 60):
            for columns in (80, 31):
                with self.subTest(text=text[:5], columns=columns):
                    table = self.table({"id": 7, "note": text}, columns=columns)
                    self.assertEqual("".join(table[2:]).replace(" ", ""), "7" + text.replace(" ", ""))

    def test_too_many_columns_become_a_line_each(self) -> None:
        table = self.table(*({f"column_{letter}": number for letter in "abcdefghij"} for number in (1, 2)))
        self.assertEqual((table[0], table[9:12]), ("column_a  1", ["column_j  1", "", "column_a  2"]))
        self.assertIn("7", "".join(self.table({"a rather long name": "text", "b": 7}, columns=14)))

    def test_a_pipe_gets_one_line_for_each_fact(self) -> None:
        self.table({"note": "word " * 40 + "end"})
        piped = self.jertl("run", "none.jertl", "t.jsonl", "--show", "t", "--format", "table").stdout
        self.assertEqual(piped.splitlines()[3:], ["word " * 40 + "end"])


class Help(TerminalCase):
    def test_all_help_fits_and_its_examples_are_still_whole(self) -> None:
        overview = "\n".join(self.screen("jertl --help"))
        commands = re.findall(r"(?m)^  ([a-z][a-z-]+)  ", overview)
        self.assertGreater(len(commands), 20)
        for program in ["ancestors", *(f"jertl {command}" for command in commands)]:
            with self.subTest(program):
                self.assertIn("Usage: " + program, "\n".join(self.screen(program + " --help")))
        self.assertIn("orders.csv --db shop && jertl query 'discount ~ d' --db shop", re.sub(r"\\\n +", "", overview))


class Shop(ScratchCase):
    def setUp(self) -> None:
        super().setUp()
        self.write("shop.jertl", RULES)
        self.write("order.jsonl", lines([{"id": 1, "total": 150}, {"id": 2, "total": 50}]))


class Summary(Shop):
    def summary(self, *words: str, stdin: str = "") -> str:
        return self.jertl(*words, stdin=stdin).stderr.splitlines()[-1].rpartition("; ")[0]

    def test_what_was_loaded_is_told_from_what_was_concluded(self) -> None:
        self.assertEqual(self.summary("run", "shop.jertl", "order.jsonl"), "loaded 2 facts; concluded 1 big")
        self.assertEqual(self.summary("run", "shop.jertl", "order=-", stdin='{"id": 2, "total": 50}'),
                         "loaded 1 fact; concluded nothing")

    def test_a_conclusion_that_changes_is_told_though_their_number_stays(self) -> None:
        self.write("sum.jertl", "rule all: --> all := <<sum(collect(n ~ n --> n))>>")
        self.jertl("run", "sum.jertl", "--db", "db")
        self.assertEqual(self.summary("add", "--db", "db", "n=-", stdin="4"),
                         "loaded 1 fact; concluded 1 all; withdrew 1 all")

    def test_a_kind_that_both_fill_is_not_counted_as_concluded(self) -> None:
        self.write("up.jertl", "rule up: n ~ n<<n < 3>> --> n := <<n + 1>>")
        self.assertEqual(self.summary("run", "up.jertl", "n=-", stdin="1"), "loaded 1 fact; now holds 3 n")

    def test_a_large_change_is_told_by_its_net_effect(self) -> None:
        self.write("order.jsonl", lines({"id": n, "total": 150} for n in range(600)))
        self.jertl("run", "shop.jertl", "order.jsonl", "--db", "db")
        self.assertEqual(self.summary("remove", "--db", "db", "order.jsonl"),
                         "read 600 facts to remove; lost 600 big; in all, 0 added and 1,200 removed")


class Questions(Shop):
    def test_the_rules_need_no_flag_and_may_come_first(self) -> None:
        for command, question in [("query", "big ~ b"), ("why", "big"), ("why-not", 'big ~ {"id": 2}')]:
            with self.subTest(command):
                answer = self.jertl(command, question, "--rules", "shop.jertl", "order.jsonl").stdout
                self.assertIn("id", answer)
                for words in ([question, "shop.jertl", "order.jsonl"], ["shop.jertl", question, "order.jsonl"],
                              ["shop.jertl", "order.jsonl", question]):
                    self.assertEqual(self.jertl(command, *words).stdout, answer)
        self.assertIn("must satisfy", self.jertl("why-not", "shop.jertl", "order.jsonl", "--rule", "big",
                                                 "--set", "id=2").stdout)

    def test_a_bare_name_asks_about_a_kind_unless_a_collate_has_it(self) -> None:
        self.assertEqual(self.jertl("query", "big", "shop.jertl", "order.jsonl").stdout, '{"id":1}\n')
        self.assertIn("rule big", self.jertl("why-not", "big", "shop.jertl").stdout)
        self.assertIn("did you mean `order`?", self.jertl("why", "ordre", "shop.jertl", status=2).stderr)
        self.write("shop.jertl", RULES + 'collate big: big ~ {"id": n}')
        self.assertEqual(self.jertl("query", "big", "shop.jertl", "order.jsonl").stdout, '{"n":1}\n')

    def test_what_is_missing_is_named(self) -> None:
        self.assertIn("RULES or --db DIR is missing", self.jertl("why", "big", status=2).stderr)
        self.assertIn("CONDITIONS is missing", self.jertl("query", "shop.jertl", "order.jsonl", status=2).stderr)


class LargeFamily(TerminalCase):
    def setUp(self) -> None:
        super().setUp()
        people = {f"P{n}": f"Number{n} /Lee/" for n in range(1, 128)} | {"V": "Victoria /Hanover/"}
        self.write("f.ged", gedcom(people, [f"P{2 * n} P{2 * n + 1} > P{n}" for n in range(1, 64)]))

    def test_a_terminal_gets_a_screenful_and_the_way_to_more(self) -> None:
        shown = self.screen("ancestors f.ged P1")
        self.assertLess(len(shown), 23)
        self.assertEqual(shown[-2:], ["126 ancestors in 6 generations",
                                      "--generations N draws more than 3, and --all lists everyone"])
        self.assertEqual(len(self.screen("ancestors f.ged P1 --generations 4")), 31 + 3)
        self.assertEqual(self.screen("ancestors f.ged P1 --all"),
                         self.attempt(["ancestors", "f.ged", "P1"]).stdout.splitlines())
        self.assertEqual(self.screen("ancestors f.ged P20")[-1], "6 ancestors in 2 generations")
        self.assertLess(len(self.screen("ancestors f.ged lee")), 23)

    def test_a_misspelt_name_gets_the_nearest_ones(self) -> None:
        done = self.attempt(["ancestors", "f.ged", "vitcoria hannover"])
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertRegex(done.stderr, r"did you mean:\n +Victoria Hanover \[V\]\n$")
