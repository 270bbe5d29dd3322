"""The `scenarios` section of the config."""

from quaranta.documents import Strict


class ScenarioSettings(Strict):
    pass
