title: SIRD with contacts from density
about: >-
  Wuhan from one case on 2019-12-08. A person's close contacts follow from how far apart people live
  and how far they move.
compartments: {S: susceptible, I: infected, R: recovered, D: dead}
parameters:
  N: {value: 11212000, about: population}
  area: {value: 8569.15, about: area of the city in km²}
  distance: {value: 0.15, about: distance that a person covers in a day in km}
  mobility: {value: 1, about: share of normal movement}
  p: {value: 0.01671555, about: chance of infection per contact, fit: [0.0005, 0.3]}
  recovery: {value: 1/14, about: recoveries per case per day}
  k: {value: 1, about: factor by which medical aid speeds recovery, fit: [0.05, 10]}
  death: {value: 0.021, about: deaths per case per day, fit: [0.0001, 0.1]}
define:
  spacing: sqrt(area) / (sqrt(N) - 1)
  n: ceil(mobility * distance / (2 * spacing)) ** 2 + 4
flows:
  - {from: S, to: I, rate: p * n * S * I / N}
  - {from: I, to: R, rate: k * recovery * I}
  - {from: I, to: D, rate: death * I}
initial: {S: N - I - R - D, I: 1}
infected: [I]
observed: {confirmed: I + R + D, recovered: R, dead: D}
measures:
  lockdown: {day: 46, set: {mobility: 0, p: 0.05222604}}
  aid: {day: 58, set: {k: 2.92815369}}
solver: {method: rk4, steps_per_day: 4}
days: 364
