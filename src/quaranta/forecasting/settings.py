"""The `forecast` section of the config."""

from pydantic import Field

from quaranta.documents import Strict


class ForecastSettings(Strict):
    backtest_weeks: int = Field(26, ge=0, strict=True)
    backtest_fitted_regions: int = Field(10, ge=0, strict=True)
