"""The `forecast` section of the config."""

from quaranta.documents import Strict


class ForecastSettings(Strict):
    pass
