"""What the usual headers mean. Each list is in order of preference."""

import re
from functools import cache
from typing import Literal, NamedTuple

from quaranta.ingest.tables.reader import name_key


def _keys(names: str) -> list[str]:
    return [name_key(name) for name in names.split()]


DATES = _keys(
    "date date_reported daterep report_date reporting_date date_of_report observation_date "
    "data datum fecha 日期 报告日期 报道时间 时间 datetime timestamp last_update update_time "
    "day time jour giorno día tag t day_number days 天 天数"
)
COUNTRIES = _keys(
    "country country_region country_name countries_and_territories nation stato paese país pays "
    "国家 国家地区"
)
# From the largest to the smallest; each line holds names for one level.
AREAS = [
    _keys("region region_name denominazione_regione regione bundesland land 地区 区域"),
    _keys("province_state province state province_name state_name denominazione_provincia "
          "provincia 省份 省"),
    _keys("admin2 county city district municipality city_name 城市 市"),
    _keys("location location_name entity place area area_name territory name"),
]  # fmt: skip
CODES = _keys("code iso_code country_code iso3 iso2 iso geo_id")
VALUES = _keys("value count counts number n")
WHOLE_PLACE = frozenset(_keys("total all totale gesamt 合计 总计 全部"))

_COUNTS = {
    "confirmed": "confirmed confirmedcases cases case infected infections positive positives casi "
    "positivi casos confirmados casosconfirmados cas casconfirmés confirmés fälle bestätigt 确诊",
    "recovered": "recovered recoveries recovery cured discharged healed dimessi_guariti guariti "
    "recuperados guéris genesen genesene 治愈 出院 治愈出院 康复",
    "dead": "dead deaths death died deceased fatalities fatal deceduti decessi morti muertes "
    "fallecidos muertos óbitos mortes décès todesfälle tote verstorbene 死亡",
}
_TOTAL = "cumulative cumul cum total totale totali totales acumulados cumulés gesamt 累计 累积"
_NEW = "dailynew daily new nuovi nuevos novos nouveaux neue inc incident perday 每日新增 新增"
_FILLER = "numberof noof num covid19 covid reported count counts cases 病例 人数 数"
_FILE_NAMES = {
    "confirmed": "confirm|确诊",
    "recovered": "recover|cured|治愈",
    "dead": "death|dead|deceased|死亡",
}
# Protezione Civile's: the first two are totals, and the third is those now ill.
_ALWAYS_TOTALS = _keys("dimessi_guariti deceduti")
_NOT_COUNTS = _keys("totale_positivi")

Accrual = Literal["total", "unsaid", "new"]


class Count(NamedTuple):
    name: str
    accrual: Accrual


def header_key(cell: str) -> str:
    """A header's key, without a unit in brackets."""
    return name_key(
        re.sub(r"(?i)[(\[（](n|no\.?|number|people|persons|人|例|[ymd/.-]+|utc)[)\]）]", "", cell)
    )


def count_named(cell: str) -> Count | None:
    """The count that a header such as `total_cases`, `New deaths` or `累计确诊` names."""
    key = header_key(cell)
    if len(key) > 50 or key in _NOT_COUNTS or "%" in cell:
        return None
    for name, words in _COUNTS.items():
        if match := _count_form(words).fullmatch(key):
            if match["new"] or match["new_after"]:
                return Count(name, "new")
            is_total = match["total"] or match["total_after"] or key in _ALWAYS_TOTALS
            return Count(name, "total" if is_total else "unsaid")
    return None


def counts_in_file_name(name: str) -> list[str]:
    named = [count for count, words in _FILE_NAMES.items() if re.search(words, name.lower())]
    return named or ["confirmed"] * ("cases" in name.lower())


def is_known(cell: str) -> bool:
    key = header_key(cell)
    return bool(count_named(cell)) or is_place(cell) or key in (*DATES, *VALUES)


def is_place(cell: str) -> bool:
    return any(header_key(cell) in names for names in (COUNTRIES, *AREAS))


@cache
def _count_form(words: str) -> re.Pattern[str]:
    word, total, new, filler = ("|".join(_keys(each)) for each in (words, _TOTAL, _NEW, _FILLER))
    before = rf"(?:(?P<total>{total})|(?P<new>{new})|{filler}|confirmed)*"
    after = rf"(?:(?P<total_after>{total})|(?P<new_after>{new})|{filler})*"
    return re.compile(f"{before}(?:{word}){after}")
