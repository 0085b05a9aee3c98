"""Installs the committed checkout as users would, outside it, and tries each way in which an install can fall short.

    python benchmarks/installs.py [usual] [oldest] [conda]

`oldest` takes each dependency at its lower bound. `conda` takes Gmsh from conda-forge, as on ARM Linux, and needs
micromamba. The default is `usual` and `oldest`. For Linux.
It downloads the dependencies into environments in a temporary folder, and takes a few minutes.
"""

import json
import os
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Sequence
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
URL = f"git+{CHECKOUT.as_uri()}"
SWEEP = 'base = "lee-yoo-g2"\n[grid]\n"web.thickness" = [4, 5]\n'
DRAWING_LIBRARIES = ("libEGL.so", "libEGL.so.1", "libOSMesa.so", "libOSMesa.so.6", "libOSMesa.so.8")
COMPILING = "once for each install"
# Root writes through any permission unless it gives up this capability.
WITHOUT_PRIVILEGE = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] if os.geteuid() == 0 else []


class Install:
    """A clean environment, with a cache and a working folder of its own."""

    def __init__(
        self, folder: Path, *requirements: str, creator: Sequence[str] = (sys.executable, "-m", "venv")
    ) -> None:
        self.folder, self.venv = folder, folder / "venv"
        subprocess.run([*creator, self.venv], check=True)
        self.pip("install", *requirements)

    def pip(self, *arguments: str) -> None:
        subprocess.run([self.venv / "bin" / "pip", "--quiet", *arguments], check=True)

    def fea(self, *arguments: str, hidden: tuple[str, ...] = ()) -> subprocess.CompletedProcess[str]:
        """`hidden` system libraries are shadowed by empty files, which cannot be loaded."""
        with tempfile.TemporaryDirectory() as shadows:
            for library in hidden:
                Path(shadows, library).touch()
            settings = {
                "NUMBA_CACHE_DIR": str(self.folder / "cache"),
                "LD_LIBRARY_PATH": shadows,
                "DISPLAY": "",
                "PYTHONPATH": "",
            }
            command = [*WITHOUT_PRIVILEGE, str(self.venv / "bin" / "fea"), *arguments]
            return subprocess.run(command, cwd=self.folder, env=os.environ | settings, capture_output=True, text=True)

    def set_writable(self, writable: bool) -> None:
        subprocess.run(["chmod", "-R", "u+w" if writable else "a-w", self.venv], check=True)


def expect(claim: str, outcome: subprocess.CompletedProcess[str], holds: bool = True, status: int = 0) -> None:
    if outcome.returncode != status or not holds:
        sys.exit(f"FAILED  {claim} (exit status {outcome.returncode})\n{outcome.stdout}{outcome.stderr}")
    print(f"ok      {claim}", flush=True)


def everyday_use(install: Install, name: str) -> float:
    """Returns the shear capacity of G2."""
    first = install.fea("run", "lee-yoo-g2", "--json")
    pictures = list(install.folder.glob("results/lee-yoo-g2/*.png"))
    expect(f"{name}: the first run compiles, says so and draws", first, COMPILING in first.stderr and len(pictures) > 1)
    second = install.fea("run", "gupta-two-point", "--no-pictures")
    expect(f"{name}: the composite girder runs from the cache", second, COMPILING not in second.stderr)
    (install.folder / "sweep.toml").write_text(SWEEP)
    sweep = install.fea("sweep", "sweep.toml", "--out", "sweep")
    table = install.folder / "sweep" / "results.csv"
    expect(f"{name}: a sweep runs", sweep, table.exists() and table.read_text().count(",peak,") == 2)
    return json.loads(first.stdout)["V_u_kN"]


def shortfalls(install: Install) -> None:
    outcome = install.fea("run", "lee-yoo-g2", hidden=("libGLU.so.1",))
    expect("without Gmsh's libraries, the packages are named", outcome, "libglu1-mesa" in outcome.stderr, status=2)

    outcome = install.fea("run", "lee-yoo-g2", "--out", "dark", hidden=DRAWING_LIBRARIES)
    saved = (install.folder / "dark" / "result.json").exists()
    expect("without a library to draw with, the result is kept", outcome, saved and "libegl1" in outcome.stderr)

    kernel = next(install.venv.glob("lib/*/site-packages/fea/materials/steel.py"))
    kernel.write_text(kernel.read_text() + "\n# as after an upgrade\n")
    outcome = install.fea("buckle", "lee-yoo-g2")
    expect("a change in a kernel that others call is compiled afresh", outcome, COMPILING in outcome.stderr)


def other_commands(install: Install, name: str) -> None:
    """Those that use calls of Gmsh, typer and openpyxl that a run does not."""
    for arguments in (
        ("doctor",),
        ("--help",),
        ("run", "--help"),
        ("check", "gupta-two-point"),
        ("buckle", str(CHECKOUT / "meshes" / "two-panel.toml")),
        ("buckle", str(CHECKOUT / "meshes" / "perforated-plate.toml")),
        ("export", "lee-yoo-g2", "--to", "g2.msh"),
    ):
        expect(f"{name}: fea {' '.join(Path(word).name for word in arguments)}", install.fea(*arguments))
    outcome = install.fea("run", "--no-such-option")
    expect(f"{name}: a wrong option gets no traceback", outcome, "Traceback" not in outcome.stderr, status=2)


def usual(root: Path) -> None:
    from_git = Install(root / "git", URL)
    everyday_use(from_git, "git URL")

    from_git.pip("wheel", "--no-deps", "--wheel-dir", str(root), URL)
    from_wheel = Install(root / "wheel", str(next(root.glob("*.whl"))))
    from_wheel.set_writable(False)
    everyday_use(from_wheel, "wheel, read-only")
    from_wheel.set_writable(True)
    shortfalls(from_wheel)


def oldest(root: Path) -> None:
    """uv takes the lowest version that each of our bounds allows, and the newest of what those need in turn."""
    install = Install(root / "oldest", "uv")
    ours = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())["project"]["dependencies"]
    uv = [install.venv / "bin" / "uv", "pip", "install", "--quiet", "--python", install.venv / "bin" / "python"]
    subprocess.run([*uv, "--resolution", "lowest-direct", *ours], check=True)
    install.pip("install", "--no-deps", URL)
    print(f"        V_u = {everyday_use(install, 'lower bounds'):.1f} kN")
    other_commands(install, "lower bounds")


def conda(root: Path) -> None:
    creator = [
        "micromamba",
        "create",
        "--yes",
        "--quiet",
        "--channel",
        "conda-forge",
        "python=3.12",
        "python-gmsh",
        "pip",
    ]
    install = Install(root / "conda", URL, creator=[*creator, "--prefix"])
    installers = [path.read_text().strip() for path in install.venv.glob("lib/*/site-packages/gmsh-*/INSTALLER")]
    expect("conda-forge: pip brought no Gmsh of its own", install.fea("--version"), "pip" not in installers)
    print(f"        V_u = {everyday_use(install, 'conda-forge'):.1f} kN")
    other_commands(install, "conda-forge")


def main() -> None:
    trials = {trial.__name__: trial for trial in (usual, oldest, conda)}
    chosen = sys.argv[1:] or ["usual", "oldest"]
    if not set(chosen) <= trials.keys():
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as temporary:
        for name in chosen:
            trials[name](Path(temporary))


if __name__ == "__main__":
    main()
