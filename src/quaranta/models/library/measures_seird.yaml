title: SEIRD with five measures
about: >-
  Wuhan from 2019-12-08, in daily steps. Contacts follow from the population's density, and isolation
  fails once the patients outnumber the beds.
compartments: {S: susceptible, E: exposed, I: infected, R: recovered, D: dead}
parameters:
  N: {value: 11212000, about: population}
  area: {value: 8569.15, about: area of the city in km²}
  distance: {value: 0.15, about: distance that a person covers in a day in km}
  mobility: {value: 1, about: share of normal movement}
  p: {value: 0.034470795, about: chance of infection per contact, fit: [0.005, 0.2]}
  efficacy: {value: 0, about: share of infections that protection prevents}
  isolated: {value: 0, about: 1 where patients are isolated}
  w: {value: 2, about: daily contacts of an isolated patient}
  beds: {value: 11911, about: hospital beds}
  onset: {value: 1/7, about: onsets per exposed person per day}
  recovery: {value: 1/14, about: recoveries per case per day}
  k: {value: 1, about: factor by which medical aid speeds recovery}
  death: {value: 0.021, about: deaths per case per day, fit: [0.0001, 0.1]}
define:
  spacing: sqrt(area) / (sqrt(N) - 1)
  n: ceil(mobility * distance / (2 * spacing)) ** 2 + 4
  v: (1 - isolated) * n + isolated * (w + n * max(I / beds - 1, 0))
flows:
  - {from: S, to: E, rate: (1 - efficacy) * p * S * (n * E + v * I) / N}
  - {from: E, to: I, rate: onset * E}
  - {from: I, to: R, rate: k * recovery * I}
  - {from: I, to: D, rate: death * I}
initial: {S: N - E - I - R - D, I: 1}
infected: [E, I]
observed: {confirmed: I + R + D, recovered: R, dead: D}
measures:
  isolation: {day: 0, set: {isolated: 1}}
  lockdown: {day: 45, set: {mobility: 0.3}}
  protection: {day: 45, set: {efficacy: 0.7}}
  aid: {day: 57, set: {k: 2.92815369, beds: 27511, w: 1}}
  community: {day: 64, set: {mobility: 0}}
solver: {method: euler, steps_per_day: 1}
days: 364
