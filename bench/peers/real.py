"""Scores the default estimator, with no options, against the best tuned peer of rivals.py; below 1 is ahead."""

from collections.abc import Iterable
from functools import partial

import numpy as np

from comparison import cached, denoise, options
from rivals import best_errors
from trials import SUITES, Trial


def score(tool: list[str], trials: Iterable[Trial]) -> dict[str, float]:
    """The geometric mean of the RMSE ratios of each kind, of all kinds, and the worst single ratio."""
    kinds: dict[str, list[float]] = {}
    for trial in trials:
        ours = trial.rmse(denoise(tool, trial.noisy, *(["--last-axis", "channel"] if trial.colour else [])))
        table = cached(trial.noisy, trial.truth, partial(best_errors, trial))
        peer, theirs = min(table.items(), key=lambda entry: entry[1])
        kinds.setdefault(trial.name.split("/")[0], []).append(ours / theirs)
        noisy = trial.rmse(trial.noisy)
        print(f"  {trial.name:26} noisy {noisy:<9.4g} ours {ours:<9.4g} x{ours / theirs:.2f} of {peer}", flush=True)
    means = {kind: float(np.exp(np.log(ratios).mean())) for kind, ratios in kinds.items()}
    overall = float(np.exp(np.log(list(means.values())).mean()))
    return means | {"all": overall, "worst": max(map(max, kinds.values()))}


if __name__ == "__main__":
    given = options(__doc__, SUITES, needing_data=["instruments", "noises"])
    for name in given.suites:
        figures = score(given.tool, SUITES[name](given.data))
        print(name, *(f"{key} {value:.2f}" for key, value in figures.items()), sep="   ")
