"""Scores the default estimator in white noise against the best peer on each case; below 1 is ahead."""

from functools import partial

import numpy as np

from cases import SUITES, Case
from comparison import cached, denoise, options
from peers import best_errors, errors

LOSSES = ("sup", "rmse")


def score(tool: list[str], cases: list[Case]) -> dict[str, float]:
    """Geometric mean and worst of the error ratios, and the mean PSNR for a peak of 1."""
    ratios, psnr = [], []
    for case in cases:
        ours = errors(denoise(tool, case.noisy), case.truth)
        theirs = cached(case.noisy, case.truth, partial(best_errors, case)).values()
        ratios.append([ours[loss] / min(peer[loss] for peer in theirs) for loss in LOSSES])
        psnr.append(-20 * np.log10(ours["rmse"]))
        figures = (f"{loss} {ours[loss]:.4f} x{ratio:.2f}" for loss, ratio in zip(LOSSES, ratios[-1]))
        print(f"  {case.name:18}", *figures, sep="   ", flush=True)
    sup, rmse = np.exp(np.log(ratios).mean(axis=0))
    return {"sup": sup, "rmse": rmse, "worst": np.max(ratios), "psnr": np.mean(psnr)}


if __name__ == "__main__":
    given = options(__doc__, SUITES, needing_data=["photographs"])
    for name in given.suites:
        means = score(given.tool, SUITES[name](given.data))
        print(name, *(f"{key} {value:.3f}" for key, value in means.items()), sep="   ")
