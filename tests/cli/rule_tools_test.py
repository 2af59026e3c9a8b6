"""The commands that look at rules without running them: graph, compile and check --partition-by."""
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
PROJECT = """
cmake_minimum_required(VERSION 3.25)
project(user CXX)
add_executable(jertl::cli IMPORTED)
set_target_properties(jertl::cli PROPERTIES IMPORTED_LOCATION "${JERTL}")
include("${FUNCTIONS}")
add_library(user OBJECT)
jertl_add_rules(user shop.jertl)
"""


class RuleTools(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write(self, name: str, text: str) -> None:
        (self.folder / name).write_text(text, encoding="utf-8")

    def start(self, *command: str, stdin: str = "") -> "subprocess.CompletedProcess[str]":
        return subprocess.run(command, cwd=self.folder, input=stdin, capture_output=True, encoding="utf-8", check=False)

    @unittest.skipUnless(shutil.which("dot"), "Graphviz is not installed")
    def test_graphviz_draws_a_name_as_it_is(self) -> None:
        self.write('a "b" \\N &lt;.jertl', "node ~ x  not edge ~ x --> graph := x")
        graph = self.start("jertl", "graph", 'a "b" \\N &lt;.jertl').stdout
        drawn = self.start("dot", "-Tsvg", stdin=graph)
        self.assertEqual(drawn.stderr, "")
        self.assertIn(">a &quot;b&quot; \\N &amp;lt;</text>", drawn.stdout)

    def test_compile_writes_nothing_for_rules_with_an_error(self) -> None:
        self.write("shop.jertl", "rule r: a ~ x\n--> b := y")
        done = self.start("jertl", "compile", "shop.jertl", "-o", "out")
        self.assertEqual(done.returncode, 2)
        self.assertIn("shop.jertl:2:10: error", done.stderr)
        self.assertFalse((self.folder / "out").exists())

    def test_compile_says_what_it_cannot_write(self) -> None:
        self.write("shop.jertl", "")
        self.write('a"b.jertl', "")
        for arguments, words in [(["shop.jertl"], "--output"),
                                 (["shop.jertl", "-o", "shop.jertl/out"], "cannot write shop.jertl/out/"),
                                 (['a"b.jertl', "-o", "out"], "a header cannot be named after")]:
            done = self.start("jertl", "compile", *arguments)
            self.assertEqual(done.returncode, 2)
            self.assertIn(words, done.stderr)

    def test_a_mistake_in_an_import_fails_the_next_build_at_its_line(self) -> None:
        self.write("CMakeLists.txt", PROJECT)
        self.write("shop.jertl", 'import "base rules.jertl"')
        self.write("base rules.jertl", "transform same: x --> x")
        configured = self.start("cmake", "-B", "build", "-G", "Ninja", f"-DJERTL={shutil.which('jertl')}",
                                f"-DFUNCTIONS={CHECKOUT}/cmake/jertlRules.cmake")
        self.assertEqual(configured.returncode, 0, configured.stderr)
        build = ("ninja", "-C", "build", "user.jertl/shop.jertl.hpp")
        self.assertEqual(self.start(*build).returncode, 0)
        self.assertIn("no work to do", self.start(*build).stdout)

        self.write("base rules.jertl", "\ntransform same: x --> y")
        later = (self.folder / "build/user.jertl/shop.jertl.hpp").stat().st_mtime + 2
        os.utime(self.folder / "base rules.jertl", (later, later))
        failed = self.start(*build)
        self.assertNotEqual(failed.returncode, 0)
        self.assertIn("base rules.jertl:2:23: error: `y` is not bound", failed.stdout)

    def test_the_partition_check_says_what_it_assumed(self) -> None:
        self.write("r.jertl", 'rule r: order ~ {"user": u, "sku": s}  price ~ {"sku": s} --> known := u')
        done = self.start("jertl", "check", "r.jertl", "--partition-by", "user")
        self.assertEqual(done.returncode, 0)
        self.assertEqual(done.stderr.splitlines(), ['split by "user": order',
                                                    "taken to lack it, and so to be in every partition: price",
                                                    "r.jertl: no errors, 0 warnings"])

    def test_a_field_that_the_rules_never_mention_does_not_pass_in_silence(self) -> None:
        self.write("r.jertl", 'rule r: order ~ {"user": u} --> known := u')
        done = self.start("jertl", "check", "r.jertl", "--partition-by", "usr")
        self.assertIn("no join could be checked", done.stderr)
