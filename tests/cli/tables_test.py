"""Decision tables as people write them: inline, and in the sheets that spreadsheets save."""
import json
import zipfile
from typing import Any
from xml.sax.saxutils import escape

from scratch_case import ScratchCase, lines

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
PACKAGE = "http://schemas.openxmlformats.org/package/2006/relationships"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def relationships(*links: tuple[str, str]) -> str:
    items = "".join(f'<Relationship Id="r{n}" Type="{LINKS}/{sort}" Target="{to}"/>' for n,
                    (sort, to) in enumerate(links))
    return f'<Relationships xmlns="{PACKAGE}">{items}</Relationships>'


def worksheet(rows: list[Any], merged: list[str]) -> str:
    def cell(place: str, value: Any) -> str:
        if isinstance(value, str):
            return f'<c r="{place}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'
        return "" if value is None else f'<c r="{place}"><v>{value}</v></c>'
    data = "".join(f'<row r="{r}">' + "".join(cell(f"{chr(65 + c)}{r}", v) for c, v in enumerate(row)) + "</row>"
                   for r, row in enumerate(rows, 1))
    merges = "".join(f'<mergeCell ref="{cells}"/>' for cells in merged)
    return f'<worksheet xmlns="{MAIN}"><sheetData>{data}</sheetData><mergeCells>{merges}</mergeCells></worksheet>'


class TableCase(ScratchCase):
    def decide(self, *requests: Any) -> list[str]:
        done = self.jertl("transform", "--module", "r.jertl", "t", stdin=lines(requests))
        self.assertEqual(done.stderr, "")
        return done.stdout.split("\n")[:-1]

    def told(self, status: int, *words: str) -> None:
        message = self.jertl("check", "r.jertl", status=status).stderr
        for word in words:
            self.assertIn(word, message)

    def sheet(self, text: Any, head: Any = "first: a --> b", name: Any = "t.csv", encoding: Any = "utf-8") -> None:
        self.write("r.jertl", f'table t {head} from "{name}"')
        (self.folder / name).write_bytes(text.encode(encoding))


