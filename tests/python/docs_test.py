"""The examples of the manual and of the docstrings, and the example program."""
import contextlib
import doctest
import io
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import jertl_engine as jertl

CHECKOUT = Path(__file__).resolve().parents[2]


class Documents(unittest.TestCase):
    def setUp(self):
        self.enterContext(contextlib.chdir(self.enterContext(tempfile.TemporaryDirectory())))

    def test_the_manual_and_the_docstring_run_as_written(self):
        page = (CHECKOUT / "docs/python.md").read_text(encoding="utf-8")
        for text in ("\n".join(re.findall(r"```pycon\n(.*?)```", page, re.DOTALL)), jertl.__doc__):
            result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "python.md", None, 0))
            self.assertEqual((result.failed, result.attempted > 0), (0, True))

    def test_the_readme_runs_as_written(self):
        blocks = dict(re.findall(r"```(.+)\n((?s:.*?))```\n", (CHECKOUT / "README.md").read_text(encoding="utf-8")))
        Path("shop.jertl").write_text(blocks["jertl file=shop.jertl"], encoding="utf-8")
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            exec(blocks["python"], {})
        self.assertEqual(printed.getvalue(), "[{'order': 1, 'amount': 12.05}]\n")

    def test_the_example_prints_what_its_page_shows(self):
        folder = CHECKOUT / "examples/python-shop"
        printed = subprocess.check_output([sys.executable, folder / "shop.py", "shop.db"], encoding="utf-8")
        self.assertIn(f"```text\n{printed}```", (folder / "README.md").read_text(encoding="utf-8"))

    def test_a_session_has_each_method_of_the_library(self):
        header = (CHECKOUT / "engine/include/jertl/session.hpp").read_text(encoding="utf-8")
        methods = re.findall(r"^  \w[^(\n]* ([a-z_]+)\(", header.split(" private:")[0], re.MULTILINE)
        self.assertIn("why_not", methods)
        self.assertEqual([name for name in methods
                          if not hasattr(jertl.Session, name)], [])
