"""The list of sources: the bundled one, under the config's `sources`."""

from pydantic import TypeAdapter

from quaranta.documents import Strict, read_document
from quaranta.paths import BUNDLE


class Source(Strict):
    url: str
    file: str
    sha256: str | None = None
    credit: str = ""


Sources = dict[str, Source]


def default_sources() -> Sources:
    content = read_document(BUNDLE / "resources" / "sources.yaml").content
    return TypeAdapter(Sources).validate_python(content)