class InlineTest(TableCase):
    def test_cells_hold_bars_commas_and_slashes_where_they_are_enclosed(self) -> None:
        self.write("r.jertl", '''table t first: kind, from --> rule, test
            | "a|b", "c, d"        | <<from or "|" == kind>> | http://x.org/a | [1, kind] |  // a note | with a bar
            // a line of its own
            | New York, 5" disk    | -                       | a, b           | {"k": <<from>>}
            | Congo (DRC), it's so | ]0..2[                  | -              | "" |
            transform table: table --> table''')
        self.assertEqual(self.decide({"kind": "c, d", "from": 1}, {"kind": '5" disk'},
                                     {"kind": "Congo (DRC)", "from": 1}, None),
                         ['{"rule":"http://x.org/a","test":[1,"c, d"]}', '{"rule":"a, b","test":{"k":null}}',
                          '{"rule":"-","test":""}', "null"])

    def test_constants_and_tables_may_use_each_other(self) -> None:
        self.write("r.jertl", '''const TOP: <<base({"n": 1}).limit * 2>>
            table t: n --> size
                | < TOP  | small |
                | >= TOP | TOP   |
            table base: n --> limit
                | - | FIVE |
            const FIVE: 5''')
        self.assertEqual(self.decide({"n": 9.5}, {"n": 10}), ['{"size":"small"}', '{"size":10}'])

    def test_a_table_may_call_itself(self) -> None:
        self.write("r.jertl", 'table t: n --> f\n| 0 | 1 |\n| > 0 | <<n * t({"n": n - 1}).f>> |')
        self.assertEqual(self.decide({"n": 5}), ['{"f":120}'])

    def test_wide_integers_are_exact(self) -> None:
        self.write("r.jertl", "table t: n --> f\n| <= 9007199254740992 | 1 |\n| 9007199254740993 | 2 |")
        self.assertEqual(self.decide({"n": 2**53}, {"n": 2**53 + 1}, {"n": 2**53 + 2}), ['{"f":1}', '{"f":2}', "null"])

    def test_each_mistake_is_told_at_its_cell(self) -> None:
        for cell, words in [
            ("=< 3", "write `<=`"),
            ("!= 3", "not(value)"),
            ("1..5", "as an interval"),
            ("[1, 5]", "as an interval"),
            ("[5..1]", "is empty"),
            ("[2..2)", "is empty"),
            ("<= 2 kg", "is not a bound"),
            ("2 kg", "tests text"),
            (">= ADLT", "did you mean `ADULT`?"),
            ('[1.."b"]', "text at the other"),
            ("1,, 2", "is missing"),
            ("<<@ >>>", "expected"),
            ("<<m > 1>>", "`m` is not bound"),
            ("007", "leading zeros"),
            ("---", "a single `-`"),
        ]:
            with self.subTest(cell):
                self.write("r.jertl", f"const ADULT: 18\ntable t first: n --> f\n| 0 | 1 |\n| {cell} | 2 |")
                self.told(2, "r.jertl:4:", words)

    def test_mistakes_in_the_head_and_in_calls(self) -> None:
        for text, words in [
            ("table t frist: a --> b\n| 1 | 2 |", "no policy `frist`"),
            ("table t: a, a --> b", "given twice"),
            ("table t: a --> b\n| 1 |", "1 cells, but the table has 2"),
            ("table t: a --> b | 1 | 2 |", "line of its own"),
            ("table t: a --> b\n| 1 | 2 |\ntransform f: x --> <<t(x, x)>>", "takes one object"),
            ('table t: a --> b from "t.ods"', ".csv, .tsv or .xlsx"),
        ]:
            with self.subTest(text):
                self.write("r.jertl", text)
                self.told(2, words)

    def test_a_call_fails_rather_than_fall_through(self) -> None:
        self.write("r.jertl", "table t: a.b, c --> d\n| x | <<1 / c > 0>> | 1 |\n| x | 2 | 2 |")
        for request, words in [
            ({"a": {"b": 1}}, "`a.b` as text"),
            ({"a": 1}, "from an object"),
            ([], "from an object"),
            ({"a": {"b": "x"}, "c": 0}, "r.jertl:2:"),
            ({"a": {"b": "x"}, "c": 2}, "the other is r.jertl:2"),
        ]:
            failed = self.jertl("transform", "--module", "r.jertl", "t", stdin=json.dumps(request), status=3)
            self.assertIn(words, failed.stderr)

    def test_an_input_under_nearly_its_name_is_warned_of(self) -> None:
        self.write("r.jertl",
                   "table t first: country, age, min_score --> f\n| DE | - | - | 1 |\nrule r: a ~ x --> b := <<t(x)>>")
        for fact, is_warned in [
            ({"Country": "DE"}, True),
            ({"contry": "DE"}, True),
            ({"page": 1, "max_score": 2}, False),
        ]:
            message = self.jertl("run", "r.jertl", "a=-", stdin=json.dumps(fact)).stderr
            self.assertEqual("r.jertl:1:16: warning" in message, is_warned, message)
            self.assertEqual("warning" in message, is_warned, message)

    def test_holes_are_found_across_lists_and_not_between_days(self) -> None:
        self.write("r.jertl", "table t: a.land, kg --> f\n| DE, FR | <= 2 | 1 |\n| FR | > 3 | 2 |\n| DE | > 2 | 3 |")
        self.told(0, '{"a": {"land": "FR"}, "kg": 3}', "1 warning")
        self.write("r.jertl",
                   "table t: day --> f\n| <= 2025-01-31 | 1 |\n| [2025-02-01..2025-02-27] | 2 |\n| >= 2025-03-01 | 3 |")
        self.told(0, '{"day": "2025-02-28"}', "1 warning")
        self.write("r.jertl", "table t first: n --> f\n| < 1 | 1 |\n| > 2 | 2 |\n| - | |")
        self.told(0, "0 warnings")


