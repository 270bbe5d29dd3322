title: SIR
about: Kermack and McKendrick's model. Recovery gives lasting immunity.
compartments: {S: susceptible, I: infectious, R: recovered}
parameters:
  N: {value: 1e6, about: population}
  beta: {value: 0.3, about: infections per case per day, fit: [0.001, 3]}
  gamma: {value: 0.1, about: recoveries per case per day, fit: [0.001, 1]}
flows:
  - {from: S, to: I, rate: beta * S * I / N}
  - {from: I, to: R, rate: gamma * I}
initial: {S: N - I - R, I: 10}
infected: [I]
observed: {confirmed: I + R, recovered: R}
