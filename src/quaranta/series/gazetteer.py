"""What the downloaded tables say of places, under our codes."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import pandas as pd

from quaranta.series.known import CHINA, by_code, city, known_city, known_place
from quaranta.series.region import Place


def gazetteer(tables: Mapping[str, pd.DataFrame]) -> dict[str, Place]:
    """`tables` are those of `ingest.places`, by source."""
    divisions = _divisions(pd.concat([tables["area_codes"], tables["census"]]))
    places = by_code() | {place.code: place for place in divisions}
    for code, alias in _names(tables["country_codes"], tables["place_names"]):
        if code in places and alias:
            places[code] = replace(places[code], aliases=(*places[code].aliases, alias))
    for place in _populations(tables["population"]):
        places[place.code] = replace(places.get(place.code, place), population=place.population)
    return dict(sorted(places.items()))


def _divisions(rows: pd.DataFrame) -> list[Place]:
    """China's cities and counties. A county that shares a city's name gives way to the city."""
    provinces = {p.admin_code[:2]: p for p in by_code().values() if p.parent == CHINA}
    found: dict[str, Place] = {}
    for row in rows.groupby("code").last().reset_index().to_dict("records"):
        code, name = row["code"], row["chinese"]
        province = provinces.get(code[:2])
        if province is None or name == province.chinese:
            continue
        place = known_city(province.code, name) or city(province.code, name)
        listed = replace(
            place,
            chinese=name,
            admin_code=code,
            level="city" if code.endswith("00") else "county",
            population=row["population"] if row["population"] > 0 else place.population,
        )
        if place.code not in found or _precedence(listed) > _precedence(found[place.code]):
            found[place.code] = listed
    return list(found.values())


def _precedence(place: Place) -> tuple[bool, bool]:
    return place.level == "city", place.population is not None


def _names(countries: pd.DataFrame, cities: pd.DataFrame) -> Iterator[tuple[str, str]]:
    for code, chinese, english in countries.itertuples(index=False):
        yield from ((code, chinese), (code, english))
    for province, chinese, english in cities.itertuples(index=False):
        parent = known_place(province)
        if chinese and parent:
            yield (known_city(parent.code, chinese) or city(parent.code, chinese)).code, english


def _populations(rows: pd.DataFrame) -> Iterator[Place]:
    """JHU gives a territory its own ISO code, and a state or province that of its country."""
    rows = rows[(rows["county"] == "") & (rows["code"] != "") & (rows["population"] > 0)]
    countries = set(rows["code"][rows["province"] == ""])
    for code, province, _, population in rows.itertuples(index=False):
        if not province or code not in countries:
            place = by_code().get(code)
        elif code == CHINA:
            place = known_place(province)
        else:
            place = Place(f"{code}/{province}", province, province, "province", code)
        if place:
            yield replace(place, population=population)
