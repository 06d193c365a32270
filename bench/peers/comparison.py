"""What the comparisons need: their options, a run of the tool, and a cache of the peers' errors."""

import argparse
import hashlib
import json
import os
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Callable, Collection
from pathlib import Path
from typing import TypeVar

import numpy as np

HERE = Path(__file__).resolve().parent
CACHE = HERE.parents[1] / "artifacts" / "peers"
Table = TypeVar("Table")


def options(
    purpose: str, suites: Collection[str], needing_data: Collection[str], with_bm3d: bool = True
) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=purpose)
    parser.add_argument("tool", type=shlex.split, help="the command that starts composite")
    parser.add_argument("suites", nargs="*", help=f"any of: {', '.join(suites)}; by default, all")
    parser.add_argument("--data", type=Path, help=f"the folder of data sets, for: {', '.join(needing_data)}")
    given = parser.parse_intermixed_args()
    given.suites = given.suites or list(suites)
    for name in given.suites:
        if name not in suites:
            parser.error(f"there is no suite '{name}'")
        if name in needing_data and given.data is None:
            parser.error(f"the suite '{name}' needs --data; see bench/peers/README.md")
    if with_bm3d and "BM3D" not in os.environ:
        print("The variable BM3D is not set, so images are compared without that peer.", file=sys.stderr)
    return given


def denoise(tool: list[str], y: np.ndarray, *flags: str) -> np.ndarray:
    with tempfile.TemporaryDirectory() as folder:
        source, target = f"{folder}/in.npy", f"{folder}/out.npy"
        np.save(source, y)
        run = subprocess.run([*tool, "denoise", source, "-o", target, *flags], capture_output=True, text=True)
        if run.returncode != 0:
            sys.exit(f"{shlex.join(tool)} ended with code {run.returncode}.\n{run.stderr}")
        return np.load(target)


def cached(noisy: np.ndarray, truth: np.ndarray, measure: Callable[[], Table]) -> Table:
    """The peers' errors, measured again only if the data, these scripts or the choice of BM3D have changed."""
    scripts = [path.read_bytes() for path in sorted(HERE.glob("*.py"))]
    key = b"".join([noisy.tobytes(), truth.tobytes(), os.environ.get("BM3D", "").encode(), *scripts])
    path = CACHE / f"{hashlib.sha256(key).hexdigest()[:24]}.json"
    if not path.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(measure()))
    return json.loads(path.read_text())
