"""A store in long use: shared by processes, larger than memory, churned, and given new rules."""
import json
import os
import random
import unittest
from typing import Any

from scratch_case import ScratchCase, envelopes, lines

measures_memory = unittest.skipIf(os.environ.get("JERTL_SANITIZE"), "a sanitizer holds memory of its own")

BANK = """
kind account key "id"
rule move [a, b]:
    account ~ from<<{"id": a, "cents": x}>>  account ~ to<<{"id": b, "cents": y}>>
  --> from :+ {"cents": <<x - 1>>}  to :+ {"cents": <<y + 1>>}
rule total: n := <<sum(collect(account ~ {"cents": c} --> c))>> --> total := n
"""
SHOP = """
kind order key "id"
rule spent: customer ~ c  n := <<sum(collect(order ~ {"customer": c, "total": t} --> t))>> --> spent := [c, n]
collate sent_to [town]: order ~ {"id": id, "town": town}
"""
REACH = """
rule first: link ~ [a, b] --> reach := [a, b]
rule next: reach ~ [a, b]  link ~ [b, c] --> reach := [a, c]
"""


def nested(depth: int) -> Any:
    value: Any = 0
    for _ in range(depth):
        value = [value]
    return value


class Sharing(ScratchCase):
    def test_writers_queue_and_readers_see_whole_transactions(self) -> None:
        self.write("bank.jertl", BANK)
        self.jertl("run", "bank.jertl", "account=-", "--db", "db", stdin=lines({"id": n, "cents": 0} for n in range(4)))
        writers = []
        for number in (1, 2, 3):
            self.write(f"lines{number}", lines([{"call": [{"ruleset": "move", "args": [0, number]}]}] * 100))
            with open(self.folder / f"lines{number}", encoding="utf-8") as requests:
                writers.append(self.launch("stream", "--db", "db", "--show", "total", stdin=requests))
        for number in range(10):
            self.assertEqual(sum(account["cents"] for account in self.values("account")), 0)
            self.jertl("backup", "--db", "db", f"copy{number}")
            self.jertl("verify", "--db", f"copy{number}")
            self.jertl("verify", "--db", "db")
        for writer in writers:
            self.assertEqual(writer.communicate()[0], '{"added":[],"removed":[]}\n' * 100)
        self.assertEqual([account["cents"] for account in self.values("account")], [-300, 100, 100, 100])

    def test_processes_that_make_one_store_at_once_all_get_their_turn(self) -> None:
        self.write("reach.jertl", REACH)
        for number in range(6):
            self.write(f"{number}.jsonl", lines([[number, number + 1]]))
        makers = [self.launch("run", "reach.jertl", f"link={number}.jsonl", "--db", "db") for number in range(6)]
        self.assertEqual([maker.wait() for maker in makers], [0] * 6)
        self.assertEqual(self.counts(), {"link": 6, "reach": 21})

    def test_a_stream_follows_the_facts_and_rules_that_another_process_commits(self) -> None:
        self.write("old.jertl", "rule r: n ~ x --> m := <<x + 1>>")
        self.write("new.jertl", "rule r: n ~ x  scale ~ k --> m := <<x * k>>")
        stream = self.stream("old.jertl", "--db", "db", "--show", "m")
        self.assertEqual(stream.ask(add=envelopes("n", [1]))["added"], envelopes("m", [2]))
        self.jertl("run", "new.jertl", "scale=-", "--db", "db", stdin="10")
        self.assertEqual(stream.ask(remove=envelopes("n", [1]), add=envelopes("n", [5])),
                         {"added": envelopes("m", [50]), "removed": envelopes("m", [10])})


