"""The `fit` section of the config."""

from quaranta.documents import Strict


class FitSettings(Strict):
    pass