class SheetTest(TableCase):
    def test_a_sheet_is_read_as_spreadsheets_save_it(self) -> None:
        for name, encoding, text in [
            ("t.csv", "cp1252", "Tarif für 2026\r\n\r\nGRÖßE;b\r\n<= 1.000,5;1\r\n;2,5\r\n;;\r\n"),
            ("t.csv", "utf-8-sig", 'sep=,\nb,note,Größe\n1.0,"two\nlines","<= 1,000.5"\n,only a note,\n2.5,,-\n'),
            ("T.TSV", "utf-16", "größe\tb\r<= 1000.5\t1\r\t2.5"),
        ]:
            with self.subTest(encoding):
                self.sheet(text, 'first: "Größe" --> b', name, encoding)
                self.assertEqual(self.decide({"Größe": 1000.5}, {"Größe": 1001}), ['{"b":1.0}', '{"b":2.5}'])

    def test_a_comma_is_decimal_or_parts_a_list(self) -> None:
        self.sheet("a;b\n1,5;x\n1, 5;y\n[0,1..0,2], 7,5;z\n")
        self.assertEqual(self.decide({"a": 1.5}, {"a": 5}, {"a": 0.2}), ['{"b":"x"}', '{"b":"y"}', '{"b":"z"}'])
        self.sheet('a,b\n"1,5",TRUE\n')
        self.assertEqual(self.decide({"a": 1.5}, {"a": 5}), ["null", '{"b":true}'])

    def test_a_column_of_codes_is_text(self) -> None:
        self.sheet("a,b\n[01000..01999],01\n10115,12\n")
        self.assertEqual(self.decide({"a": "01067"}, {"a": "10115"}), ['{"b":"01"}', '{"b":"12"}'])

    def test_what_could_be_misread_is_told(self) -> None:
        for text, status, words in [
            ('a,b\n">= 1,500",1\n', 2, ["t.csv:2:2", "ambiguous"]),
            ('a,b\n"1,500",1\n', 0, ["list of two"]),
            ('a,b\n1,"1,500"\n', 0, ["stays text"]),
            ("a;b\n1,5;1\n2.5;2\n", 2, ["t.csv:3:1", "decimal point"]),
            ("a;b\n1,5;1\n1,2,3;2\n", 2, ["t.csv:3:1", "space after"]),
            ("a,b\n1,2\n2,5%\n", 0, ["t.csv:3:3", "is text"]),
            ("a,b\n1,#REF!\n", 2, ["t.csv:2:3", "formula"]),
            ("a,b\nDE, AT,1\n", 2, ["3 cells", "quotes"]),
            ('a,b\n"1,2\n', 2, ["t.csv:2:1", "never closed"]),
            ("a,b,A\n1,2,3\n", 2, ["two columns"]),
            ('a,b\n1,"<<concat(""x"", c)>>"\n', 2, ["t.csv:2:20", "`c` is not bound"]),
            ("", 2, ["empty"]),
            ("a,b\n", 0, ["no rows"]),
            ("a,b\n1\n", 0, ["read as empty"]),
        ]:
            with self.subTest(text):
                self.sheet(text)
                self.told(status, *words)

    def test_what_is_missing_is_told_with_the_nearest_name(self) -> None:
        self.sheet("Weigth,b\n1,2\n", ": weight --> b", "rates.csv")
        self.told(2, "r.jertl:1:11", "did you mean `Weigth`?")
        self.write("r.jertl", 'table t: a --> b from "rate.csv"')
        self.told(2, "r.jertl:1:23", "did you mean `rates.csv`?")

    def test_a_store_keeps_a_workbook_whose_merged_cells_count_in_each_row(self) -> None:
        sheets = [worksheet([["Rates"], [], ["Land", "kg", "Fee", "Why\nso"],
                             ["DE,\nAT", "<= 2", 3.9, 'a "small"\none'],
                             [None, "> 2", 6], ["FR", None, 9, None, "a stray note"]], ["A1:D1", "A4:A5"]),
                  worksheet([["land", "kg", "fee", "why so"], [None, "2 kg", 1], [None, 3, 2]], [])]
        with zipfile.ZipFile(self.folder / "t.xlsx", "w") as book:
            book.writestr("_rels/.rels", relationships(("officeDocument", "xl/workbook.xml")))
            book.writestr("xl/_rels/workbook.xml.rels", relationships(("worksheet", "0.xml"), ("worksheet", "1.xml")))
            book.writestr("xl/workbook.xml", f'<workbook xmlns="{MAIN}" xmlns:r="{LINKS}"><sheets>'
                          '<sheet name="Now" r:id="r0"/><sheet name="Draft" r:id="r1"/></sheets></workbook>')
            for number, sheet in enumerate(sheets):
                book.writestr(f"xl/{number}.xml", sheet)
        head = 'table t: land, kg --> fee, "why so" from'
        self.write("r.jertl", f'{head} "t.xlsx#Draft"')
        self.told(2, "t.xlsx#Draft:2:", "2 kg")
        self.write("r.jertl", f'{head} "t.xlsx#Drafts"')
        self.told(2, "r.jertl:1:", "Draft")
        self.write("r.jertl", f'{head} "t.xlsx"  rule r: parcel ~ p --> price := <<t(p)>>')
        self.jertl("run", "r.jertl", "--db", "db")
        (self.folder / "t.xlsx").unlink()
        self.jertl("add", "--db", "db", "parcel=-",
                   stdin=lines({"land": land, "kg": kg} for land, kg in [("AT", 1), ("AT", 3), ("US", 3)]))
        self.assertEqual(self.values("price"),
                         [None, {"fee": 3.9, "why so": 'a "small"\none'}, {"fee": 6.0, "why so": None}])
        self.assertIn("t.xlsx:5", self.jertl("why", 'price ~ {"fee": 6.0}', "--db", "db").stdout)

    def test_a_changed_constant_reaches_a_stored_sheet(self) -> None:
        self.write("t.csv", "a,b\n< LIMIT,low\n-,high\n")
        for limit, answer in [
            (9, "low"),
            (2, "high"),
        ]:
            self.write("r.jertl", f'const LIMIT: {limit}  table t first: a --> b from "t.csv"'
                                  ' rule r: --> size := <<t({"a": 5}).b>>')
            self.jertl("run", "r.jertl", "--db", "db")
            self.assertEqual(self.values("size"), [answer])
