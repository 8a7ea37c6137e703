"""`pip install` into fresh environments outside the checkout."""

import os
import subprocess
import sys
import venv
import zipfile
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).resolve().parents[3]

TRIAL = """
import nclce, sys
assert nclce.__file__.startswith(sys.prefix), nclce.__file__
print(nclce.runs([7, 8, 9, 7, 8, 9, 7]).tolist(), nclce.Watcher(max_period=4).extend("abab"))
"""


@pytest.fixture
def wheel():
    if "NCLCE_WHEEL" not in os.environ:
        pytest.fail("run `bindings/python/check test`, which builds the wheel")
    return os.environ["NCLCE_WHEEL"]


def install_and_try(requirement, directory, environment):
    venv.create(directory / "venv", symlinks=True)
    python = directory / "venv" / "bin" / "python"
    pip = [sys.executable, "-m", "pip", "--python", python]
    subprocess.run(
        [*pip, "install", "--no-compile", requirement], cwd=directory, env=environment, check=True
    )
    output = subprocess.check_output([python, "-I", "-c", TRIAL], cwd=directory, env={}, text=True)
    assert output == "[(0, 7, 3)] Run(start=0, length=4, period=2)\n"


def test_the_wheel_installs_without_rust(wheel, tmp_path):
    install_and_try(wheel, tmp_path, os.environ | {"PATH": str(tmp_path / "nothing")})


def test_the_wheel_is_typed_licensed_and_marked_for_its_platform(wheel):
    with zipfile.ZipFile(wheel) as archive:
        names = {Path(name).name for name in archive.namelist()}
    assert {"py.typed", "libnclce.so", "LICENSE-MIT", "LICENSE-APACHE"} <= names
    assert not wheel.endswith("-any.whl")


def test_installing_from_git(tmp_path):
    # A repository of the files as they are now, committed or not.
    repository = tmp_path / "nclce.git"
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    git = ["git", *identity, f"--git-dir={repository}", f"--work-tree={REPOSITORY}"]
    environment = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    subprocess.run(["git", "init", "--bare", repository], env=environment, check=True)
    for command in ["add", "--all"], ["commit", "--no-gpg-sign", "--no-verify", "--message=Test"]:
        subprocess.run([*git, *command], cwd=REPOSITORY, env=environment, check=True)

    # A cold build, since a shared target directory could hide a file missing from the clone.
    # Only the optimizer is left out, to save time.
    environment |= {
        "CARGO_TARGET_DIR": str(tmp_path / "target"),
        "CARGO_PROFILE_RELEASE_OPT_LEVEL": "0",
        "CARGO_PROFILE_RELEASE_LTO": "off",
    }
    url = f"git+{repository.as_uri()}#subdirectory=bindings/python"
    install_and_try(url, tmp_path, environment)
