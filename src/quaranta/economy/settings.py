"""The `tourism` section of the config."""

from quaranta.documents import Strict


class TourismSettings(Strict):
    pass