@measures_memory
class LargerThanMemory(ScratchCase):
    SMALL = ("--db", "db", "--max-memory", "12M")

    def setUp(self) -> None:
        super().setUp()
        self.write("shop.jertl", SHOP)
        self.write("customer.jsonl", lines(range(10_000)))
        self.write("order.jsonl", lines({"id": n, "customer": n // 10, "total": 1, "town": f"t{n // 2}",
                                         "note": f"{n:0200}"} for n in range(100_000)))
        self.jertl("run", "shop.jertl", "customer.jsonl", "order.jsonl", "--db", "db", "--format", "count")

    def answers(self, *words: str) -> list[Any]:
        return [json.loads(line) for line in self.jertl("query", *words, *self.SMALL).stdout.splitlines()]

    def test_it_takes_small_changes_and_answers_questions(self) -> None:
        self.assertIn("--max-memory", self.jertl("facts", *self.SMALL, status=3).stderr)
        self.jertl("add", "order=-", *self.SMALL, stdin='{"id": -1, "customer": 7, "total": 5}')
        self.jertl("remove", "order=-", *self.SMALL, stdin='{"id": 70}')
        self.assertEqual(self.answers("spent ~ [7, n]"), [{"n": 14}])
        self.assertEqual(self.answers('71@order ~ {"town": town}'), [{"town": "t35"}])
        self.assertEqual([found["id"] for found in self.answers("sent_to", "--set", 'town="t4"')], [8, 9])
        self.assertEqual(self.answers(f'order ~ {{"id": id, "note": "{123:0200}"}}'), [{"id": 123}])

    def test_a_stream_may_visit_all_of_it(self) -> None:
        orders = envelopes("order", ({"id": -1 - n, "customer": n, "total": 2} for n in range(10_000)))
        requests = lines({"add": orders[first:first + 20]} for first in range(0, len(orders), 20))
        self.assertNotIn("error", self.jertl("stream", *self.SMALL, stdin=requests).stdout)
        self.assertEqual(self.values("spent"), [[customer, 12] for customer in range(10_000)])

    def test_it_can_be_copied_and_carried_through_text(self) -> None:
        self.jertl("backup", "copy", *self.SMALL)
        dump = self.jertl("dump", *self.SMALL).stdout
        self.jertl("restore", "--db", "restored", "--max-memory", "24M", stdin=dump)
        self.assertEqual([self.counts("copy"), self.counts("restored")], [self.counts()] * 2)


class Churn(ScratchCase):
    RULES = REACH + """
        kind best key "of" keep min "at"
        rule best: item ~ {"name": name, "n": n} --> best := {"of": <<n % 50>>, "at": name}
        rule link: item ~ {"name": name} --> link := [name, "root"]
        rule mark: item ~ i<<{"n": n}>> --> i :+ {"twice": <<2 * n>>}
        rule greet once: item ~ i --> i :+ {"greeted": true}
        kind item key "name"
    """

    @measures_memory
    def test_memory_and_the_file_stay_the_size_of_what_they_hold(self) -> None:
        def batch(number: int) -> list[Any]:
            numbers = range(number * 100, number * 100 + 100)
            return envelopes("item", ({"name": f"item {n:030}", "n": n, f"key{n}": 0} for n in numbers))

        self.write("churn.jertl", self.RULES)
        stream, sizes = self.stream("churn.jertl", "--db", "db", "--show", "best"), []
        for number in range(900):
            self.assertNotIn("error", stream.ask(remove=batch(number - 10), add=batch(number)))
            if number in (299, 899):
                sizes.append((stream.private_memory(), (self.folder / "db" / "data.mdb").stat().st_size))
        for early, late in zip(*sizes):
            self.assertLess(late, 1.25 * early)
        self.assertEqual(self.counts(), {"best": 50, "item": 1000, "link": 1000, "reach": 1000})


