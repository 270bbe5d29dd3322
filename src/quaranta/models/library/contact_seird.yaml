title: SEIRD by contacts
about: >-
  A city of ten million, in daily steps. Infections are contacts times the chance of each. As
  published, the dead are taken from the susceptible and not from the infected.
compartments: {S: susceptible, E: exposed, I: infected, R: recovered, D: dead}
parameters:
  N: {value: 1e7, about: population}
  r_i: {value: 20, about: daily contacts of an infected person, fit: [0.1, 100]}
  r_e: {value: 20, about: daily contacts of an exposed person, fit: [0.1, 100]}
  p_i: {value: 0.031, about: chance of infection per contact with the infected}
  p_e: {value: 0.025, about: chance of infection per contact with the exposed}
  onset: {value: 0.1, about: onsets per exposed person per day}
  recovery: {value: 0.06, about: recoveries per case per day, fit: [0.0005, 0.5]}
  death: {value: 0.0095, about: deaths per case per day, fit: [0.00001, 0.2]}
flows:
  - {from: S, to: E, rate: S * (r_i * p_i * I + r_e * p_e * E) / N}
  - {from: E, to: I, rate: onset * E}
  - {from: I, to: R, rate: recovery * I}
  - {from: S, to: D, rate: death * I}
initial: {S: N - E - I - R - D, I: 1}
infected: [E, I]
observed: {confirmed: I + R, recovered: R, dead: D}
measures:
  lockdown: {day: 10, set: {r_i: 2, r_e: 5}}
solver: {method: euler, steps_per_day: 1}
days: 140
