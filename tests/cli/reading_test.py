"""Packed files, workbooks, and the flags that say where a file's records are and what types they have."""
import gzip
import json
import zipfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from scratch_case import ScratchCase, lines

SEEDS = Path(__file__).resolve().parent.parent / "fuzz/seeds/workbook"
LINK = '<Relationship Id="{0}" Type="http://example.org/{0}" Target="{0}.xml"/>'
STYLES = '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>'


class Day(int):
    """A date, as a workbook counts it."""


def cell(value: Any) -> str:
    if value is None:
        return "<c/>"
    if isinstance(value, bool):
        return f'<c t="b"><v>{value:d}</v></c>'
    if isinstance(value, str):
        return f'<c t="inlineStr"><is><t>{value}</t></is></c>'
    return f'<c s="{isinstance(value, Day):d}"><v>{value}</v></c>'


class Reading(ScratchCase):
    def setUp(self) -> None:
        super().setUp()
        self.write("none.jertl", "")

    def workbook(self, name: str, rows: Iterable[Iterable[Any]], after: str = "") -> None:
        data = "".join("<row>" + "".join(map(cell, row)) + "</row>" for row in rows)
        with zipfile.ZipFile(self.folder / name, "w", zipfile.ZIP_DEFLATED) as book:
            book.writestr("xl/workbook.xml", '<workbook><sheets><sheet name="Q1" id="worksheet"/></sheets></workbook>')
            links = LINK.format("worksheet") + LINK.format("styles")
            book.writestr("xl/_rels/workbook.xml.rels", f"<Relationships>{links}</Relationships>")
            book.writestr("xl/styles.xml", STYLES)
            book.writestr("xl/worksheet.xml", f"<worksheet><sheetData>{data}</sheetData>{after}</worksheet>")

    def read(self, *words: str, stdin: str = "") -> tuple[str, str]:
        """The facts as a bundle, and the warnings."""
        done = self.jertl("run", "none.jertl", *words, "--quiet", "--show", "*", "--format", "json", stdin=stdin)
        return json.dumps(json.loads(done.stdout)), done.stderr

    def test_a_workbook_and_gzipped_files_give_the_facts_of_the_csv(self) -> None:
        self.write("item.csv", "sku,price,sold,on\n007,5,TRUE,2024-03-09\n12,1.234,false,\n")
        self.workbook("item.xlsx", [[], [None, "sku", "price", None, "sold", "on"],
                                    [None, "007", 5, None, True, Day(45360)], [], [None, 12, 1.234, None, False]])
        expected = self.read("item.csv")
        self.write("item.json", json.dumps(json.loads(expected[0])["item"]))
        for name in ("item.csv", "item.xlsx", "item.json"):
            (self.folder / f"{name}.gz").write_bytes(gzip.compress((self.folder / name).read_bytes()))
        for words in (["item.xlsx"], ["item.xlsx", "--sheet", "q1", "--decimal", ","], ["item.csv.gz"],
                      ["item.xlsx.gz"], ["item.json.gz"]):
            with self.subTest(words):
                self.assertEqual(self.read(*words), expected)

    def test_workbooks_that_other_programs_saved_give_the_facts_of_their_csv(self) -> None:
        self.write("item.csv", """sku,name,price,count,listed,since,seen,note
            A-1,Zoë's <tea> & co,4.35,12,TRUE,2024-03-09,2024-03-09T14:30:00,"two\nlines"
            B-2,東京,1300.75,,FALSE,1999-12-31,2024-12-31T23:59:59,
            C-3,"a, ""b""\",5,-7,TRUE,2024-02-29,2025-01-01T00:00:01,x_x0041_y""")
        for name in ("libreoffice.xlsx", "xlsxwriter.xlsx"):
            with self.subTest(name):
                self.assertEqual(self.read(f"item={SEEDS / name}"), self.read("item.csv"))

    def test_a_workbook_is_warned_of_its_title_and_of_merged_cells(self) -> None:
        self.workbook("a.xlsx", [["Stock"], [], ["shop", "n"], ["north", 1], [None, 2]], '<mergeCell ref="A4:A5"/>')
        facts, said = self.read("a.xlsx")
        self.assertEqual(facts, '{"a": [{"shop": "north", "n": 1}, {"shop": null, "n": 2}]}')
        self.assertIn("a.xlsx:1: warning: the header is taken to be line 3", said)
        self.assertIn("a.xlsx:4: warning: the cells A4:A5 are merged", said)
        self.assertIn('it has "Q1"', self.jertl("run", "none.jertl", "a.xlsx", "--sheet", "Q2", status=2).stderr)

    def test_what_unpacks_past_the_memory_limit_is_refused(self) -> None:
        self.workbook("a.xlsx", [["a" * 1_000_000]] * 40)
        (self.folder / "a.csv.gz").write_bytes(gzip.compress(b"1,2\n" * 1_000_000) * 1000)
        for name in ("a.xlsx", "a.csv.gz"):
            self.assertIn("--max-memory", self.jertl("run", "none.jertl", name, "--max-memory", "16M", status=2).stderr)
        self.assertIn("zip bomb", self.jertl("run", "none.jertl", "a.xlsx", status=2).stderr)

    def test_a_column_takes_the_type_that_its_kind_holds(self) -> None:
        self.write("first.csv", "id,price,n,note\n007,4.5,1,\n")
        self.write("next.csv", "id,price,n,note\n12,5,2.0,3\n")
        self.write("lossy.csv", "id,price,n,note\n13,007,2.5,x\n")
        row = '{"id": "12", "price": 5.0, "n": 2, "note": 3}'
        self.assertIn(row, self.read("a=first.csv", "a=next.csv")[0])
        self.assertIn('{"id": 12, "price": 5, "n": 2.0, "note": 3}', self.read("b=first.csv", "a=next.csv")[0])
        self.assertIn('{"id": "13", "price": "007", "n": 2.5, "note": "x"}', self.read("a=first.csv", "a=lossy.csv")[0])

    def test_a_row_is_removed_from_a_large_store_whatever_stood_beside_it(self) -> None:
        self.write("all.csv", "sku,price\njam,4.5\n" + "".join(f"s{n},{n}\n" for n in range(3000)))
        self.write("gone.csv", "sku,price\ns5,5\n")
        self.jertl("run", "none.jertl", "item=all.csv", "--db", "db")
        self.jertl("remove", "--db", "db", "item=gone.csv")
        self.assertEqual(self.counts(), {"item": 3000})

    def test_rows_that_share_a_key_are_counted_but_an_update_is_not(self) -> None:
        self.write("none.jertl", 'kind a key "id"')
        self.write("a.csv", "id,n\n1,1\n2,2\n1,3\n2,4\n")
        self.write("update.csv", "id,n\n1,5\n2,6\n")
        _, said = self.read("a.csv", "a=update.csv")
        self.assertIn("a.csv:4: warning: this `a` has the key 1 of the one on line 2, and replaces it; 1 more", said)
        self.assertNotIn("update.csv", said)

    def test_at_takes_the_records_from_a_path(self) -> None:
        self.write("a.json", '{"data": [{"id": 1}, {"id": 2}], "none": []}')
        for path in (".data[]", ".data"):
            self.assertEqual(self.read("a.json", "--at", path), ('{"a": [{"id": 1}, {"id": 2}]}', ""))
        self.assertEqual(self.read("a=-", "--at", ".[]", stdin="[[1]] [2]"), ('{"a": [2, [1]]}', ""))
        self.assertEqual(self.read("a.json", "--at", ".none[]"), ("{}", ""))
        self.assertIn('nothing stands at ".date[]"', self.read("a.json", "--at", ".date[]")[1])
        self.assertIn("is not a path", self.jertl("run", "none.jertl", "a.json", "--at", "data", status=2).stderr)

    def test_big_integers_may_be_read_as_text_wherever_json_comes_in(self) -> None:
        big = -(10 ** 22)
        self.assertIn("--big-integers", self.jertl("match", "x", stdin=str(big), status=2).stderr)
        for words, stdin in [(["match", "x"], str(big)), (["run", "none.jertl", "n=-", "--show", "n"], f"[{big}, 1]"),
                             (["run", "none.jertl", "n=-", "--show", "n", "--at", ".[]"], f"[{big}]"),
                             (["stream", "none.jertl"], lines([{"add": [{"kind": "n", "value": big}]}]))]:
            self.assertIn(f'"{big}"', self.jertl(*words, "--big-integers", "text", stdin=stdin).stdout)
        self.jertl("match", "x", "--big-integers", "text", stdin="1e999", status=2)

    def test_the_given_facts_load_back_into_the_same_store(self) -> None:
        self.write("r.jertl", "rule r: a ~ x --> b := x  rule s: a ~ x --> c := x  rule t: a ~ 1 --> log :+ 1")
        self.write("f.jsonl", '{"kind":"a","key":"k","value":1}\n{"kind":"b","value":1}\n{"kind":"b","value":2}\n')
        self.jertl("run", "r.jertl", "f.jsonl", "--db", "db")
        given = self.jertl("facts", "--db", "db", "--given").stdout
        self.assertEqual(given, (self.folder / "f.jsonl").read_text() + '{"kind":"log","value":1}\n')
        self.jertl("run", "r.jertl", "-", "--db", "copy", stdin=given)
        self.assertEqual(self.facts("copy"), self.facts())
