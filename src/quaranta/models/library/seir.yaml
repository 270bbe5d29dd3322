title: SEIR
about: SIR with a latent stage, from which some recover without ever being a case.
compartments: {S: susceptible, E: exposed, I: infectious, R: recovered}
parameters:
  N: {value: 1e6, about: population}
  beta: {value: 0.5, about: infections per case per day, fit: [0.001, 5]}
  sigma: {value: 0.2, about: onsets per exposed person per day}
  gamma_E: {value: 0.02, about: recoveries per exposed person per day}
  gamma: {value: 0.1, about: recoveries per case per day, fit: [0.001, 1]}
flows:
  - {from: S, to: E, rate: beta * S * I / N}
  - {from: E, to: I, rate: sigma * E}
  - {from: E, to: R, rate: gamma_E * E}
  - {from: I, to: R, rate: gamma * I}
initial: {S: N - E - I - R, I: 10}
infected: [E, I]
observed: {confirmed: entered(I), recovered: entered(I) - I}
