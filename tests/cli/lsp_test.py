"""`jertl lsp`, through Neovim's client and through messages written by hand."""
import json
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

CHECKOUT = Path(__file__).resolve().parents[2]
START = [{"id": 0, "method": "initialize", "params": {}}]
END = [{"id": "end", "method": "shutdown"}, {"method": "exit"}]


def framed(message: object) -> bytes:
    body = message if isinstance(message, bytes) else json.dumps(message).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


def serve(stdin: bytes) -> "subprocess.CompletedProcess[bytes]":
    return subprocess.run(["jertl", "lsp"], input=stdin, capture_output=True, timeout=120, check=False)


def answers_to(*messages: object) -> list[Any]:
    """What the server says between its start and its end."""
    done = serve(b"".join(map(framed, [*START, *messages, *END])))
    assert done.returncode == 0, done.stderr
    return [json.loads(body) for body in re.split(rb"Content-Length: \d+\r\n\r\n", done.stdout)[2:-1]]


def opened(uri: str, text: str) -> dict[str, object]:
    return {"method": "textDocument/didOpen", "params": {"textDocument": {"uri": uri, "text": text}}}


class Server(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(suffix=" é%41"))).resolve()

    @unittest.skipUnless(shutil.which("nvim"), "Neovim is not installed")
    def test_neovim_gets_every_feature(self) -> None:
        (self.folder / "money.jertl").write_text("// With tax.\ntransform gross: n --> <<n * 1.2>>\n")
        (self.folder / "shop.jertl").write_text(
            'import "money.jertl"\nrule price:\n  order ~ {"net": net}\n--> due := ["é😀", <<gross(nett)>>]\n',
            encoding="utf-8")
        own_folders = {f"XDG_{name}_HOME": str(self.folder) for name in ("CACHE", "CONFIG", "DATA", "STATE")}
        done = subprocess.run(["nvim", "--headless", "-n", "-i", "NONE", "-u", CHECKOUT / "editors/jertl.lua",
                               "shop.jertl", "-S", Path(__file__).with_name("lsp_session.lua")],
                              cwd=self.folder, env=os.environ | own_folders, stdin=subprocess.DEVNULL,
                              capture_output=True, encoding="utf-8", timeout=120, check=False)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertEqual(json.loads(done.stdout), {
            "marked": "nett",
            "message": "`nett` is not bound\ndid you mean `net`?",
            "hover": "```jertl\n// With tax.\ntransform gross: n --> <<n * 1.2>>\n```\n",
            "completion": "net",
            "outline": "price",
            "definition": ["money.jertl", 2, 10]})

    def test_unsaved_changes_to_an_import_count_until_it_is_closed(self) -> None:
        base, root = self.folder / "base.jertl", self.folder / "root.jertl"
        base.write_text("")
        told = answers_to(opened(root.as_uri(), 'import "base.jertl" rule r: --> a := <<f(1)>>'),
                          opened(base.as_uri(), "transform f: x --> x"),
                          {"method": "textDocument/didClose", "params": {"textDocument": {"uri": base.as_uri()}}})
        counts = [len(each["params"]["diagnostics"]) for each in told if each["params"]["uri"] == root.as_uri()]
        self.assertEqual(counts, [1, 0, 1])

    def test_an_import_that_was_never_saved_counts_under_any_spelling_of_its_uri(self) -> None:
        (self.folder / "saved.jertl").write_text("transform g: x --> x")
        text = 'import "./new.jertl" import "saved.jertl" rule r: --> a := <<f(g(1))>>'
        for start in ("file:/", "file:///", "file://localhost/"):
            root, new = ((self.folder / name).as_uri().replace("file:///", start)
                         for name in ("root.jertl", "new.jertl"))
            where = {"textDocument": {"uri": root}, "position": {"line": 0, "character": text.index("f(")}}
            told = answers_to(opened(root, text), opened(new, "transform f: x --> x"),
                              {"id": 1, "method": "textDocument/definition", "params": where})
            self.assertEqual(told[-2]["params"], {"uri": root, "diagnostics": []})
            self.assertEqual(told[-1]["result"][0]["uri"], new)

    def test_a_message_that_makes_no_sense_gets_an_error_and_the_server_goes_on(self) -> None:
        told = answers_to(b"{", b"[]", {"method": "textDocument/didOpen"}, {"method": "$/unknown"},
                          {"id": 1, "method": "unknown"},
                          {"id": 2, "method": "textDocument/hover", "params": []},
                          {"id": 3, "method": "textDocument/documentSymbol", "params": {"textDocument": {"uri": "x"}}})
        self.assertEqual([(each["id"], each["error"]["code"]) for each in told],
                         [(None, -32700), (None, -32600), (1, -32601), (2, -32602), (3, -32602)])

    def test_any_text_gets_a_diagnostic(self) -> None:
        not_utf8 = json.dumps(opened("untitled:1", "matcher m: ?")).encode().replace(b"?", b"\xff")
        for message in (not_utf8, opened("untitled:1", "matcher m: " + "[" * 1_000_000), opened("untitled:1", "\0")):
            self.assertEqual(len(answers_to(message)[0]["params"]["diagnostics"]), 1)

    def test_the_exit_code_tells_how_the_talk_ended(self) -> None:
        self.assertEqual(serve(framed(START[0])).returncode, 1)
        self.assertEqual(serve(b"Content-Length: 999999999999\r\n\r\n{").returncode, 1)
        for garbage in (b"hello\n", b"Content-Length: many\r\n\r\n", b"x" * 100_000):
            done = serve(garbage)
            self.assertEqual(done.returncode, 2)
            self.assertIn(b"not the Language Server Protocol", done.stderr)


class Grammar(unittest.TestCase):
    def test_every_part_of_the_textmate_grammar_is_defined_and_used(self) -> None:
        text = (CHECKOUT / "editors/jertl.tmLanguage.json").read_text()
        self.assertEqual(set(re.findall(r'"include": "#(\w+)"', text)), set(json.loads(text)["repository"]))
