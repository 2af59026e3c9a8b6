#!/usr/bin/env python3
"""Times one decision from Python beside one from C++, on the tariff of tools/decide.

The two take turns, so that a busy machine slows them alike.
Each time includes making the request and checking the answer.
"""
import argparse
import statistics
import subprocess
import sys
import time
from pathlib import Path

PARSER = argparse.ArgumentParser(description=__doc__)
PARSER.add_argument("build", nargs="?", type=Path, default=Path("build"), help="the build folder")
BUILD = PARSER.parse_args().build
sys.path.insert(0, str(BUILD / "python"))
import jertl_engine as jertl  # noqa: E402

TYPES, KILOGRAMS, STRIDE = 10, 20, 7
TURNS, ROUNDS, DECISIONS = 3, 15, 20_000


def tariff(count: int) -> jertl.Rules:
    return jertl.Rules.parse("kind parcel\n" + "".join(
        f'rule r{rule}: parcel ~ {{"id": id, "zone": "z{rule // TYPES}", "type": "t{rule % TYPES}", '
        f'"kg": kg<<kg > 10>>}} --> fee := {{"parcel": id, "cents": <<kg * {rule + 1}>>}}\n' for rule in range(count)))


def from_python(count: int) -> float:
    """Microseconds for a decision, in the median round."""
    names = [(f"z{rule // TYPES}", f"t{rule % TYPES}") for rule in range(count)]
    rounds = []
    with jertl.Session(tariff(count)) as session:
        session.run()
        session.checkpoint()
        for first in range(0, ROUNDS * DECISIONS, DECISIONS):
            start = time.perf_counter()
            for asked in range(first, first + DECISIONS):
                rule = asked * STRIDE % count
                zone, kind = names[rule]
                session.reset()
                session.add("parcel", {"id": asked, "zone": zone, "type": kind, "kg": KILOGRAMS})
                session.run()
                if session.facts("fee")[0]["cents"] != KILOGRAMS * (rule + 1):
                    sys.exit(f"r{rule} gave a wrong fee")
            rounds.append((time.perf_counter() - start) / DECISIONS * 1e6)
    return statistics.median(rounds)


def from_cpp(count: int) -> float:
    return float(subprocess.check_output([BUILD / "bin/decide", str(count)]).split()[2])


def main() -> None:
    for count in (10, 1000, 10_000):
        turns = [(from_python(count), from_cpp(count)) for _ in range(TURNS)]
        turns.sort(key=lambda turn: turn[0] / turn[1])
        python, cpp = turns[TURNS // 2]
        ratios = [turn[0] / turn[1] for turn in turns]
        print(f"{count} rules  Python {python:.2f} us  C++ {cpp:.2f} us  "
              f"ratio {python / cpp:.2f} (from {ratios[0]:.2f} to {ratios[-1]:.2f})")


if __name__ == "__main__":
    main()
