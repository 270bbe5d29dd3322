title: SIRS
about: SIR with immunity that wanes, so the disease can become endemic.
compartments: {S: susceptible, I: infectious, R: recovered}
parameters:
  N: {value: 1e6, about: population}
  beta: {value: 0.3, about: infections per case per day, fit: [0.001, 3]}
  gamma: {value: 0.1, about: recoveries per case per day, fit: [0.001, 1]}
  immunity: {value: 180, about: days that immunity lasts, fit: [14, 3650]}
flows:
  - {from: S, to: I, rate: beta * S * I / N}
  - {from: I, to: R, rate: gamma * I}
  - {from: R, to: S, rate: R / immunity}
initial: {S: N - I - R, I: 10}
infected: [I]
observed: {confirmed: I + entered(R), recovered: entered(R)}
days: 365
