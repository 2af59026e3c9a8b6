"""A long value that many facts hold is stored once, and goes with the last of them."""
import json
import random
from typing import Any

from scratch_case import ScratchCase, envelopes, lines

RULES = """
rule copy: paper ~ p  desk ~ d --> lies := {"desk": d, "paper": p, "pile": [p, p]}
rule cites: link ~ [a, b] --> cites := [a, b, "cites"]
rule onward: cites ~ [a, b, how]  link ~ [b, c] --> cites := [a, c, how]
rule file once: desk ~ d  paper ~ p --> filed :+ [d, p]
"""
PAPERS = 40


def paper(number: int) -> Any:
    """Each holds an earlier one, and has keys that do not print in order."""
    earlier = paper(number // 2) if number else None
    return {"title": f"paper {number}", "text": "lorem ipsum " * 100, "after": earlier, f"note {number % 37}": 1.0}


class Chunks(ScratchCase):
    def setUp(self) -> None:
        super().setUp()
        self.given = (envelopes("paper", map(paper, range(3))) + envelopes("desk", range(50))
                      + envelopes("link", [[paper(at), paper(at + 1)] for at in range(PAPERS)])
                      + envelopes("link", [[at, paper(PAPERS - 3)] for at in range(30)]))
        self.write("rules.jertl", RULES)
        self.write("facts.jsonl", lines(self.given))
        self.jertl("run", "rules.jertl", "facts.jsonl", "--db", "db", "--format", "count")

    def test_the_store_is_far_smaller_than_its_facts(self) -> None:
        in_memory = self.jertl("run", "rules.jertl", "facts.jsonl", "--show", "lies", "--show", "cites").stdout
        self.assertEqual(self.jertl("facts", "--db", "db", "--show", "lies", "--show", "cites").stdout, in_memory)
        self.assertLess(20 * (self.folder / "db/data.mdb").stat().st_size, len(self.facts()))

    def test_rows_and_tuples_come_back_from_a_dump(self) -> None:
        dump = self.jertl("dump", "--db", "db").stdout
        chunked = {line["table"] for line in map(json.loads, dump.splitlines()) if line.get("chunks")}
        self.assertLessEqual({"lies", "cites$arrays:3"}, chunked)
        self.jertl("restore", "--db", "copy", stdin=dump)
        self.jertl("verify", "--db", "copy")
        self.assertEqual(self.jertl("dump", "--db", "copy").stdout, dump)

    def test_the_counts_follow_every_change(self) -> None:
        dice = random.Random(1)
        in_memory = self.stream("rules.jertl")
        in_memory.ask(add=self.given)
        gone: list[Any] = []
        for size in (1, 2, 60, 1, 5, 0, len(self.given), 3, 0):
            dice.shuffle(self.given)
            change = {"add": gone, "remove": self.given[:size]}
            self.given, gone = self.given[size:] + gone, self.given[:size]
            answer = json.loads(self.jertl("stream", "--db", "db", stdin=json.dumps(change)).stdout)
            self.assertEqual(answer, in_memory.ask(**change))
            self.jertl("verify", "--db", "db")
