"""The places that are known without any download."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache

import pycountry
from babel import Locale

from quaranta.paths import BUNDLE
from quaranta.series.names import folded, is_chinese, romanised, stem, without_remark
from quaranta.series.region import Place

CHINA = "CN"
OUTSIDE_MAINLAND = ("HK", "MO", "TW")
_MUNICIPALITIES = ("CN-BJ", "CN-CQ", "CN-SH", "CN-TJ")


def known_place(name: str) -> Place | None:
    """The country, Chinese province or ship of this name or code, or else the one city."""
    index = _by_name()
    for spelling in (name, without_remark(name)):
        if found := index.get(folded(spelling)):
            return found
    if is_chinese(name):
        bare = folded(without_remark(name))
        for spelling in (
            stem(name),
            re.sub("(群?岛|共和国)$", "", bare),
            f"{bare}岛",
            f"{bare}群岛",
        ):
            if found := index.get(spelling):
                return found
    return None


def known_city(province: str, name: str) -> Place | None:
    return _cities_by_name().get((province, stem(name)))


def city(province: str, chinese: str, english: str = "") -> Place:
    """A part of a Chinese province. Its code follows from its name, which every source has."""
    english = english or romanised(stem(chinese))
    code = f"{province}-{folded(english).upper()}"
    small = province in _MUNICIPALITIES or re.search("((?<!地)区|[县旗师团会])$", chinese)
    return Place(code, chinese, english, "county" if small else "city", province, chinese)


@cache
def by_code() -> dict[str, Place]:
    return {place.code: place for place in (*_countries(), *_provinces(), *_ships(), *_cities())}


@cache
def _by_name() -> dict[str, Place]:
    cities: dict[str, list[Place]] = {}
    index = {}
    for place in by_code().values():
        for spelling in _spellings(place):
            if place.in_province:
                cities.setdefault(spelling, []).append(place)
            else:
                index[spelling] = place
    # A city is known by its name alone only where that brings a population with it.
    return {
        name: found[0] for name, found in cities.items() if len(found) == 1 and found[0].population
    } | index


@cache
def _cities_by_name() -> dict[tuple[str, str], Place]:
    return {
        (place.parent, stem(name)): place
        for place in by_code().values()
        if place.in_province
        for name in (place.chinese, place.english, *place.aliases)
    }


def _spellings(place: Place) -> set[str]:
    names = [place.code, place.english, place.chinese, place.admin_code, *place.aliases]
    if place.parent:
        names.append(stem(place.chinese))
    return {folded(name) for name in names if name}


def _countries() -> Iterator[Place]:
    english, chinese = Locale("en").territories, Locale("zh").territories
    for row in _rows("countries"):
        code = row["code"]
        name = row["english"] or english[code].replace("&", "and").replace("St. ", "Saint ")
        iso = pycountry.countries.get(alpha_2=code)
        others = [getattr(iso, key, "") for key in ("alpha_3", "name", "official_name")]
        aliases = _aliases(row, [english[code], *others])
        yield Place(code, name, name, "country", "", chinese[code], "", _population(row), aliases)


def _provinces() -> Iterator[Place]:
    for row in _rows("provinces"):
        yield Place(
            *(row["code"], row["english"], row["english"], "province", CHINA),
            *(row["chinese"], row["admin_code"], _population(row), _aliases(row)),
        )


def _ships() -> Iterator[Place]:
    for row in _rows("ships"):
        name = row["english"]
        yield Place(row["code"], name, name, chinese=row["chinese"], aliases=_aliases(row))


def _cities() -> Iterator[Place]:
    for row in _rows("cities"):
        yield replace(
            city(row["province"], row["chinese"], row["english"]),
            name=row["english"],
            admin_code=row["admin_code"],
            population=_population(row),
            aliases=_aliases(row),
        )


def _rows(table: str) -> list[dict[str, str]]:
    with (BUNDLE / "resources" / "regions" / f"{table}.csv").open(encoding="utf-8") as lines:
        return list(csv.DictReader(lines))


def _aliases(row: dict[str, str], others: Iterable[str] = ()) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, [*row["aliases"].split("|"), *others])))


def _population(row: dict[str, str]) -> float | None:
    return float(row["population"]) if row["population"] else None
