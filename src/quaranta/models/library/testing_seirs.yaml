title: SEIRS with testing
about: >-
  Wuhan from 2020-01-20. Tests detect the exposed and the infectious, who then keep only a share of
  their contacts. The published birth rate `nu` is a yearly one, applied daily.
compartments:
  S: susceptible
  E: exposed
  I: infectious
  D_E: exposed and detected
  D_I: infectious and detected
  R: recovered
  F: dead
parameters:
  N: {value: 11080000, about: population on day 0}
  beta: {value: 1, about: infections per infectious person per day, fit: [0.01, 5]}
  beta_D: {value: 0.78735, about: the same for a detected case who kept all contacts}
  q: {value: 0, about: share of contacts that a detected case keeps}
  sigma: {value: 1/14, about: onsets per exposed person per day}
  sigma_D: {value: 1/14, about: the same once detected}
  gamma: {value: 0.01322, about: recoveries per case per day, fit: [0.0005, 0.5]}
  gamma_D: {value: 0.01322, about: the same once detected, fit: [0.0005, 0.5]}
  mu_I: {value: 0.001, about: deaths per case per day, fit: [0.00001, 0.2]}
  mu_D: {value: 0.001, about: the same once detected, fit: [0.00001, 0.2]}
  mu_0: {value: 0, about: deaths from other causes per person per day}
  nu: {value: 0.01048, about: births per person per day}
  xi: {value: 0, about: losses of immunity per recovered person per day}
  theta_E: {value: 0, about: tests per exposed person per day}
  theta_I: {value: 0, about: tests per infectious person per day}
  psi_E: {value: 1, about: chance that a test detects an exposed person}
  psi_I: {value: 1, about: chance that a test detects an infectious person}
define:
  living: S + E + I + D_E + D_I + R
flows:
  - {from: S, to: E, rate: S * (beta * I + q * beta_D * D_I) / living}
  - {from: E, to: I, rate: sigma * E}
  - {from: E, to: D_E, rate: theta_E * psi_E * E}
  - {from: I, to: D_I, rate: theta_I * psi_I * I}
  - {from: D_E, to: D_I, rate: sigma_D * D_E}
  - {from: I, to: R, rate: gamma * I}
  - {from: D_I, to: R, rate: gamma_D * D_I}
  - {from: I, to: F, rate: mu_I * I}
  - {from: D_I, to: F, rate: mu_D * D_I}
  - {from: R, to: S, rate: xi * R}
  - {to: S, rate: nu * living}
  - {from: S, rate: mu_0 * S}
  - {from: E, rate: mu_0 * E}
  - {from: I, rate: mu_0 * I}
  - {from: D_E, rate: mu_0 * D_E}
  - {from: D_I, rate: mu_0 * D_I}
  - {from: R, rate: mu_0 * R}
initial: {S: N - E - I - D_E - D_I - R - F, I: 258, R: 25, F: 6}
infected: [E, I, D_E, D_I]
observed: {confirmed: I + D_E + D_I + entered(R) + F, recovered: entered(R), dead: F}
measures:
  testing: {day: 20, set: {theta_E: 0.02, theta_I: 0.02}}
  mass_testing: {day: 40, set: {theta_E: 0.5, theta_I: 1}}
solver: {method: rk4, steps_per_day: 8}
days: 70
