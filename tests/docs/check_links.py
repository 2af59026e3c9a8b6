#!/usr/bin/env python3
"""Checks that each link between pages leads to a file and a heading, and that the README lists each page."""
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CODE = re.compile(r"^ *```.*?^ *``` *$", re.MULTILINE | re.DOTALL)
LINK = re.compile(r"\]\((?!\w+:)([^)#\s]*)(?:#([^)\s]+))?\)")


def prose(page: Path) -> str:
    return CODE.sub("", page.read_text(encoding="utf-8"))


def anchors(page: Path) -> set[str]:
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page: Path) -> list[tuple[Path, str]]:
    return [((page.parent / path).resolve() if path else page, anchor)
            for path, anchor in LINK.findall(re.sub(r"`[^`\n]*`", "", prose(page)))]


def main() -> int:
    readme, manual = ROOT / "README.md", sorted(ROOT.glob("docs/*.md"))
    faults = [f"{page.relative_to(ROOT)}: no {target.name}#{anchor}"
              for page in (readme, *manual, *ROOT.glob("examples/**/*.md"), *ROOT.glob("bench/*.md"))
              for target, anchor in links(page) if not target.exists() or (anchor and anchor not in anchors(target))]
    listed = {target for target, _ in links(readme)}
    faults += [f"README.md does not list {page.name}" for page in manual if page not in listed]
    print(*faults or ["Every link leads somewhere"], sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
