"""What the server of `jertl workbench` allows, runs and writes."""
import json
from typing import Any

from http_case import SHOP, Client, HttpCase


class Workbench(HttpCase):
    def enter(self, *words: str) -> tuple[Client, dict[str, Any]]:
        """Also gives the open files by their names."""
        server, address = self.workbench(*words)
        key = server.ask("/api/enter", {}, Authorization="Bearer " + address.split("=")[1]).json["key"]
        server.headers["Authorization"] = f"Bearer {key}"
        return server, {file["name"]: file for file in server.get("/api/files", {})["files"]}

    def on_disk(self) -> dict[str, bytes]:
        return {path.name: path.read_bytes() for path in self.folder.iterdir() if path.is_file()}

    def test_the_token_works_once_and_only_for_entering(self) -> None:
        server, address = self.workbench("shop.jertl")
        token = "Bearer " + address.split("=")[1]
        self.assertIn("default-src 'self'", server.ask("/").headers["Content-Security-Policy"])
        self.assertEqual(server.ask("/api/files", {}).status, 401)
        self.assertEqual(server.ask("/api/files", {}, Authorization=token).status, 401)
        self.assertEqual(server.ask("/api/enter", {}, Authorization="Bearer 0").status, 401)
        self.assertEqual(server.ask("/api/enter", {}, Authorization=token, Origin="http://a.example").status, 403)
        key = "Bearer " + server.ask("/api/enter", {}, Authorization=token).json["key"]
        self.assert_refused(server.ask("/api/enter", {}, Authorization=token), 401, "has been used")
        self.assertEqual(server.ask("/api/files", {}, Authorization=key).status, 200)
        self.assertEqual(server.ask("/api/files", {}, Authorization=key, Host="a.example").status, 403)
        self.assertIn("cannot open none.csv", self.jertl("workbench", "shop.jertl", "none.csv", status=2).stderr)

    def test_drafts_of_imports_and_tables_run_and_nothing_is_written(self) -> None:
        self.write("main.jertl", 'import "shop.jertl"\n')
        self.write("march.csv", "id,customer,total\n7,ada,50\n")
        before = self.on_disk()
        server, files = self.enter("main.jertl", "shop.json", "order=march.csv")
        self.assertEqual(list(files), ["main.jertl", "shop.jertl", "shop.json", "march.csv"])
        server.get("/api/run", {"drafts": {}})
        drafts = {"shop.jertl": SHOP.replace("0.1", "0.5"), "march.csv": "id,customer,total\n7,ada,500\n"}
        marked = [('{"order":1,"amount":12.05}', "went"), ('{"order":1,"amount":60.25}', "appeared"),
                  ('{"order":7,"amount":250.0}', "appeared")]
        for _ in range(2):
            server.get("/api/run", {"drafts": drafts})
            rows = server.get("/api/facts", {"kind": "discount", "text": ""})["rows"]
            self.assertEqual([(row["fact"], row["mark"]) for row in rows], marked)
        failed = server.get("/api/run", {"drafts": {"shop.json": "{\n  oops"}})
        self.assertEqual(failed["diagnostics"][0]["location"], {"file": "shop.json", "line": 2, "column": 3})
        self.assertEqual(self.on_disk(), before)

    def test_a_draft_imports_nothing_from_beyond_the_folder_of_the_rules(self) -> None:
        (self.folder / "rules").mkdir()
        self.write("rules/main.jertl", "rule broken:\n")
        server, _ = self.enter("rules/main.jertl")
        checked = server.get("/api/check", {"drafts": {"rules/main.jertl": 'import "../shop.jertl"'}})
        self.assertIn("outside", checked["diagnostics"][0]["message"])

    def test_save_writes_all_or_none_and_only_open_files_that_are_unchanged(self) -> None:
        self.write("other.json", "{}")
        server, files = self.enter("shop.jertl", "shop.json")
        stamps = {name: file["stamp"] for name, file in files.items()}
        self.write("shop.json", "{}")
        before = self.on_disk()
        for name, status, words in ("shop.json", 409, "changed on disk"), ("other.json", 403, "not one of"):
            refused = server.ask("/api/save", {"drafts": {"shop.jertl": "", name: ""}, "stamps": stamps})
            self.assert_refused(refused, status, words)
            self.assertEqual(self.on_disk(), before)
        for text in "// one\n", "// two\n":
            stamps = server.get("/api/save", {"drafts": {"shop.jertl": text}, "stamps": stamps})["stamps"]
            self.assertEqual(self.on_disk(), before | {"shop.jertl": text.encode()})

    def test_save_keeps_links_permissions_line_ends_and_other_encodings(self) -> None:
        real = self.folder / "real.csv"
        real.write_bytes(b"\xef\xbb\xbfid\r\n1\r\n")
        real.chmod(0o640)
        (self.folder / "link.csv").symlink_to("real.csv")
        (self.folder / "old.csv").write_bytes(b"name\nZo\xeb\n")
        server, files = self.enter("shop.jertl", "link.csv", "old.csv")
        stamps = {name: file["stamp"] for name, file in files.items()}
        self.assertEqual(files["link.csv"]["text"], "id\n1\n")
        server.get("/api/save", {"drafts": {"link.csv": "id\n2\n"}, "stamps": stamps})
        self.assertEqual((real.read_bytes(), real.stat().st_mode & 0o777), (b"\xef\xbb\xbfid\r\n2\r\n", 0o640))
        self.assert_refused(server.ask("/api/save", {"drafts": {"old.csv": ""}, "stamps": stamps}), 403, "not UTF-8")
        server.get("/api/run", {"drafts": {}})
        self.assertEqual(server.get("/api/facts", {"kind": "old", "text": ""})["rows"][0]["fact"], '{"name":"Zoë"}')

    def test_a_later_edit_stops_an_endless_run(self) -> None:
        server, _ = self.enter("shop.jertl", "--timeout", "600", "--max-steps", "1000000000")
        link = server.connect()
        self.addCleanup(link.close)
        for start in "rule start: --> n := 1", "test start: n :+ 1 --> n ~ 0":
            endless = {"shop.jertl": f"rule count_up: n ~ x --> n := <<x + 1>>\n{start}"}
            link.request("POST", "/api/run", json.dumps({"drafts": endless}), server.headers)
            for _ in range(10):
                self.assertTrue(server.get("/api/check", {"drafts": endless})["compiles"])
            self.assertEqual(server.get("/api/run", {"drafts": {}})["kinds"][0]["name"], "discount")
            self.assertRegex(link.getresponse().read(), b"a later edit|cancelled")

    def test_a_large_proof_is_cut_short_and_can_be_taken_up_there(self) -> None:
        self.write("chain.jertl", "rule start: --> n := 0\nrule next: n ~ x<<x < 5100>> --> n := <<x + 1>>\n")
        server, _ = self.enter("chain.jertl")
        server.get("/api/run", {"drafts": {}})
        last = server.get("/api/why", {"kind": "n", "fact": "5100"})["nodes"][-1]
        self.assertTrue(last["cut"])
        self.assertEqual(server.get("/api/why", {"kind": "n", "fact": last["text"]})["nodes"][-1]["text"], "0")