class Changes(ScratchCase):
    def test_large_groups_of_pairs_follow_every_change(self) -> None:
        self.write("reach.jertl", REACH)
        dice = random.Random(3)
        links: list[Any] = [["hub", "top"], *([{"z": n, "a": "leaf"}, "hub"] for n in range(1500))]
        self.jertl("run", "reach.jertl", "link=-", "--db", "db", stdin=lines(links))
        for round_number in range(12):
            dice.shuffle(links)
            gone = links[:dice.choice([1, 40, 400])]
            new = [[f"{round_number}.{n}", "hub"] for n in range(dice.choice([1, 90]))]
            links = links[len(gone):] + new
            change = {"remove": envelopes("link", gone), "add": envelopes("link", new)}
            self.jertl("stream", "--db", "db", stdin=lines([change]))
            self.jertl("verify", "--db", "db")
        afresh = self.jertl("run", "reach.jertl", "link=-", "--show", "*", stdin=lines(links))
        self.assertEqual(self.facts(), afresh.stdout)

    def test_new_rules_redo_only_what_depends_on_them(self) -> None:
        greet = "rule greet once: link ~ [a, 1] --> O=O=O count []\n"
        count = "rule count []: tally ~ t<<{\"n\": n}>> --> t :+ {\"n\": <<n + 1>>}\n"
        self.write("old.jertl", REACH + greet + count + "rule from: link ~ [a, _] --> end := a")
        self.write("new.jertl", count + greet + "rule from: link ~ [_, b]  not link ~ [b, _] --> end := b" + REACH)
        self.write("tally.jsonl", '{"n": 0}')
        self.write("link.jsonl", lines([n, n + 1] for n in range(100)))
        self.jertl("run", "old.jertl", "link.jsonl", "tally.jsonl", "--db", "db")
        profile = self.jertl("run", "new.jertl", "--db", "db", "--profile").stderr
        tried = {words[3]: words[1] for words in map(str.split, profile.splitlines()) if len(words) == 4}
        self.assertEqual((tried["first"], tried["next"]), ("0", "0"))
        self.assertEqual((self.values("end"), self.values("tally")), ([100], [{"n": 1}]))
        self.jertl("add", "--db", "db", "link=-", stdin="[100, 200]")
        self.assertEqual(self.values("end"), [200])
        self.jertl("verify", "--db", "db")


class Depth(ScratchCase):
    RULES = """
        kind best key "id" keep min "id"
        rule best: deep ~ x<<{"id": _}>> --> best := x
        rule fired: deep ~ x --> tally :+ <<len(to_string(x))>>
        rule occasion once: deep ~ x --> mark :+ 1
    """

    def test_a_value_at_the_limit_survives_in_every_record(self) -> None:
        self.write("deep.jertl", self.RULES)
        deep = {"id": nested(511)}
        self.jertl("run", "deep.jertl", "deep=-", "--db", "db", stdin=lines([deep]))
        self.jertl("restore", "--db", "copy", stdin=self.jertl("dump", "--db", "db").stdout)
        for store in ("db", "copy"):
            self.jertl("verify", "--db", store)
            self.assertEqual(self.values("best", store), [deep])
            self.jertl("remove", "--db", store, "deep=-", stdin=lines([deep]))
            self.assertEqual(self.counts(store), {"mark": 1, "tally": 1})

    def test_a_store_written_with_a_higher_limit_asks_for_it(self) -> None:
        self.write("none.jertl", "")
        self.jertl("run", "none.jertl", "deep=-", "--db", "db", "--max-depth", "600", stdin=lines([nested(600)]))
        self.assertIn("the store holds a value that is nested deeper than --max-depth",
                      self.jertl("facts", "--db", "db", status=3).stderr)
        self.jertl("restore", "--db", "copy", stdin=self.jertl("dump", "--db", "db").stdout)
        printed = self.jertl("facts", "--db", "copy", "--max-depth", "600", "--format", "values").stdout
        self.assertEqual(json.loads(printed), nested(600))

    def test_a_small_value_of_vast_text_is_refused(self) -> None:
        self.write("twice.jertl", "rule twice: n ~ [k<<k < 60>>, x] --> n := [<<k + 1>>, [x, x]]")
        refused = self.jertl("run", "twice.jertl", "n=-", "--db", "db", "--max-memory", "64M", stdin="[0, 0]", status=3)
        self.assertIn("--max-memory", refused.stderr)
        self.assertFalse((self.folder / "db").exists())
