"""What one would otherwise use to find which variable drives which.

Each takes an array of runs by times by variables, looks one step back, and gives a matrix of
sources by targets in which a higher score means a likelier link.
"""

import numpy as np

import aidcore as aid
from aidcore.extend import Array, Floats, import_extra


def _transitions(runs: Array) -> tuple[Floats, Floats]:
    """The states before and after each step, scaled to the mean 0 and the variance 1."""
    scaled = (runs - runs.mean(axis=(0, 1))) / np.maximum(runs.std(axis=(0, 1)), 1e-12)
    before, after = (part.reshape(-1, runs.shape[2]) for part in (scaled[:, :-1], scaled[:, 1:]))
    return before - before.mean(axis=0), after - after.mean(axis=0)


def granger(runs: Array) -> Floats:
    """Granger's test (1969), given all the other variables: each coefficient's squared t."""
    before, after = _transitions(runs)
    inverse = np.linalg.pinv(before.T @ before)
    coefficients = inverse @ before.T @ after
    noise = (after - before @ coefficients).var(axis=0)
    return np.asarray(coefficients**2 / (np.outer(np.diag(inverse), noise) + 1e-300))


def pairwise_granger(runs: Array) -> Floats:
    """Granger's test given only the target's own past, which suits short series better."""
    variables = range(runs.shape[2])
    return np.array([[granger(runs[..., [i, j]])[0, 1] for j in variables] for i in variables])


def transfer_entropy(runs: Array) -> Floats:
    """Schreiber's transfer entropy (2000) of each pair, with real values cut at the median."""
    is_real = runs.dtype.kind == "f"
    symbols = runs > np.median(runs, axis=(0, 1)) if is_real else runs
    return aid.causes(symbols, estimator="entropy", pairwise=True).values


def extra_trees(runs: Array, trees: int = 100, jobs: int = 1) -> Floats:
    """The importance of each source in a forest that predicts the target, as in dynGENIE3.

    That method (Huynh-Thu and Geurts 2018) first takes out the target's own decay. Here its rate
    comes from least squares.
    """
    forest = import_extra("sklearn.ensemble", "sklearn").ExtraTreesRegressor
    before, after = _transitions(runs)
    kept = (before * after).sum(axis=0) / np.maximum((before**2).sum(axis=0), 1e-12)
    model = forest(trees, max_features="sqrt", random_state=0, n_jobs=jobs)
    changes = (after - kept * before).T
    return np.array([model.fit(before, change).feature_importances_ for change in changes]).T


def pcmci(runs: Array) -> Floats:
    """tigramite's PCMCI (Runge et al. 2019) with partial correlations: their absolute values."""
    frames = import_extra("tigramite.data_processing", "peers")
    test = import_extra("tigramite.independence_tests.parcorr", "peers").ParCorr()
    data, mode = (runs, "multiple") if len(runs) > 1 else (runs[0], "single")
    frame = frames.DataFrame(data.astype(np.float64), analysis_mode=mode)
    method = import_extra("tigramite.pcmci", "peers").PCMCI(frame, test)
    found = method.run_pcmci(tau_min=1, tau_max=1, pc_alpha=0.2)
    return np.asarray(np.nan_to_num(np.abs(found["val_matrix"][:, :, 1])))
