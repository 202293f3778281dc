"""The build backend (PEP 517) behind `pip install`: it runs CMake, and zips what that installs.

scikit-build-core would do the same, but pip must download it, and Debian 12 lacks it. This needs
only the standard library, so it works offline. $CMAKE_ARGS gives CMake further arguments.
"""
import base64
import hashlib
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

# Each hook runs in the top folder of the source.
PROJECT = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["project"]
VERSION = re.findall(r"project\(ltlrace VERSION (\S+)",
                     Path("CMakeLists.txt").read_text(encoding="utf-8"))[0]
NAME = f"{PROJECT['name']}-{VERSION}"
PYTHON = f"cp{sys.version_info.major}{sys.version_info.minor}"
TAG = f"{PYTHON}-{PYTHON}{sys.abiflags}-{re.sub('[-.]', '_', sysconfig.get_platform())}"


def metadata() -> str:
    lines = ["Metadata-Version: 2.1", f"Name: {PROJECT['name']}", f"Version: {VERSION}",
             f"Summary: {PROJECT['description']}", f"License: {PROJECT['license']['text']}",
             f"Requires-Python: {PROJECT['requires-python']}",
             "Description-Content-Type: text/markdown"]
    for extra, needs in PROJECT["optional-dependencies"].items():
        lines.append(f"Provides-Extra: {extra}")
        lines += [f'Requires-Dist: {need}; extra == "{extra}"' for need in needs]
    return "\n".join([*lines, "", Path(PROJECT["readme"]).read_text(encoding="utf-8")])


def run(*command: str | Path) -> None:
    # With relative paths, ccache finds what scripts/build has compiled in any checkout.
    if subprocess.run(command, env={**os.environ, "CCACHE_BASEDIR": os.getcwd()}).returncode != 0:
        sys.exit(f"ltlrace: this failed: {shlex.join(map(str, command))}")


def install_into(tree: Path) -> None:
    if not shutil.which("cmake"):
        sys.exit("ltlrace is compiled with CMake, which is missing. "
                 "In its checkout, run: scripts/setup python")
    options = ["-DLTLRACE_TESTS=OFF", "-DLTLRACE_PYTHON=ON", "-DLTLRACE_WHEEL=ON",
               f"-DLTLRACE_INTERPRETER={sys.executable}"]
    if shutil.which("ninja"):
        options.append("-GNinja")
    if shutil.which("ccache"):
        options.append("-DCMAKE_CXX_COMPILER_LAUNCHER=ccache")
    options += shlex.split(os.environ.get("CMAKE_ARGS", ""))
    cores = (os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL")
             or subprocess.check_output(["bash", "scripts/cores"], text=True).strip())
    # Where build/ would be, so that the relative paths are the same.
    beside = os.getcwd() if os.access(".", os.W_OK) else None
    with tempfile.TemporaryDirectory(prefix="build-wheel-", dir=beside) as build:
        run("cmake", "-S", ".", "-B", build, "--log-level=WARNING", *options)
        run("cmake", "--build", build, "--parallel", cores, "--target", "ltlrace_python")
        run("cmake", "--install", build, "--component", "wheel", "--prefix", tree)


def prepare_metadata_for_build_wheel(metadata_directory: str,
                                     config_settings: object = None) -> str:
    info = Path(metadata_directory, f"{NAME}.dist-info")
    info.mkdir(exist_ok=True)
    (info / "METADATA").write_text(metadata(), encoding="utf-8")
    (info / "WHEEL").write_text("Wheel-Version: 1.0\nGenerator: ltlrace_wheel\n"
                                f"Root-Is-Purelib: false\nTag: {TAG}\n", encoding="utf-8")
    shutil.copy("LICENSE", info)
    return info.name


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: str | None = None) -> str:
    wheel = Path(wheel_directory, f"{NAME}-{TAG}.whl")
    with tempfile.TemporaryDirectory() as folder:
        tree = Path(folder)
        install_into(tree)
        # The command is the program itself, so that it does not wait for Python to start.
        scripts = tree / f"{NAME}.data" / "scripts"
        scripts.mkdir(parents=True)
        shutil.copy(tree / "ltlrace" / "ltlrace", scripts)
        record = f"{prepare_metadata_for_build_wheel(folder)}/RECORD"
        lines = [f"{record},,\n"]
        with zipfile.ZipFile(wheel, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
            for path in sorted(filter(Path.is_file, tree.rglob("*"))):
                name, content = path.relative_to(tree), path.read_bytes()
                digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=")
                lines.append(f"{name},sha256={digest.decode()},{len(content)}\n")
                archive.write(path, name)
            archive.writestr(record, "".join(lines))
    return wheel.name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """The files that git tracks."""
    sdist = Path(sdist_directory, f"{NAME}.tar.gz")
    files = subprocess.check_output(["git", "ls-files", "-z"], text=True).split("\0")
    with tarfile.open(sdist, "w:gz") as archive, tempfile.TemporaryDirectory() as folder:
        for file in filter(os.path.lexists, files):
            archive.add(file, f"{NAME}/{file}")
        info = prepare_metadata_for_build_wheel(folder)
        archive.add(Path(folder, info, "METADATA"), f"{NAME}/PKG-INFO")
    return sdist.name
