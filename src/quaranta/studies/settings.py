"""The `studies` section of the config."""

from quaranta.documents import Strict


class StudySettings(Strict):
    pass
