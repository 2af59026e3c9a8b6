"""dump, restore, backup and verify, and the stores that earlier releases wrote."""
import json
import shutil
import sys
import unittest
from pathlib import Path

from scratch_case import ScratchCase

GOLDEN = Path(__file__).resolve().parents[1] / "golden"
SAMPLE = GOLDEN / "1"


def text_of(path: Path) -> str:
    return path.read_text(encoding="utf-8")


class HistoryCase(ScratchCase):
    def assert_goes_on_as_in_memory(self, store: str, sample: Path = SAMPLE) -> None:
        """The answers to later changes depend on the supports, the recency and what has fired."""
        later = text_of(sample / "later.jsonl")
        start = [json.loads(line) for file in sample.glob("start.jsonl") for line in text_of(file).splitlines()]
        whole = json.dumps({"add": start}) + "\n" + text_of(sample / "history.jsonl") + later
        expected = self.jertl("stream", str(sample / "rules.jertl"), stdin=whole).stdout
        self.assertNotIn('{"error"', expected)
        self.jertl("verify", "--db", store)
        answers = [self.jertl("stream", "--db", store, stdin=line).stdout for line in later.splitlines()]
        self.assertEqual(list(map(json.loads, answers)), list(map(json.loads, expected.splitlines()[-len(answers):])))
        self.jertl("verify", "--db", store)


class EarlierReleases(HistoryCase):
    def assert_holds(self, store: str, sample: Path) -> None:
        self.assertEqual(list(map(json.loads, self.facts(store).splitlines())),
                         list(map(json.loads, text_of(sample / "facts.jsonl").splitlines())))
        self.assert_goes_on_as_in_memory(store, sample)

    @unittest.skipUnless(sys.byteorder == "little" and sys.maxsize > 2**32, "the files are of another sort of machine")
    def test_their_stores_open_and_go_on(self) -> None:
        for sample in GOLDEN.glob("*/rules.jertl"):
            shutil.copytree(sample.parent / "store", self.folder / sample.parent.name)
            self.assert_holds(sample.parent.name, sample.parent)

    def test_their_dumps_are_restored_and_go_on(self) -> None:
        for sample in GOLDEN.glob("*/rules.jertl"):
            self.jertl("restore", "--db", sample.parent.name, str(sample.parent / "dump.jsonl"))
            self.assert_holds(sample.parent.name, sample.parent)


class Upkeep(HistoryCase):
    def setUp(self) -> None:
        super().setUp()
        self.jertl("stream", str(SAMPLE / "rules.jertl"), "--db", "db", stdin=text_of(SAMPLE / "history.jsonl"))
        self.dump = self.jertl("dump", "--db", "db").stdout

    def test_a_restored_store_is_the_same_store(self) -> None:
        self.jertl("restore", "--db", "copy", stdin=self.dump)
        self.assertEqual(self.jertl("dump", "--db", "copy").stdout, self.dump)
        self.assertEqual(self.facts("copy"), self.facts())
        self.assert_goes_on_as_in_memory("copy")

    def test_a_backup_is_the_same_store(self) -> None:
        self.jertl("backup", "--db", "db", "backups/monday")
        self.assert_goes_on_as_in_memory("backups/monday")
        self.assertEqual(self.jertl("dump", "--db", "db").stdout, self.dump)

    def test_neither_replaces_a_store(self) -> None:
        self.jertl("backup", "--db", "db", "copy")
        self.assertIn("already holds a store", self.jertl("backup", "--db", "db", "copy", status=4).stderr)
        self.assertIn("already holds a store", self.jertl("restore", "--db", "db", stdin=self.dump, status=4).stderr)

    def test_a_dump_may_be_spelled_in_another_way(self) -> None:
        respelled = "".join(json.dumps(json.loads(line), indent=1) + "\n" for line in self.dump.split("\n") if line)
        (self.folder / "dump").write_text(respelled, encoding="utf-16", newline="\r\n")
        self.jertl("restore", "--db", "copy", "dump")
        self.assertEqual(self.facts("copy"), self.facts())

    def test_a_dump_that_is_changed_or_cut_short_makes_nothing(self) -> None:
        rows = [line + "\n" for line in self.dump.split("\n") if line]
        for text, words in [("", "cut short"), ("".join(rows[:-1]), "cut short"), (self.dump[:-5], "<stdin>"),
                            ("".join(rows[:2] + rows[3:]), "has been changed"),
                            ("".join(rows[:3] + rows[2:]), "has been changed"),
                            (self.dump.replace("450", "451"), "has been changed"),
                            (self.dump * 2, "more after the end"), (self.facts(), "`jertl add` loads"),
                            (self.dump.replace('"jertl_dump":2', '"jertl_dump":3'), "use a newer jertl")]:
            with self.subTest(words):
                self.assertIn(words, self.jertl("restore", "--db", "copy", stdin=text, status=2).stderr)
                self.assertFalse((self.folder / "copy").exists())
