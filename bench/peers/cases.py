"""Test functions on [-1, 1]^d, sampled at cell centres and scaled to [0, 1]."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from zlib import crc32

import numpy as np
from numpy import abs, cos, exp, pi, sign, sin, sqrt, tanh
from skimage.io import imread

Function = Callable[..., np.ndarray]


@dataclass(frozen=True)
class Case:
    name: str
    truth: np.ndarray
    sigma: float

    @property
    def noisy(self) -> np.ndarray:
        noise = np.random.default_rng(crc32(self.name.encode())).standard_normal(self.truth.shape)
        return self.truth + self.sigma * noise


def sample(function: Function, shape: tuple[int, ...]) -> np.ndarray:
    axes = [(np.arange(n) + 0.5) / n * 2 - 1 for n in shape]
    g = function(*np.meshgrid(*axes, indexing="ij"))
    return (g - g.min()) / (g.max() - g.min())


def suite(functions: dict[str, Function], shape: tuple[int, ...], sigmas: list[float]) -> list[Case]:
    return [Case(f"{name}@{s}", sample(f, shape), s) for name, f in functions.items() for s in sigmas]


def lacunary(u: np.ndarray, gamma: float, terms: int) -> np.ndarray:
    return sum(2 ** (-gamma * j) * cos(2 ** (j + 1) * u + j) for j in range(terms))


CURVES: dict[str, Function] = {
    "doppler": lambda x: sqrt(1 - x * x) * sin(4.2 * pi / (x + 1.1)),
    "jumps": lambda x: 4 * sin(2 * pi * x) - sign(x + 0.4) - sign(0.44 - x),
    "cusps": lambda x: abs(sin(5 * x + 1)) ** 0.5,
    "peaks": lambda x: sum(1 / (1 + ((x - c) / w) ** 2) for c, w in [(-0.6, 0.01), (0, 0.1), (0.5, 0.03)]),
}

SURFACES: dict[str, Function] = {
    "ridge-cusp": lambda x, y: abs(x * cos(0.6) + y * sin(0.6) - 0.1) ** 0.5,
    "ring-cusp": lambda x, y: abs(x * x + y * y - 0.45) ** 0.5,
    "wavy-kink": lambda x, y: abs(sin(4 * (x + 0.25 * sin(3 * y)))),
    "front": lambda x, y: tanh((y - 0.35 * sin(2.5 * x) - 0.2 * x) / 0.03),
    "rings": lambda x, y: sin(18 * ((x - 0.2) ** 2 + 0.6 * (y + 0.1) ** 2)),
    "saddle": lambda x, y: abs(sin(5 * x * y + x)) ** 1.5,
    "strata": lambda x, y: lacunary(2 * (y + 0.3 * sin(2 * x) + 0.15 * x * x), 0.7, 5),
    "smooth": lambda x, y: exp(-2 * (x * x + y * y)) + 0.3 * x,
}

VOLUMES: dict[str, Function] = {
    "shell": lambda x, y, z: abs(x * x + y * y + 1.3 * z * z - 0.5) ** 0.5,
    "folds": lambda x, y, z: sin(12 * (z + 0.2 * sin(2 * x) + 0.25 * x * y)),
    "sheet": lambda x, y, z: tanh((0.6 * x + 0.5 * y + 0.6 * z + 0.2 * sin(2 * y)) / 0.06),
}


def files(folder: Path, pattern: str) -> list[Path]:
    return sorted(folder.glob(pattern)) or sys.exit(f"There is no {folder / pattern}; see bench/peers/README.md.")


def photographs(folder: Path) -> list[Case]:
    return [Case(f"set12-{p.stem}", imread(p) / 255, 25 / 255) for p in files(folder, "*.png")]


SUITES: dict[str, Callable[[Path], list[Case]]] = {
    "curves": lambda _: suite(CURVES, (2048,), [0.03, 0.1]),
    "surfaces": lambda _: suite(SURFACES, (256, 256), [0.03, 0.1, 0.3]),
    "volumes": lambda _: suite(VOLUMES, (64, 64, 64), [0.1, 0.3]),
    "photographs": lambda data: photographs(data / "set12"),
}
