"""What the report calls the targets and the models."""

from quaranta.forecasting import layout

TARGET_NAMES = {layout.CASES: "cases", layout.DEATHS: "deaths"}
MODEL_NAMES = {
    layout.ENSEMBLE: "ensemble",
    layout.GROWTH: "growth regression",
    layout.LAGGED_CASES: "deaths from lagged cases",
    layout.MECHANISTIC: "SEIRD carried forward",
    layout.BASELINE: "last week repeats",
}
