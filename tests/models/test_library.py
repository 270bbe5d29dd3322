"""Each library model against its equations, written out again here."""

# ruff: noqa: E741

import math
from itertools import pairwise
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from quaranta.models.catalogue import library_names
from quaranta.models.loading import load_model
from quaranta.models.simulation import simulate


def contacts(p):
    spacing = math.sqrt(p.area) / (math.sqrt(p.N) - 1)
    return math.ceil(p.mobility * p.distance / (2 * spacing)) ** 2 + 4


def si(p, S, I):
    return [-p.beta * S * I / p.N, p.beta * S * I / p.N]


def sir(p, S, I, R):
    new = p.beta * S * I / p.N
    return [-new, new - p.gamma * I, p.gamma * I]


def sirs(p, S, I, R):
    new = p.beta * S * I / p.N
    return [R / p.immunity - new, new - p.gamma * I, p.gamma * I - R / p.immunity]


def seir(p, S, E, I, R):
    new = p.beta * S * I / p.N
    return [-new, new - (p.sigma + p.gamma_E) * E, p.sigma * E - p.gamma * I,
            p.gamma_E * E + p.gamma * I]  # fmt: skip


def sird(p, S, I, R, D):
    new, healing = p.p * contacts(p) * S * I / p.N, p.k * p.recovery
    return [-new, new - (healing + p.death) * I, healing * I, p.death * I]


def staged_seird(p, S, E, I, R, D):
    new, onsets = S * (p.alpha_e * E + p.alpha_i * I) / p.N, E / p.incubation
    return [-new, new - onsets, onsets - (p.recovery + p.death) * I, p.recovery * I, p.death * I]


def seirs_with_testing(p, S, E, I, DE, DI, R, F):
    N = S + E + I + DE + DI + R
    new = S * (p.beta * I + p.q * p.beta_D * DI) / N
    found_E, found_I = p.theta_E * p.psi_E * E, p.theta_I * p.psi_I * I
    return [
        p.nu * N + p.xi * R - new - p.mu_0 * S,
        new - found_E - (p.sigma + p.mu_0) * E,
        p.sigma * E - found_I - (p.gamma + p.mu_I + p.mu_0) * I,
        found_E - (p.sigma_D + p.mu_0) * DE,
        found_I + p.sigma_D * DE - (p.gamma_D + p.mu_D + p.mu_0) * DI,
        p.gamma * I + p.gamma_D * DI - (p.xi + p.mu_0) * R,
        p.mu_I * I + p.mu_D * DI,
    ]


def quarantine_seir(p, S, E, I, Sq, Eq, H, R, D):
    X = p.c * S * (I + p.theta * E)
    return [
        p.lam * Sq - (p.beta + p.q * (1 - p.beta)) * X,
        p.beta * (1 - p.q) * X - p.sigma * E,
        p.sigma * E - (p.delta_I + p.alpha + p.gamma_I) * I,
        (1 - p.beta) * p.q * X - p.lam * Sq,
        p.beta * p.q * X - p.delta_q * Eq,
        p.delta_I * I + p.delta_q * Eq - (p.alpha + p.gamma_H) * H,
        p.gamma_I * I + p.gamma_H * H,
        p.alpha * (I + H),
    ]


def seirhd(p, S, P, E, I, Q, H, D):
    new = p.beta * S * I / p.N
    return [-new - p.alpha * S, p.alpha * S, new - p.gamma * E, p.gamma * E - p.delta * I,
            p.delta * I - (p.lam + p.kappa) * Q, p.lam * Q, p.kappa * Q]  # fmt: skip


def contact_seird(p, S, E, I, R, D):
    new = S * (p.r_i * p.p_i * I + p.r_e * p.p_e * E) / p.N
    return [-new - p.death * I, new - p.onset * E, p.onset * E - p.recovery * I,
            p.recovery * I, p.death * I]  # fmt: skip


