"""The runner of the manual's examples notices what is wrong with a page."""
import sys
from pathlib import Path

from scratch_case import ScratchCase

RUNNER = Path(__file__).resolve().parents[1] / "docs/run_page.py"


class RunPage(ScratchCase):
    def passes(self, examples: str) -> bool:
        self.write("page.md", f"```console\n{examples}\n```\n")
        return self.attempt([sys.executable, str(RUNNER), "page.md"]).returncode == 0

    def test_the_output_must_be_as_shown(self) -> None:
        self.assertTrue(self.passes("$ echo a\na"))
        self.assertFalse(self.passes("$ echo a\nb"))

    def test_a_command_that_fails_fails_the_page(self) -> None:
        self.assertFalse(self.passes("$ false"))
        self.assertFalse(self.passes("$ false | cat"))
        self.assertTrue(self.passes("$ yes | head -1\ny"))

    def test_a_failure_may_be_shown(self) -> None:
        self.assertTrue(self.passes("$ false\n$ echo $?\n1"))
        self.assertFalse(self.passes("$ false\n$ echo $?\n2"))
        self.assertTrue(self.passes("$ echo error: no; false\nerror: no"))
        self.assertFalse(self.passes("$ no-such-command\n$ echo $?\n127"))
