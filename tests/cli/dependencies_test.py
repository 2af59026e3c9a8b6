"""CMake refuses a library that cannot work, and says what to install."""
import os
from pathlib import Path

from scratch_case import ScratchCase

CHECKOUT = Path(__file__).resolve().parents[2]


class Refusals(ScratchCase):
    def refusal(self, *options: str) -> str:
        done = self.attempt(["cmake", "-S", str(CHECKOUT), "-B", "build", "-G", "Ninja", *options])
        self.assertNotEqual(done.returncode, 0)
        return " ".join(done.stderr.split())

    def test_an_lmdb_with_another_file_format_is_refused(self) -> None:
        for version in ("1.0.0", "0.9.90"):
            parts = zip(("MAJOR", "MINOR", "PATCH"), version.split("."))
            self.write("lmdb.h", "".join(f"#define MDB_VERSION_{part}\t{number}\n" for part, number in parts))
            self.assertRegex(self.refusal(f"-DJERTL_lmdb_HEADERS={self.folder}"),
                             f"LMDB {version}, .* need LMDB 0.9.* install liblmdb-dev.* environment.yml")

    def test_an_antlr_tool_that_does_not_fit_its_runtime_is_refused(self) -> None:
        self.write("antlr4", "#!/bin/sh\necho 'ANTLR Parser Generator  Version 4.10.1'\n")
        os.chmod(self.folder / "antlr4", 0o755)
        self.assertIn("is ANTLR 4.10, and does not fit the runtime",
                      self.refusal(f"-DJERTL_ANTLR={self.folder}/antlr4"))

    def test_a_missing_library_is_named_with_its_package(self) -> None:
        self.assertIn("install libfmt-dev", self.refusal("-DCMAKE_DISABLE_FIND_PACKAGE_fmt=ON"))