def measures_seird(p, S, E, I, R, D):
    n = contacts(p)
    v = p.w + n * max(I / p.beds - 1, 0) if p.isolated else n
    new, healing = (1 - p.efficacy) * p.p * S * (n * E + v * I) / p.N, p.k * p.recovery
    return [-new, new - p.onset * E, p.onset * E - (healing + p.death) * I, healing * I,
            p.death * I]  # fmt: skip


ODES = {f.__name__: f for f in (si, sir, sirs, seir, sird, staged_seird)}
ODES["testing_seirs"] = seirs_with_testing
STEPPED = {quarantine_seir: 100, seirhd: 1, contact_seird: 1, measures_seird: 1}
# Published as zero, which would hide a mistake in their terms.
SWITCHED_OFF = {"q": 0.3, "mu_0": 0.002, "xi": 0.01}


def varied(name, seed, spread):
    """Seed 0 is the model as published; any other scales its values and moves its measures."""
    model, random = load_model(name), np.random.default_rng(seed)
    if not seed:
        return model
    values = {
        key: (entry.value or SWITCHED_OFF.get(key, 0)) * spread ** random.uniform(-1, 1)
        for key, entry in model.parameters.items()
    }
    shifts = {key: random.integers(-3, 4) for key, entry in model.measures.items() if entry.day}
    return model.with_values(values).shifted(shifts)


def in_force(model, day):
    values = {name: entry.value for name, entry in model.parameters.items()}
    for measure in model.measures.values():
        values |= measure.values if day >= measure.day else {}
    return SimpleNamespace(**values)


def compartments(model):
    return simulate(model, warn=False).frame().drop(columns="day").to_numpy()


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("name", ODES)
def test_an_ode_is_within_1e4_of_a_tight_solution(name, seed):
    model = varied(name, seed, spread=2.5)
    ours = compartments(model)
    edges = sorted({0, model.days, *(measure.day for measure in model.measures.values())})
    reference = [ours[0]]
    for first, last in pairwise(edges):
        values = in_force(model, first)
        piece = solve_ivp(
            lambda _, state, values=values: ODES[name](values, *state),
            (first, last),
            reference[-1],
            method="DOP853",
            t_eval=np.arange(first + 1, last + 1),
            rtol=1e-11,
            atol=1e-11,
        )
        reference += list(piece.y.T)
    np.testing.assert_allclose(ours, reference, rtol=1e-4, atol=1e-6)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("changes", "steps"), STEPPED.items())
def test_a_stepped_model_equals_a_plain_loop(changes, steps, seed):
    model = varied(changes.__name__, seed, spread=1.1)
    ours = compartments(model)
    reference = [ours[0]]
    for day in range(model.days):
        state, values = reference[-1], in_force(model, day)
        for _ in range(steps):
            state = state + np.array(changes(values, *state)) / steps
        reference.append(state)
    np.testing.assert_allclose(ours, reference, rtol=1e-8, atol=1e-6)


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("quarantine_seir", [60_481_283, 620, 66, 0, 2, 68, 2, 0]),
        ("seirhd", [14e6, 0, 317.8512, 389.0727, 258, 25, 6]),
        ("testing_seirs", [11_080_000 - 289, 0, 258, 0, 0, 25, 6]),
        ("sird", [11_211_999, 1, 0, 0]),
    ],
)
def test_a_model_starts_as_published(name, start):
    assert compartments(load_model(name))[0].tolist() == start


@pytest.mark.parametrize("name", library_names())
def test_a_model_has_what_a_fit_needs(name):
    model = load_model(name)
    assert "N" in model.parameters and model.infected
    assert any(parameter.fit for parameter in model.parameters.values())
    run = simulate(model)
    for count in model.observed:
        assert (np.diff(run[count]) >= -1e-6).all(), f"{count} is not cumulative"
    assert run["confirmed"][-1] > run["confirmed"][0]
