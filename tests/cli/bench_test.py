"""The benchmarks still run, and get their answers right. At these sizes their times mean nothing."""
import shutil
from pathlib import Path

from scratch_case import ScratchCase

BENCH = Path(__file__).resolve().parents[2] / "bench"


class Benchmarks(ScratchCase):
    def rows(self, script: str, *words: str) -> list[str]:
        done = self.attempt([str(BENCH / script), "--jertl", str(shutil.which("jertl")), "--scale=0.002", *words])
        self.assertEqual(done.stderr, "")
        return [row.split()[0] for row in done.stdout.splitlines()[1:]]

    def test_each_workload_gives_its_counts_or_names_its_data(self) -> None:
        self.assertEqual(len(self.rows("run", "--engine=jertl", "--runs=1", "--data=none")), 21)

    def test_changes_end_as_a_fresh_run_does(self) -> None:
        self.assertEqual(self.rows("updates", "orders"), ["orders", "orders"])

    def test_each_scenario_gives_its_results(self) -> None:
        self.assertEqual(len(self.rows("growth")), 15)
