"""The peers' least errors on a trial. The truth chooses each peer's setting, and how the data are prepared."""

import os
import subprocess
import tempfile
from collections.abc import Callable
from functools import cache

import numpy as np
import tifffile
from scipy.fft import dctn, idctn
from scipy.ndimage import gaussian_filter, median_filter
from skimage.restoration import denoise_nl_means, denoise_tv_chambolle

from trials import Trial

Map = Callable[[np.ndarray], np.ndarray]
Peer = Callable[[np.ndarray, float], np.ndarray]  # takes data with noise of sd 1, and a strength


def preparations(trial: Trial) -> dict[str, tuple[Map, Map]]:
    """Each is a map of the data, and the way back for an estimate."""
    y = trial.noisy
    base = y.min() - 0.1 * (y - trial.truth).std()
    size = [5 if y.ndim == 1 else 3] * (y.ndim - trial.colour) + [1] * trial.colour

    def despike(values: np.ndarray) -> np.ndarray:
        median = median_filter(values, size)
        return np.where(abs(values - median) > 5 * np.median(abs(y - trial.truth)), median, values)

    def unbiased(estimate: np.ndarray) -> np.ndarray:
        scaled = (estimate - estimate.mean()) / estimate.std()
        return np.polyval(np.polyfit(scaled.ravel(), y.ravel(), 2), scaled)

    return {
        "plain": (lambda v: v, lambda e: e),
        "despiked": (despike, lambda e: e),
        "root": (lambda v: np.sqrt(np.maximum(v - base, 0)), lambda e: unbiased(e * e)),
        "logarithm": (lambda v: np.log(np.maximum(v - base, y.min() - base)), lambda e: unbiased(np.exp(e))),
    }


def least(trial: Trial, preparation: tuple[Map, Map], peer: Peer) -> float:
    forth, back = preparation
    prepared = forth(trial.noisy)
    unit = (prepared - forth(trial.truth)).std()
    error = cache(lambda step: trial.rmse(back(unit * peer(prepared / unit, 1.3**step))))
    step = 0
    for way in (1, -1):
        while abs(step) < 14 and error(step + way) < error(step):
            step += way
    return error(step)


def bm3d(y: np.ndarray, sigma: float) -> np.ndarray:
    """The program returns NaN on dark data, so the values are lifted."""
    scale, base = 200 / np.ptp(y), y.min() - np.ptp(y) / 2
    with tempfile.TemporaryDirectory() as folder:
        source, target = f"{folder}/in.tif", f"{folder}/out.pfm"
        tifffile.imwrite(source, (scale * (y - base)).astype("f4"))
        command = [os.environ["BM3D"], source, str(scale * sigma), target, "-nb_threads", "1"]
        subprocess.run(command, check=True, capture_output=True)
        estimate = np.fromfile(target, "f4", offset=os.path.getsize(target) - 4 * y.size).reshape(y.shape)
    return np.where(np.isfinite(estimate), estimate / scale + base, y.mean())


def wiener(trial: Trial) -> np.ndarray:
    """The best linear filter that is the same everywhere, from the spectra of the truth and of the noise."""
    parts = (trial.truth - trial.truth.mean(), trial.noisy - trial.truth)
    signal, noise = (gaussian_filter(dctn(part) ** 2, 3) for part in parts)
    return trial.noisy.mean() + idctn(dctn(trial.noisy - trial.noisy.mean()) * signal / (signal + noise))


def best_errors(trial: Trial) -> dict[str, float]:
    axes, channel = trial.noisy.ndim - trial.colour, -1 if trial.colour else None
    peers: dict[str, Peer] = {
        "gaussian": lambda y, s: gaussian_filter(y, [1.3 * s] * axes + [0] * trial.colour),
        "tv": lambda y, s: denoise_tv_chambolle(y, weight=s, channel_axis=channel),
    }
    ways = preparations(trial)
    quick = {way: {name: least(trial, ways[way], peer) for name, peer in peers.items()} for way in ways}
    errors = {name: min(found[name] for found in quick.values()) for name in peers}
    more: dict[str, Peer] = {}
    if axes > 1:
        patch, reach = (7, 11) if axes == 2 else (3, 4)
        more["nlm"] = lambda y, s: denoise_nl_means(y, patch, reach, 0.6 * s, sigma=1, channel_axis=channel)
    if axes == 2 and "BM3D" in os.environ:
        more["bm3d"] = bm3d
    chosen = min(ways, key=lambda way: min(quick[way].values()) * (0.99 if way == "plain" else 1))
    errors |= {name: least(trial, ways[chosen], peer) for name, peer in more.items()}
    if trial.name.startswith("white"):
        errors["wiener"] = trial.rmse(wiener(trial))
    return {name: float(f"{error:.5g}") for name, error in errors.items()}
