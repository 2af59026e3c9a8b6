"""--attach: SQLite tables as kinds, in memory and beside a store."""
import sqlite3
from contextlib import closing

from scratch_case import ScratchCase, envelopes

RULES = 'rule able: job ~ [id, skill]  id@staff ~ {"name": name, "skills": [*_, skill, *_]} --> able := name'
ATTACH = ("--attach", "staff=hr.sqlite:people")


class Attach(ScratchCase):
    def setUp(self) -> None:
        super().setUp()
        self.write("jobs.jertl", RULES)
        self.write("job.jsonl", '[1, "weld"] [2, "weld"]')
        # A scan would fail at the third row.
        self.sql("""CREATE TABLE people(id INTEGER PRIMARY KEY, name TEXT, skills JSON);
                    INSERT INTO people VALUES (1, 'Ada', '["weld"]'), (2, 'Bo', '[]'), (3, 'Cy', '[oops')""")

    def sql(self, script: str, file: str = "hr.sqlite") -> None:
        with closing(sqlite3.connect(self.folder / file)) as database:
            database.executescript(script)

    def test_keys_are_looked_up_and_json_columns_matched_into(self) -> None:
        done = self.jertl("run", "jobs.jertl", "job.jsonl", *ATTACH)
        self.assertEqual(done.stdout, '{"kind":"able","value":"Ada"}\n')
        scan = self.jertl("query", "staff ~ row", "--rules", "jobs.jertl", *ATTACH, status=2)
        self.assertIn("hr.sqlite: error: in the row 3 of `people`, the column `skills` is not JSON", scan.stderr)

    def test_a_stream_sees_a_change_when_it_is_told_to_refresh(self) -> None:
        stream = self.stream("jobs.jertl", "--show", "able", *ATTACH)
        self.assertEqual(stream.ask(add=envelopes("job", [[1, "weld"]]))["added"], envelopes("able", ["Ada"]))
        self.sql("UPDATE people SET name = 'Adah' WHERE id = 1")
        self.assertEqual(stream.ask(), {"added": [], "removed": []})
        self.assertIn("error", stream.ask(refresh=["stuff"]))
        self.assertEqual(stream.ask(refresh=["staff"]),
                         {"added": envelopes("able", ["Adah"]), "removed": envelopes("able", ["Ada"])})

    def test_each_command_that_changes_a_store_refreshes_it_and_needs_the_table(self) -> None:
        self.jertl("run", "jobs.jertl", "job.jsonl", "--db", "db", *ATTACH)
        self.sql("""DELETE FROM people WHERE id = 1; UPDATE people SET skills = '["weld"]' WHERE id = 2""")
        self.assertIn("not attached", self.jertl("add", "--db", "db", "job.jsonl", status=2).stderr)
        self.assertEqual(self.counts(), {"able": 1, "job": 2})
        self.assertIn('"Ada"', self.jertl("why", "able ~ _", "--db", "db", *ATTACH).stdout)
        self.jertl("verify", "--db", "db")
        self.jertl("add", "--db", "db", "job.jsonl", *ATTACH)
        self.assertEqual(self.values("able"), ["Bo"])
        self.jertl("verify", "--db", "db")

    def test_a_dump_carries_the_answers_that_the_facts_rest_on(self) -> None:
        self.jertl("run", "jobs.jertl", "job.jsonl", "--db", "db", *ATTACH)
        self.jertl("restore", "--db", "copy", "-", stdin=self.jertl("dump", "--db", "db").stdout)
        self.sql("UPDATE people SET name = 'Adah' WHERE id = 1")
        self.jertl("stream", "--db", "copy", *ATTACH)
        self.assertEqual(self.values("able", "copy"), ["Adah"])

    def test_names_may_hold_colons_and_a_text_column_may_be_json(self) -> None:
        self.sql("""CREATE TABLE "a:b"(tags TEXT); INSERT INTO "a:b" VALUES ('[5]')""", "x:y.db")
        done = self.jertl("query", 't ~ {"tags": [n]}', "--rules", "jobs.jertl", "--attach", "t=x:y.db:a:b",
                          "--json-column", "t=tags")
        self.assertEqual(done.stdout, '{"n":5}\n')

    def test_a_wrong_attachment_is_named_and_makes_no_store(self) -> None:
        for words, message in [(["staff=hr.sqlite"], "NAME=FILE:TABLE"),
                               (["staff=hr.sqlite:peeple"], "did you mean `people`?"),
                               (["staff=none.sqlite:people"], "none.sqlite: error: cannot open"),
                               (["staff=hr.sqlite:people", *ATTACH], "twice"),
                               (["staff=hr.sqlite:people", "--json-column", "other=name"], "not attached")]:
            self.assertIn(message, self.jertl("run", "jobs.jertl", "--db", "db", "--attach", *words, status=2).stderr)
        self.assertFalse((self.folder / "db").exists())
