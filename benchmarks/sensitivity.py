"""Times Sobol indices on 100,000 runs beside `solve_ivp`, and checks them on Ishigami's function.

python benchmarks/sensitivity.py
"""

import resource
import time
from itertools import pairwise

import numpy as np
from scipy.integrate import solve_ivp

from quaranta.models.loading import load_model
from quaranta.scenarios.sensitivity.factors import run_design, varied
from quaranta.scenarios.sensitivity.outcomes import Outcome
from quaranta.scenarios.sensitivity.sobol import sobol, sobol_indices

PEAK = Outcome("peak", "I")
SAMPLES = 8192
BASELINE_RUNS = 100
RANGES = {
    "staged_seird": {
        **{"alpha_e": (0.3, 0.5), "alpha_i": (0.05, 0.15), "incubation": (4, 6), "E": (200, 500)},
        **{"recovery": (0.005, 0.02), "death": (0.03, 0.07), "aid_1.alpha_e": (0.1, 0.2)},
        **{"lockdown.day": (14, 24), "aid_1.day": (15, 25), "aid_2.day": (20, 30)},
        "aid_3.day": (27, 37),
    },
    "measures_seird": {
        **{"p": (0.031, 0.038), "w": (1.5, 2.5), "beds": (10_700, 13_100), "onset": (0.13, 0.16)},
        **{"death": (0.019, 0.023), "protection.efficacy": (0.6, 0.8), "aid.w": (0.5, 1.5)},
        **{"lockdown.day": (35, 55), "protection.day": (35, 55), "aid.day": (47, 67)},
        "community.day": (54, 74),
    },
}


def staged_rates(_, y, N, alpha_e, alpha_i, incubation, recovery, death):
    S, E, infected, _, _ = y
    new, onsets = S * (alpha_e * E + alpha_i * infected) / N, E / incubation
    ends = recovery * infected, death * infected
    return -new, new - onsets, onsets - sum(ends), *ends


def peak_by_solve_ivp(model, exposed, tolerance):
    """Stage by stage, so that no step straddles a measure."""
    table = model.table(model.days)
    state, peak = [table[0, 0] - exposed - 22, exposed, 20, 0, 2], 0
    for start, end in pairwise(sorted({0, model.days, *(m.day for m in model.measures.values())})):
        days = range(start, end + 1)
        run = solve_ivp(
            staged_rates, (start, end), state, t_eval=days, args=table[start], rtol=tolerance
        )
        state, peak = run.y[:, -1], max(peak, run.y[2].max())
    return peak


def timed(function, *arguments):
    start = time.process_time()
    return function(*arguments), time.process_time() - start


def speed():
    for name, ranges in RANGES.items():
        model = load_model(name)
        sobol(model, ranges, PEAK, 64)
        found, seconds = timed(sobol, model, ranges, PEAK, SAMPLES)
        print(
            f"{name}, {model.days} days: {found.runs:,} runs and intervals in {seconds:.2f} CPU s"
        )
    print(f"peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")


def baseline():
    model, random = load_model("staged_seird"), np.random.default_rng(0)
    design = {f: random.uniform(*ends, BASELINE_RUNS) for f, ends in RANGES[model.name].items()}
    design |= {f: values.round() for f, values in design.items() if f.endswith(".day")}
    models = [varied(model, {f: design[f][i] for f in design}) for i in range(BASELINE_RUNS)]

    def peaks(tolerance):
        pairs = zip(models, design["E"], strict=True)
        return np.array([peak_by_solve_ivp(*pair, tolerance) for pair in pairs])

    exact, (theirs, seconds) = peaks(1e-11), timed(peaks, 1e-4)
    ours = run_design(model, design, PEAK).outcomes
    print(f"solve_ivp, staged_seird: {seconds / BASELINE_RUNS * 1e5:.0f} CPU s for 100,000 runs")
    for name, values in (("ours", ours), ("solve_ivp", theirs)):
        print(f"largest relative error of the peak, {name}: {np.abs(values / exact - 1).max():.1e}")


def ishigami(seeds=40):
    def function(x):
        return np.sin(x["1"]) * (1 + 0.1 * x["3"] ** 4) + 7 * np.sin(x["2"]) ** 2

    v1, v2, v13 = (1 + 0.02 * np.pi**4) ** 2 / 2, 49 / 8, 0.08 * np.pi**8 / 225
    exact = np.array([[v1, v1 + v13], [v2, v2], [0, v13]]) / (v1 + v2 + v13)
    errors, covered = [], []
    for seed in range(seeds):
        table = sobol_indices(function, dict.fromkeys("123", (-np.pi, np.pi)), 2048, seed)
        found, low, high = (
            table[[f"first{end}", f"total{end}"]].to_numpy() for end in ("", "_low", "_high")
        )
        errors.append(np.abs(found - exact))
        covered.append((low <= exact) & (exact <= high))
    print(
        f"Ishigami, 2,048 samples, {seeds} seeds: mean error {np.mean(errors):.4f}, largest "
        f"{np.max(errors):.3f}; 95% intervals cover {np.mean(covered):.1%}"
    )


if __name__ == "__main__":
    speed()
    baseline()
    ishigami()
