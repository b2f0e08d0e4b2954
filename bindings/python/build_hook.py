"""Puts the library, the command and the extension module into a wheel. docs/python.md lists the settings."""

import json
import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The oldest Python whose stable ABI the module keeps to; native/native.h names it too.
ABI = "cp311-abi3"
# For each system: the library as cargo names it, the name under which programs look for it, the command, the module.
FILES = {
    "linux": ("libeliminant.so", "libeliminant.so.0", "eliminant", "_native.abi3.so"),
    "macosx": ("libeliminant.dylib", "libeliminant.0.dylib", "eliminant", "_native.abi3.so"),
    "win": ("eliminant.dll", "eliminant.dll", "eliminant.exe", "_native.pyd"),
}
# The texts that must go with binaries that have GMP and MPFR inside, under their names in GMP's source.
LICENSES = {"LGPL-3": "COPYING.LESSERv3", "GPL-3": "COPYINGv3"}


def platform_tag() -> str:
    own = sysconfig.get_platform()
    if sys.platform == "darwin":
        # A universal Python still gets a library for this processor alone.
        own = f"macosx-11.0-{os.uname().machine}"
    return os.environ.get("ELIMINANT_WHEEL_PLATFORM") or own.replace("-", "_").replace(".", "_")


def cargo() -> str:
    found = shutil.which("cargo") or shutil.which("cargo", path=Path.home() / ".cargo/bin")
    if missing := [
        name for name, path in [("cargo", found), *((one, shutil.which(one)) for one in ("m4", "make"))] if not path
    ]:
        raise SystemExit(
            f"Building Eliminant from source needs Rust's cargo, m4 and make; install {' and '.join(missing)}."
        )
    return str(found)


def binaries(root: Path) -> Path:
    """The folder of the library and the command."""
    if prebuilt := os.environ.get("ELIMINANT_PREBUILT_DIR"):
        return Path(prebuilt).resolve()
    target = Path(os.environ.get("CARGO_TARGET_DIR", root / "target")).resolve()
    environment = os.environ | {"ELIMINANT_INSTALL_NAME": f"@rpath/{FILES['macosx'][1]}"}
    subprocess.run(
        [cargo(), "build", "--release", "--locked", "--target-dir", target], cwd=root, env=environment, check=True
    )
    return target / "release"


def license_folder(root: Path) -> Path:
    if given := os.environ.get("ELIMINANT_LICENSE_DIR"):
        return Path(given)
    command = [cargo(), "metadata", "--locked", "--format-version=1", "--filter-platform=host-tuple"]
    packages = json.loads(subprocess.check_output(command, cwd=root))["packages"]
    manifest = next(package["manifest_path"] for package in packages if package["name"] == "gmp-mpfr-sys")
    return next(Path(manifest).parent.glob("gmp-*-c"))


def compile_module(root: Path, system: str, library: Path, module: Path) -> None:
    """The module finds the library beside itself."""
    python = os.environ.get("ELIMINANT_PYTHON_INCLUDE") or sysconfig.get_path("include")
    linking = {
        "linux": ["-fPIC", "-Wl,-rpath,$ORIGIN", "-s"],
        "macosx": ["-Wl,-rpath,@loader_path", "-Wl,-undefined,dynamic_lookup", "-mmacosx-version-min=11.0"],
        "win": [str(Path(python).parent / "libs/python3.lib"), "-s"],
    }
    compiler = shlex.split(os.environ.get("CC", "gcc" if system == "win" else "cc"))
    flags = ["-std=c11", "-O2", "-shared", "-fvisibility=hidden", *shlex.split(os.environ.get("CFLAGS", ""))]
    sources = sorted(map(str, (root / "bindings/python/native").glob("*.c")))
    includes = ["-I", str(root / "include"), "-isystem", python]
    subprocess.run(
        [*compiler, *flags, *includes, *sources, str(library), *linking[system], "-o", str(module)], check=True
    )


class Hook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            raise SystemExit("Eliminant has no editable install; use `pip install .`")
        root = Path(self.root)
        platform = platform_tag()
        system = next((name for name in FILES if name in platform), None)
        if system is None:
            raise SystemExit(f"Eliminant builds for Linux, macOS and Windows, and not for {platform}")
        library, installed_library, command, module = FILES[system]
        built = binaries(root)
        self.work = Path(tempfile.mkdtemp())
        compile_module(root, system, built / library, self.work / module)

        build_data["pure_python"] = False
        build_data["tag"] = f"{ABI}-{platform}"
        build_data["force_include"][str(built / library)] = f"eliminant/{installed_library}"
        build_data["force_include"][str(self.work / module)] = f"eliminant/{module}"
        build_data["shared_scripts"][str(built / command)] = command
        folder = license_folder(root)
        for name, gmp_name in LICENSES.items():
            text = folder / name if (folder / name).exists() else folder / gmp_name
            build_data["extra_metadata"][str(text)] = name

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        shutil.rmtree(self.work)
