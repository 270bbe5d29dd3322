"""The `sensitivity` section of the config."""

from quaranta.documents import Strict


class SensitivitySettings(Strict):
    pass
