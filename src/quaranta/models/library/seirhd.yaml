title: SEIR with protection and isolation
about: >-
  Wuhan from 2020-01-20, in daily steps. The susceptible withdraw into protection at a steady rate,
  and a confirmed case is isolated and infects nobody.
compartments:
  S: susceptible
  P: protected
  E: exposed
  I: infectious
  Q: confirmed and isolated
  H: healed
  D: dead
parameters:
  N: {value: 14e6, about: population}
  beta: {value: 1, about: infections per infectious person per day, fit: [0.1, 3]}
  alpha: {value: 0.0852, about: share of the susceptible who protect themselves each day, fit: [0.001, 1]}
  gamma: {value: 1/2, about: onsets per exposed person per day}
  delta: {value: 0.1347, about: confirmations per infectious person per day, fit: [0.1, 1]}
  lam: {value: 0.01322, about: recoveries per isolated case per day, fit: [0.0005, 0.5]}
  kappa: {value: 0.01322, about: deaths per isolated case per day, fit: [0.00001, 0.2]}
  E0: {value: 317.8512, about: exposed on day 0, fit: [0.1, 1e6]}
  I0: {value: 389.0727, about: infectious on day 0, fit: [0.1, 1e6]}
flows:
  - {from: S, to: E, rate: beta * S * I / N}
  - {from: S, to: P, rate: alpha * S}
  - {from: E, to: I, rate: gamma * E}
  - {from: I, to: Q, rate: delta * I}
  - {from: Q, to: H, rate: lam * Q}
  - {from: Q, to: D, rate: kappa * Q}
initial: {S: N, E: E0, I: I0, Q: 258, H: 25, D: 6}
infected: [E, I]
observed: {confirmed: Q + H + D, recovered: H, dead: D}
solver: {method: euler, steps_per_day: 1}
days: 70
