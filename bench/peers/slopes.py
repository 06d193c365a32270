"""Scores gradients and Hessians beside the Savitzky-Golay filter that is best for the truth; below 1 is ahead."""

from collections.abc import Callable
from itertools import combinations_with_replacement, product
from tempfile import TemporaryDirectory
from zlib import crc32

import numpy as np
from numpy import arctan, cos, exp, sin, tanh
from scipy.signal import savgol_filter

from comparison import denoise, options

Function = Callable[..., np.ndarray]
SIGMAS = (0.03, 0.1)
DEGREES = (2, 3, 4, 5)

# None of these played a part in choosing the constants.
SUITES: dict[str, tuple[tuple[int, ...], list[Function]]] = {
    "varied-curves": ((2048,), [
        lambda x: 1 / (1 + (x / 0.04) ** 2) + 0.5 * exp(-((x - 0.5) / 0.1) ** 2),
        lambda x: sin(9 / (x + 1.3)),
        lambda x: tanh(25 * (x - 0.2)) + 0.5 * sin(3 * x),
    ]),
    "even-curves": ((2048,), [lambda x: sin(6 * x), lambda x: exp(-4 * x * x), lambda x: arctan(2 * x) + x * x]),
    "varied-surfaces": ((192, 192), [
        lambda x, y: tanh(10 * (x + 0.4 * sin(2 * y))),
        lambda x, y: cos(9 * (x * x + 0.5 * y * y) + 3 * y),
        lambda x, y: exp(-((x * x + y * y - 0.4) / 0.15) ** 2),
    ]),
    "even-surfaces": ((192, 192), [
        lambda x, y: exp(-3 * x * x - 1.5 * y * y + x * y),
        lambda x, y: sin(3 * x + 1) * cos(2 * y),
        lambda x, y: sin(2 * x + y * y) + 0.3 * y,
    ]),
}


def filtered(values: np.ndarray, order: int, window: int, degree: int) -> np.ndarray:
    """The derivatives of an order per cell, along a last axis."""
    parts = []
    for axes in combinations_with_replacement(range(values.ndim), order):
        part = values
        for axis in range(values.ndim):
            part = savgol_filter(part, window, degree, deriv=axes.count(axis), axis=axis)
        parts.append(part)
    return np.stack(parts, axis=-1)


def ratios(tool: list[str], truth: np.ndarray, noisy: np.ndarray) -> list[float]:
    """Our RMSE over the best filter's, for the gradient and the Hessian, each beside plain differences."""
    windows = {2 * int(3 * 1.3**k) + 1 for k in range(30)}
    settings = [(window, degree) for window in windows for degree in DEGREES if window <= min(truth.shape)]
    found = []
    with TemporaryDirectory() as folder:
        estimate = denoise(tool, noisy, "--gradient", f"{folder}/1.npy", "--hessian", f"{folder}/2.npy")
        for order in (1, 2):
            right = filtered(truth, order, 7, 6)
            ours = np.load(f"{folder}/{order}.npy").reshape(right.shape)
            best = min(np.linalg.norm(filtered(noisy, order, *setting) - right) for setting in settings)
            found += [np.linalg.norm(each - right) / best for each in (ours, filtered(estimate, order, 3, 2))]
    return found


if __name__ == "__main__":
    given = options(__doc__, SUITES, needing_data=[], with_bm3d=False)
    for name in given.suites:
        shape, functions = SUITES[name]
        places = np.meshgrid(*(np.linspace(-1, 1, length) for length in shape), indexing="ij")
        random = np.random.default_rng(crc32(name.encode()))
        every = []
        for function, sigma in product(functions, SIGMAS):
            truth = function(*places) / np.ptp(function(*places))
            every.append(ratios(given.tool, truth, truth + sigma * random.standard_normal(shape)))
        means = np.exp(np.log(every).mean(axis=0))
        print(f"{name:16}", "gradient {:.2f} (differences {:.2f})   Hessian {:.2f} ({:.2f})".format(*means), flush=True)
