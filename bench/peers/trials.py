"""Trials beyond white noise on composite functions: real instruments, other noises, and scenes without level sets."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from zlib import crc32

import numpy as np
from matplotlib.cbook import get_sample_data
from numpy.random import Generator
from scipy.ndimage import convolve, gaussian_filter, zoom
from scipy.signal import lfilter
from skimage.io import imread

from cases import CURVES, SURFACES, VOLUMES, files, sample

Noise = Callable[[np.ndarray, Generator], np.ndarray]


@dataclass(frozen=True)
class Trial:
    name: str
    noisy: np.ndarray
    truth: np.ndarray
    valid: np.ndarray | None = None  # the cells that are scored
    floor: float = 0  # the variance of the reference's own noise
    colour: bool = False

    def rmse(self, estimate: np.ndarray) -> float:
        squares = (estimate - self.truth) ** 2
        mean = np.mean(squares if self.valid is None else squares[self.valid])
        return float(np.sqrt(np.maximum(mean - self.floor, 0.01 * self.floor)))


def added(shape: Callable[[np.ndarray], np.ndarray], sigma: float = 0.1) -> Noise:
    def noise(g: np.ndarray, random: Generator) -> np.ndarray:
        shaped = shape(random.standard_normal(g.shape))
        return g + sigma * shaped / shaped.std()

    return noise


def counts(low: float, high: float) -> Noise:
    return lambda g, random: (random.poisson(low + (high - low) * g) - low) / (high - low)


def spikes(share: float, height: float) -> Noise:
    def noise(g: np.ndarray, random: Generator) -> np.ndarray:
        noisy = g + 0.05 * random.standard_normal(g.shape)
        return noisy + (random.random(g.shape) < share) * random.uniform(0.2, 1, g.shape) * height

    return noise


def rician(g: np.ndarray, random: Generator) -> np.ndarray:
    return np.hypot(g + 0.15 + 0.08 * random.standard_normal(g.shape), 0.08 * random.standard_normal(g.shape)) - 0.15


def salt(g: np.ndarray, random: Generator) -> np.ndarray:
    hit = random.random(g.shape) < 0.05
    return np.where(hit, random.integers(0, 2, g.shape), g + 0.03 * random.standard_normal(g.shape))


def demosaicked(white: np.ndarray) -> np.ndarray:
    rows, columns = np.indices(white.shape[:2]) % 2
    sites = [(rows + columns == 0), (rows + columns == 1), (rows + columns == 2)]
    tent = np.outer([1, 2, 1], [1, 2, 1])
    return np.stack([convolve(white[..., 0] * s, tent) / convolve(1.0 * s, tent) for s in sites], axis=-1)


NOISES: dict[str, Noise] = {
    "white": added(lambda z: z),
    "soft": added(lambda z: gaussian_filter(z, 0.5)),
    "blurred": added(lambda z: gaussian_filter(z, 1)),
    "scan": added(lambda z: lfilter([1], [1, -0.7], z)),
    "band": added(lambda z: gaussian_filter(z, 0.7) - 0.9 * gaussian_filter(z, 2)),
    "upsampled": added(lambda z: zoom(z, 3)[tuple(map(slice, z.shape))]),
    "demosaicked": added(demosaicked, 0.06),
    "uneven": added(lambda z: z * np.geomspace(1, 6, z.shape[-1])),
    "counts": counts(2, 60),
    "dim": counts(0.3, 3),
    "speckle": lambda g, r: (g + 0.1) * r.gamma(4, 1 / 4, g.shape) - 0.1,
    "rician": rician,
    "tails": lambda g, r: g + 0.06 * r.standard_t(3, g.shape),
    "spikes": spikes(0.02, 3),
    "salt": salt,
}


def simulate(scene: str, truth: np.ndarray, noise: str) -> Trial:
    name, truth = f"{noise}/{scene}", (truth - truth.min()) / np.ptp(truth)
    noisy = NOISES[noise](truth, np.random.default_rng(crc32(name.encode())))
    return Trial(name, noisy, truth, colour=noise == "demosaicked")


def noises(data: Path) -> Iterator[Trial]:
    shape = (200, 200)
    photograph = imread(files(data / "set12", "03.png")[0])[28:228, 28:228] / 255
    surface = sample(SURFACES["wavy-kink"], shape)
    for noise in NOISES:
        if noise not in ("white", "demosaicked"):
            yield simulate("surface", surface, noise)
            yield simulate("photograph", photograph, noise)
    colours = np.stack([photograph, 0.7 * photograph + 0.3 * surface, photograph**2], axis=-1)
    yield simulate("colours", colours, "demosaicked")
    for noise in ("scan", "upsampled", "uneven", "counts", "tails", "spikes"):
        yield simulate("curve", sample(CURVES["peaks"], (2048,)), noise)
    for noise in ("blurred", "uneven", "rician"):
        yield simulate("volume", sample(VOLUMES["shell"], (48, 48, 48)), noise)


def field(shape: tuple[int, ...], spectrum: Callable[[np.ndarray], np.ndarray], seed: int) -> np.ndarray:
    """A Gaussian random field with this amplitude at each frequency, in cycles per cell."""
    twice = [2 * n for n in shape]
    frequency = np.sqrt(sum(k * k for k in np.meshgrid(*map(np.fft.fftfreq, twice), indexing="ij")))
    white = np.random.default_rng(seed).standard_normal(twice)
    return np.fft.ifftn(np.fft.fftn(white) * spectrum(frequency)).real[tuple(map(slice, shape))]


def scenes() -> Iterator[Trial]:
    """Here long weights can only invent structure."""
    shape, random = (200, 200), np.random.default_rng(5)
    dots = (random.random(shape) < 0.004) * random.uniform(0.3, 1, shape)
    threads = sample(lambda x, y: np.exp(-((np.sin(5 * y + np.sin(3 * x)) / 0.12) ** 2)), shape)
    matern = lambda power: lambda k: (1 + (40 * k) ** 2) ** -power
    elevation = np.load(get_sample_data("jacksboro_fault_dem.npz", asfileobj=False))["elevation"]
    truths = {
        "clouds": field(shape, matern(1.25), 1),
        "blobs": field(shape, lambda k: np.exp(-((14 * k) ** 2)), 2),
        "spots": gaussian_filter(dots, 2),
        "beads": gaussian_filter(threads * (field(shape, lambda k: np.exp(-((8 * k) ** 2)), 3) > 0), 1.3),
        "terrain": elevation[:200, :200].astype(float),
        "drift": field((2048,), matern(1), 4),
        "foam": field((48, 48, 48), lambda k: np.exp(-((10 * k) ** 2)), 5),
    }
    for name, truth in truths.items():
        yield simulate(name, truth, "white")


def instruments(folder: Path) -> Iterator[Trial]:
    for path in files(folder, "*.npz"):
        case = np.load(path)
        noisy, truth = case["noisy"].astype(float), case["truth"].astype(float)
        yield Trial(path.stem.replace("-", "/", 1), noisy, truth, case.get("valid"), float(case.get("floor", 0)))


SUITES: dict[str, Callable[[Path], Iterator[Trial]]] = {
    "instruments": lambda data: instruments(data / "instruments"),
    "noises": noises,
    "scenes": lambda _: scenes(),
}
