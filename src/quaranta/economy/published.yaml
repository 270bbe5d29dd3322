# What the tourism report of github.com/Holmze/Mathematical-Modeling (July 2020) gives for foreign
# travellers' spending in Italy, in EUR million. Its monthly table is not public, so the months are
# read off its figure, to within `reading_error`.
year: 2020
reading_error: 15
forecast: [2184, 1962, 2562, 3427, 4127, 4852, 5982, 6356, 4831, 4157, 2380, 2539]
actual: [2263, 1671, 429, 334]
# The year's loss as it took it from trade associations, and the share of the forecast that it
# therefore expected of the months still to come.
loss: 17000
remaining_share: 0.6
