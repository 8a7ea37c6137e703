"""Puts the shared library into the package, with cffi declarations made from its C header."""

import json
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

import cffi
from hatchling.builders.hooks.plugin.interface import BuildHookInterface

REPOSITORY = Path(__file__).resolve().parents[2]
PACKAGE = Path(__file__).resolve().parent / "src" / "nclce"


def build_library() -> Path:
    if shutil.which("cargo") is None:
        raise RuntimeError("building nclce needs Rust's cargo on PATH; a wheel does not")
    # The same command as the C build, so that either finds the other's work done.
    command = "cargo rustc --release --lib --crate-type cdylib,staticlib --features c-library"
    messages = subprocess.check_output(
        [*command.split(), "--locked", "--message-format=json-render-diagnostics"], cwd=REPOSITORY
    )
    files = [
        name for line in messages.splitlines() for name in json.loads(line).get("filenames", [])
    ]
    return next(Path(name) for name in reversed(files) if name.endswith((".so", ".dylib", ".dll")))


def declarations() -> str:
    """The header as cffi reads it: no preprocessor, except for integer constants."""
    header = (REPOSITORY / "include" / "nclce.h").read_text(encoding="utf-8")
    header = re.sub(r"/\*.*?\*/|\\\n", "", header, flags=re.DOTALL)
    header = re.sub(r"#ifdef __cplusplus.*?#endif", "", header, flags=re.DOTALL)
    return re.sub(r"^#(?!define \w+ \d+\s*$).*", "", header, flags=re.MULTILINE)


class LibraryHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if self.target_name != "wheel":
            raise RuntimeError("nclce builds from its repository and has no sdist: build a wheel")

        # A new file, because a running process may have the old one mapped.
        library = PACKAGE / "libnclce.so"
        library.unlink(missing_ok=True)
        shutil.copy(build_library(), library)

        ffi = cffi.FFI()
        ffi.cdef(declarations())
        ffi.set_source("nclce._header", None)
        ffi.emit_python_code(str(PACKAGE / "_header.py"))

        build_data["artifacts"] += ["src/nclce/libnclce.so", "src/nclce/_header.py"]
        for licence in REPOSITORY.glob("LICENSE-*"):
            build_data["extra_metadata"][str(licence)] = licence.name
        # The library does not link to Python, so one wheel serves every version of it.
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
