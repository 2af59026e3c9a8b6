"""What a workload is, and how it is laid out in a folder for each engine."""
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

PROGRAMS = Path(__file__).resolve().parents[1] / "programs"


@dataclass(frozen=True)
class Inputs:
    scale: float  # times the usual size
    data: Path  # the folder of the public files

    def size(self, usual: int) -> int:
        return max(2, round(usual * self.scale))


@dataclass
class Workload:
    programs: dict[str, str]  # by extension: jertl, transform, dl, clp or jq
    facts: dict[str, Sequence[Any]]
    counts: dict[str, int]  # worked out without jertl
    rows: dict[str, Sequence[Any]] = field(default_factory=dict)  # for the peers, where the facts are not flat
    is_known: bool = True  # False where the counts are for other input, so that the engines can only be compared

    def flat(self) -> dict[str, list[list[Any]]]:
        return {name: [cells_of(row) for row in rows] for name, rows in (self.rows or self.facts).items()}

    def write(self, folder: Path) -> list[str]:
        """Writes the programs and jertl's facts, and gives the names of the files of facts."""
        for extension, text in self.programs.items():
            (folder / f"rules.{extension}").write_text(text, encoding="utf-8")
        for kind, facts in self.facts.items():
            write_lines(folder / f"{kind}.jsonl", (json.dumps(fact, separators=(",", ":")) for fact in facts))
        return [f"{kind}.jsonl" for kind in self.facts]


def cells_of(fact: Any) -> list[Any]:
    return list(fact.values()) if isinstance(fact, dict) else list(fact) if isinstance(fact, (list, tuple)) else [fact]


def records(fields: str, rows: Iterable[Sequence[Any]]) -> list[dict[str, Any]]:
    names = fields.split()
    return [dict(zip(names, row)) for row in rows]


def programs(name: str) -> dict[str, str]:
    return {file.suffix[1:]: file.read_text(encoding="utf-8") for file in PROGRAMS.glob(f"{name}.*")}


def write_lines(file: Path, lines: Iterable[str]) -> None:
    with file.open("w", encoding="utf-8") as out:
        out.writelines(line + "\n" for line in lines)
