"""Files of facts going in and out of the command, and what a limit does to data and to one-shot operations."""
import csv
import io
import json
import os
import resource
import subprocess
import tempfile
import unittest
from pathlib import Path

SANITIZED = bool(os.environ.get("JERTL_SANITIZE"))
DOUBLED = "reduce([s, _] --> [s, s], range(0, 100), 1)"


def confine() -> None:
    """Like `ulimit -v 2000000`, which leaves no room for a sanitizer."""
    if not SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (2_048_000_000, 2_048_000_000))


class InAFolder(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.write("none.jertl", "")

    def write(self, name: str, text: str, encoding: str = "utf-8") -> None:
        (self.folder / name).write_bytes(text.encode(encoding))

    def shell(self, command: str) -> "subprocess.CompletedProcess[str]":
        return subprocess.run(["bash", "-c", command], cwd=self.folder, stdin=subprocess.DEVNULL, capture_output=True,
                              encoding="utf-8", preexec_fn=confine, timeout=300, check=False)

    def output(self, command: str) -> str:
        done = self.shell(command)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def fails(self, command: str, status: int, words: str) -> None:
        with self.subTest(command):
            done = self.shell(command)
            self.assertEqual((done.returncode, done.stdout), (status, ""), done.stderr)
            self.assertIn(words, done.stderr)


class Files(InAFolder):
    def facts(self, arguments: str) -> object:
        return json.loads(self.output(f"jertl run none.jertl {arguments} --show '*' --format json"))

    def test_every_form_of_a_file_gives_the_same_facts(self) -> None:
        self.write("guest.CSV", "name;age\r\nZoë;31\r\n", "cp1252")
        self.write("guest.tsv", "name\tage\rZoë\t31\r", "utf-16")
        self.write("liste d'été.JSON", '[{"name": "Zoë", "age": 31}]', "utf-8-sig")
        self.write("bundle.json", '{"guest": [{"name": "Zoë", "age": 31}]}', "utf-16")
        self.write("envelopes.ndjson", '{"kind": "guest", "value": {"name": "Zoë", "age": 31}}\r\n\r\n')
        for arguments in ["guest.CSV", "guest.tsv", '''guest="liste d'été.JSON"''', "bundle.json", "envelopes.ndjson",
                          "<(cat envelopes.ndjson)", "guest=- --separator tab < guest.tsv"]:
            with self.subTest(arguments):
                self.assertEqual(self.facts(arguments), {"guest": [{"name": "Zoë", "age": 31}]})

    def test_rules_may_be_saved_as_utf16(self) -> None:
        self.write("r.jertl", 'rule r:\r\n  --> word := "é"\r\n', "utf-16")
        self.assertEqual(self.output("jertl run r.jertl --format values"), '"é"\n')

    def test_a_file_that_cannot_be_read_is_named_with_the_cause(self) -> None:
        self.write("a.txt", "name,age\nAnn,31\n")
        self.write("b.json", '[{"id": 1},\n {"name": "x"}]')
        self.write("keyed.jertl", 'kind b key "id"')
        self.fails("jertl run none.jertl missing.csv", 2, "missing.csv: error: cannot read the file")
        self.fails("jertl run none.jertl .", 2, "directory")
        self.fails("jertl run none.jertl a.txt", 2, "a table needs .csv, .tsv or --separator")
        self.fails("echo 1 | jertl run none.jertl -", 2, "KIND=-")
        self.fails("jertl run keyed.jertl b.json", 2, "b.json:2")

    def test_a_header_that_is_nearly_a_key_of_the_rules_is_pointed_out(self) -> None:
        self.write("r.jertl", 'rule r: item ~ {"unit_price": p} --> price := p')
        self.write("item.csv", "Unit Price\n5\n")
        self.assertIn("Unit Price", self.shell("jertl run r.jertl item.csv").stderr)

    def test_envelopes_load_back_as_they_were(self) -> None:
        self.write("a.jsonl", '{"kind":"a","key":[1],"value":{"x":0.1}}\n{"kind":"b","value":"\\u0000é"}\n')
        self.assertEqual(self.output("jertl run none.jertl a.jsonl --show '*'"),
                         (self.folder / "a.jsonl").read_text("utf-8"))

    def test_text_stays_text_in_csv_and_in_a_table(self) -> None:
        texts = ["=1+1", "+1", "-1", "@x", "\tx", 'a,"b"\nc', "\x1b[2J"]
        self.write("t.json", json.dumps([{"n": -n, "=text": text} for n, text in enumerate(texts)]))
        rows = list(csv.DictReader(io.StringIO(self.output("jertl run none.jertl t.json --show t --format csv"))))
        self.assertEqual({-int(row["n"]): row["'=text"] for row in rows},
                         {n: "'" + text if n < 5 else text for n, text in enumerate(texts)})
        self.assertNotIn("\x1b", self.output("jertl run none.jertl t.json --show t --format table"))

    def test_a_closed_pipe_ends_quietly_and_a_failed_write_is_an_error(self) -> None:
        done = self.shell("yes 1 2>/dev/null | jertl match x | head -1")
        self.assertEqual((done.stdout, done.stderr), ('{"x":1}\n', ""))
        self.fails("echo 1 | jertl match x > /dev/full", 2, "cannot write the output")
        self.fails("echo 1 | jertl run none.jertl n=- --show n > /dev/full", 2, "cannot write the output")


class Limits(InAFolder):
    def test_deep_nesting_is_refused_in_data_and_in_patterns(self) -> None:
        self.write("open.json", "[" * 1_000_000)
        self.write("sum.txt", "<<" + "+".join(["1"] * 100_000) + ">>")
        for command in ["match x open.json", "run none.jertl open.json", "match -f open.json", "fill -f sum.txt"]:
            self.fails(f"jertl {command}", 2, "--max-depth")

    @unittest.skipIf(SANITIZED, "a sanitizer's frames are too large")
    def test_a_raised_depth_limit_does_not_overflow_the_stack(self) -> None:
        self.write("deep.json", "[" * 9_000 + "]" * 9_000)
        self.write("deeper.json", "[" * 100_000 + "]" * 100_000)
        self.write("m.jertl", "transform f: x --> <<f(x)>>")
        walked = self.output("jertl transform 'x --> <<walk(1 --> 2, x)>>' deep.json --max-depth 999999")
        self.assertEqual(len(walked), 18_001)
        self.fails("jertl match x deeper.json --max-depth 999999", 2, "the most that any --max-depth allows")
        self.fails("jertl fill '<<f(1)>>' --module m.jertl --max-depth 99999999", 3, "the stack")

    def test_the_depth_limit_applies_to_the_pattern_of_a_one_shot(self) -> None:
        self.fails("jertl match '[[[[[[x]]]]]]' --max-depth 3", 2, "--max-depth")

    def test_an_expression_that_explodes_is_stopped(self) -> None:
        for expression in ["range(0, 10 ^ 12)", "fixed(1, 10 ^ 12)", DOUBLED, f"to_string({DOUBLED})",
                           'reduce([s, _] --> s + s, range(0, 100), "a")',
                           "reduce([s, _] --> map(_ --> s, range(0, 1000)), range(0, 5), 1)",
                           "collect(a := <<range(0, 99999)>>  a ~ [*_, x, *_]  a ~ [*_, y, *_] --> [x, y])"]:
            self.fails(f"jertl fill '<<{expression}>>' --max-memory 32M", 3, "--max-memory")
        self.fails(f"echo 1 | jertl transform '_ --> <<{DOUBLED}>>' --max-memory 32M", 3, "--max-memory")
        self.write("r.jertl", f"rule r: --> big := <<{DOUBLED}>>")
        self.fails("jertl run r.jertl --max-memory 32M", 3, "--max-memory")

    def test_an_endless_line_is_refused(self) -> None:
        for start, more in [('"', "a"), ("[", "1,"), ("", "1")]:
            endless = f"(printf '{start}'; yes {more} | tr -d '\\n') 2>/dev/null"
            for command in ["match x", "run none.jertl n=-", "run none.jertl n=- --separator ,"]:
                self.fails(f"{endless} | jertl {command} --max-memory 16M", 2, "--max-memory")

    def test_a_timeout_stops_work_that_takes_no_memory(self) -> None:
        self.write("m.jertl", "transform f: n --> <<n == 0 or f(n - 1) == f(n - 1)>>")
        self.fails("jertl fill '<<f(100)>>' --module m.jertl --timeout 0.1", 3, "--timeout")
        self.fails("yes '' 2>/dev/null | jertl match x --timeout 0.1", 2, "--timeout")

    def test_wide_objects_many_shapes_and_many_splats_are_within_the_limits(self) -> None:
        self.write("wide.json", json.dumps({f"k{n}": n for n in range(100_000)}))
        self.write("shapes.jsonl", "".join(f'{{"k{n}": 1}}\n' for n in range(100_000)))
        self.write("long.json", json.dumps([1, 2] * 100_000))
        self.assertEqual(self.output("""jertl transform '{"k5": x, **r} --> <<len(r)>>' wide.json"""), "99999\n")
        self.assertEqual(self.output("jertl run none.jertl shapes.jsonl --show shapes | wc -l"), "100000\n")
        self.fails("jertl match '[*a, 1, *b, 2, *c, 3, *d]' long.json", 1, "")

    @unittest.skipIf(SANITIZED, "a sanitizer holds on to freed memory")
    def test_editing_a_document_takes_less_memory_than_its_size(self) -> None:
        document = """(echo '{"items": [0'; seq -f ',{"id": "item %.0f"}' 1000000; echo ']}')"""
        edit = """jertl transform --at '.items[]' --keep '{"id": s} --> [s]' --max-memory 8M"""
        self.assertEqual(self.output(f"{document} | {edit} | tail -c 19"), '["item 1000000"]]}\n')
