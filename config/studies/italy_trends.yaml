title: "Italy: trends before and after the lockdown"
credit: github.com/Holmze/Mathematical-Modeling
about: >-
  Daily new cases and deaths as two quartics, which meet 14 days after the lockdown of 10 March. The
  report then lets the first run on for five more days, as if the lockdown had come that much later.
day_zero: 2020-02-22
data:
  region: Italy
  source: wuhan_2019_ncov
  code: IT
  until: 2020-07-09
  stand_in: {region: Italy, code: IT}

trends:
  joint: 31
  delay: 5
  window: 7
  threshold: 3
  curves:
    confirmed:
      label: New cases
      before: [-0.01859, 1.06, -11.2, 56.29, -4.17]
      after: [-0.00008293, 0.02521, -1.834, -75.25, 9303]
    dead:
      label: New deaths
      before: [-0.002606, 0.1831, -3.053, 18.36, -26.47]
      after: [-0.00002334, 0.008104, -0.9067, 27.87, 588.8]

further:
  cases_before:
    {label: "Squared error of cases, before", of: confirmed.before.published_sse, corrected: confirmed.before.refitted_sse}
  cases_after:
    {label: "Squared error of cases, after", of: confirmed.after.published_sse, corrected: confirmed.after.refitted_sse}
  deaths_before:
    {label: "Squared error of deaths, before", of: dead.before.published_sse, corrected: dead.before.refitted_sse}
  deaths_after:
    {label: "Squared error of deaths, after", of: dead.after.published_sse, corrected: dead.after.refitted_sse}

errata:
  - >-
    Both "after" formulas print the t² term as t. Read as printed, the squared error of the deaths is
    {dead.after.printed_sse}; with the square restored it is {dead.after.published_sse}.
  - >-
    The report drops outliers and gives no rule. Here a day is dropped when it lies more than three
    robust deviations from the median of the week around it. The corrected values are those of a refit.
