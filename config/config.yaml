# Every key is described in config/README.md. A key that is left out takes its default.

# A region is a name, or a mapping with `name` and any of: population, start, end, measures,
# model, and file (your own table).
regions:
  - {name: Italy, start: 2020-02-22, end: 2020-07-09, measures: {lockdown: 2020-03-10}}
  - {name: Wuhan, end: 2020-04-30, measures: {lockdown: 2020-01-23}}
  - {name: Hubei, end: 2020-04-30, measures: {lockdown: 2020-01-23}}
  - {name: Spain, end: 2020-06-30, measures: {lockdown: 2020-03-14}}
  - {name: France, end: 2020-06-30, measures: {lockdown: 2020-03-17}}
  - {name: United Kingdom, end: 2020-06-30, measures: {lockdown: 2020-03-23}}

# What-ifs for every region that has measures; see docs/scenarios.md. Without this section they are
# five days earlier, five days later, and a fifth weaker.
# scenarios:
#   run:
#     - {name: a week earlier, shift: -7}
#     - {name: half the effect, scale: {lockdown: 0.5}}
#     - {name: no lockdown, drop: [lockdown], regions: [Italy]}
#     - {name: reopening in August, lift: {lockdown: 2020-08-01}, until: 2020-09-30}
