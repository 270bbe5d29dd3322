title: SEIRD in stages
about: >-
  Italy from 2020-02-22. The exposed infect too, and the rates change at the lockdown and at three
  steps of medical aid.
compartments: {S: susceptible, E: exposed, I: infected, R: recovered, D: dead}
parameters:
  N: {value: 6e7, about: population}
  alpha_e: {value: 0.4, about: infections per exposed person per day, fit: [0.001, 2]}
  alpha_i: {value: 0.1, about: infections per infected person per day, fit: [0.0001, 1]}
  incubation: {value: 5, about: days from infection to onset}
  recovery: {value: 0.01, about: recoveries per case per day, fit: [0.0005, 0.5]}
  death: {value: 0.05, about: deaths per case per day, fit: [0.00001, 0.2]}
flows:
  - {from: S, to: E, rate: S * (alpha_e * E + alpha_i * I) / N}
  - {from: E, to: I, rate: E / incubation}
  - {from: I, to: R, rate: recovery * I}
  - {from: I, to: D, rate: death * I}
initial: {S: N - E - I - R - D, E: 350, I: 20, R: 0, D: 2}
infected: [E, I]
observed: {confirmed: I + R + D, recovered: R, dead: D}
measures:
  lockdown: {day: 19, set: {alpha_e: 0.3, alpha_i: 0.001, recovery: 0.007}}
  aid_1: {day: 20, set: {alpha_e: 0.15, recovery: 0.012, death: 0.021}}
  aid_2: {day: 25, set: {recovery: 0.016, death: 0.008}}
  aid_3: {day: 32, set: {recovery: 0.04, death: 0.004}}
solver: {method: rk4, steps_per_day: 4}
days: 180
