title: SEIR with quarantine and hospital
about: >-
  Italy from 2020-02-22. Contact tracing sends a share of all contacts into quarantine, infected or
  not. Contacts are not divided by the population, so `beta` and `q` scale with 1/N.
compartments:
  S: susceptible
  E: exposed
  I: infected
  Sq: susceptible in quarantine
  Eq: exposed in quarantine
  H: in hospital
  R: recovered
  D: dead
parameters:
  N: {value: 60482041, about: population}
  c: {value: 2.75, about: contacts per person per day}
  beta: {value: 1.74e-9, about: chance of infection per contact, fit: [1e-12, 1e-3]}
  q: {value: 2e-7, about: share of contacts who are quarantined, fit: [1e-12, 1e-3]}
  theta: {value: 0.75, about: infectiousness of the exposed relative to the infected}
  sigma: {value: 1/7, about: onsets per exposed person per day}
  lam: {value: 1/14, about: releases per quarantined person per day}
  delta_I: {value: 0.1, about: admissions per infected person per day, fit: [0.01, 1]}
  delta_q: {value: 0.13, about: admissions per exposed person in quarantine per day}
  gamma_I: {value: 0.001, about: recoveries per case per day outside hospital}
  gamma_H: {value: 0.03, about: recoveries per case per day in hospital, fit: [0.001, 0.5]}
  alpha: {value: 0.009, about: deaths per case per day, fit: [0.00001, 0.2]}
define:
  X: c * S * (I + theta * E)
flows:
  - {from: S, to: E, rate: beta * (1 - q) * X}
  - {from: S, to: Eq, rate: beta * q * X}
  - {from: S, to: Sq, rate: (1 - beta) * q * X}
  - {from: Sq, to: S, rate: lam * Sq}
  - {from: E, to: I, rate: sigma * E}
  - {from: I, to: H, rate: delta_I * I}
  - {from: Eq, to: H, rate: delta_q * Eq}
  - {from: I, to: R, rate: gamma_I * I}
  - {from: H, to: R, rate: gamma_H * H}
  - {from: I, to: D, rate: alpha * I}
  - {from: H, to: D, rate: alpha * H}
initial: {S: N - E - I - Sq - Eq - H - R - D, E: 620, I: 66, Eq: 2, H: 68, R: 2}
infected: [E, I]
observed: {confirmed: I + H + R + D, recovered: R, dead: D}
measures:
  aid: {day: 23, set: {delta_I: 0.17}}
solver: {method: euler, steps_per_day: 100}
days: 60
