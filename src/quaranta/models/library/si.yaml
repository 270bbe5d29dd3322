title: SI
about: The simplest epidemic. Nobody recovers, so the cases follow a logistic curve and Rt is undefined.
compartments: {S: susceptible, I: infectious}
parameters:
  N: {value: 1e6, about: population}
  beta: {value: 0.3, about: infections per case per day, fit: [0.001, 3]}
flows:
  - {from: S, to: I, rate: beta * S * I / N}
initial: {S: N - I, I: 10}
infected: [I]
observed: {confirmed: I}
