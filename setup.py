"""Has CMake build the extension module, with the library inside it. CMAKE_ARGS in the environment go to CMake."""
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent
BUILD = "build-wheel"  # beside ./build, so that ccache finds the objects of that


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        subprocess.run([ROOT / "scripts/build", f"--in={BUILD}", "--fresh", "-DJERTL_PYTHON=ON", "-DBUILD_TESTING=OFF",
                        "-DJERTL_BUILD_PROGRAMS=OFF", f"-DPython3_EXECUTABLE={sys.executable}",
                        *shlex.split(os.environ.get("CMAKE_ARGS", "")), "jertl_python"], check=True)
        module = Path(self.get_ext_fullpath(extension.name))
        module.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / BUILD / "python/jertl_engine" / module.name, module)
        shutil.copy(ROOT / BUILD / "NOTICES", module.parent)


setup(
    version=re.findall(r'JERTL_VERSION "(.*)"', (ROOT / "engine/include/jertl/version.hpp").read_text())[0],
    package_dir={"": "python"},
    packages=["jertl_engine"],
    package_data={"jertl_engine": ["py.typed", "*.pyi"]},
    ext_modules=[Extension("jertl_engine._native", sources=[])],
    cmdclass={"build_ext": BuildWithCMake},
    options={"build": {"build_base": f"{BUILD}/setuptools"}},
)
