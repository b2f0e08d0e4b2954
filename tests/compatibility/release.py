"""A released commit beside the present build, and the running of programs."""

import os
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TARGET = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")
# A kernel that misses its checkpoints would run for ever.
SECONDS_FOR_A_PROGRAM = 900


@dataclass
class Outcome:
    name: str
    passed: bool
    # With the messages among it.
    output: str


def optimised_build() -> Path:
    subprocess.run([ROOT / "scripts/setup", "build", "test"], check=True)
    subprocess.run(["cargo", "build", "--quiet", "--locked", "--release"], cwd=ROOT, check=True)
    return TARGET / "release"


@dataclass
class Release:
    commit: str
    # The files of that commit.
    source: Path
    # Cargo's folder with the present library and command.
    build: Path
    # For what is compiled here.
    scratch: Path

    @staticmethod
    def unpack(revision: str, build: Path) -> "Release":
        for name in ("libeliminant.so", "eliminant"):
            if not (build / name).is_file():
                raise SystemExit(f"{build} has no {name}")
        lookup = ["git", "rev-parse", "--quiet", "--verify", f"{revision}^{{commit}}"]
        commit = subprocess.run(lookup, cwd=ROOT, stdout=subprocess.PIPE, text=True).stdout.strip()
        if not commit:
            raise SystemExit(f"git has no commit {revision}; a shallow clone needs `git fetch --unshallow`")
        folder = TARGET / "compatibility" / commit
        release = Release(commit, folder / "source", build.resolve(), folder / "scratch")
        for fresh in (release.source, release.scratch):
            shutil.rmtree(fresh, ignore_errors=True)
            fresh.mkdir(parents=True)
        # The files get the date of the commit, so Cargo builds the released library only once.
        archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        subprocess.run(["tar", "-xC", release.source], input=archive, check=True)
        return release

    def own_build(self) -> Path:
        """Cargo's folder with the released library and command. They do little here, so they are not optimised."""
        target = self.source.parent / "target"
        plain = {"CARGO_PROFILE_DEV_OPT_LEVEL": "0", "CARGO_PROFILE_DEV_DEBUG": "0", "CARGO_INCREMENTAL": "0"}
        build = ["cargo", "build", "--quiet", "--locked", "--target-dir", str(target)]
        subprocess.run(build, cwd=self.source, env=os.environ | plain, check=True)
        return target / "debug"

    def files(self, *patterns: str) -> list[Path]:
        """Relative to the released source, where all programs run."""
        return sorted(path.relative_to(self.source) for pattern in patterns for path in self.source.glob(pattern))

    def run(self, name: str, *command: str | Path, **variables: str | Path) -> Outcome:
        done = subprocess.run(
            ["timeout", "--verbose", str(SECONDS_FOR_A_PROGRAM), *command],
            cwd=self.source,
            env={**os.environ, **variables},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        )
        return Outcome(name, done.returncode == 0, done.stdout)
