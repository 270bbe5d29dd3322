"""The tourism study as the config asks for it, on the best figures that could be had."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from quaranta.economy.denton import monthly_estimate
from quaranta.economy.loss import Loss, estimate_loss
from quaranta.economy.published import Published, compare_months, compare_projection, load_published
from quaranta.economy.settings import TourismSettings
from quaranta.errors import InputError
from quaranta.ingest.periods.options import PeriodOptions
from quaranta.ingest.periods.reader import read_periods
from quaranta.ingest.periods.seasonal import Periods
from quaranta.ingest.sources import is_url
from quaranta.paths import BUNDLE

SAMPLE = BUNDLE / "resources" / "sample" / "tourism_italy.csv"
_ITALY = "Foreign travellers' spending in Italy"


@dataclass(frozen=True)
class Monthly:
    """Italy's quarters spread over months, and the nights that gave them their shape."""

    loss: Loss
    nights: Periods


@dataclass(frozen=True)
class Tourism:
    """`monthly` is the reason where Italy's months could not be estimated, and otherwise None for
    any other series. `published` is None unless the report's figures compare with ours.
    """

    name: str
    unit: str
    credit: str
    loss: Loss
    on_sample: bool = False
    monthly: Monthly | str | None = None
    published: Published | None = None

    def tables(self) -> dict[str, pd.DataFrame]:
        return _tables(self.loss)

    def italian_tables(self) -> dict[str, pd.DataFrame]:
        """Those that only Italy's revenue has, as far as its sources allow."""
        tables = {}
        if self.published:
            tables["projection"] = compare_projection(self.published, self.loss)
        if isinstance(self.monthly, Monthly):
            estimated = _tables(self.monthly.loss)
            tables |= {f"estimated_monthly_{n}": estimated[n] for n in ("series", "loss", "models")}
            if self.published:
                tables["published_months"] = compare_months(self.published, self.monthly.loss)
        return tables


def study_tourism(settings: TourismSettings, files: Sequence[str | Path]) -> Tourism:
    """`files` are the user's file, or else `settings.sources`: empty where they were not had."""
    own_file = settings.file and not is_url(settings.file)
    if not own_file and not Path(files[0]).stat().st_size:
        loss = _loss(read_periods(SAMPLE), TourismSettings(weight=settings.weight))
        credit = "Banca d'Italia's yearly figures, rounded, from the bundled sample"
        return Tourism(_ITALY, "EUR million", credit, loss, True, published=_comparable(loss))
    series = read_periods(files[0], settings)
    loss = _loss(series, settings)
    if settings.country:
        guests = f"Nights of {settings.guests} guests in {series.place}"
        study = Tourism(guests, series.unit, "Eurostat", loss)
    elif settings.file:
        study = Tourism(Path(files[0]).stem, series.unit, Path(files[0]).name, loss)
    else:
        monthly = _monthly(loss, Path(files[1]))
        study = Tourism(
            _ITALY, series.unit, "Banca d'Italia", loss, False, monthly, _comparable(loss)
        )
    return replace(study, name=settings.name or study.name, unit=settings.unit or study.unit)


def _loss(series: Periods, settings: TourismSettings) -> Loss:
    return estimate_loss(series, settings.until, settings.years, settings.window, settings.weight)


def _monthly(loss: Loss, file: Path) -> Monthly | str:
    if not file.stat().st_size:
        return "Eurostat's monthly nights could not be had"
    # The months are an extra, so a change in this live source must not cost the quarters too.
    try:
        nights = read_periods(file, PeriodOptions(country="IT"))
        fit = loss.fit
        months = monthly_estimate(fit.series, nights, fit.until)
        return Monthly(
            estimate_loss(months, fit.until, len(loss.by_year), fit.window, fit.weight), nights
        )
    except InputError as failure:
        return f"Eurostat's monthly nights are of no use ({failure.cause})"


def _comparable(loss: Loss) -> Published | None:
    published = load_published()
    return published if loss.fit.until + 1 == published.year else None


def _tables(loss: Loss) -> dict[str, pd.DataFrame]:
    return {
        "series": loss.fit.series.frame(),
        **loss.tables(),
        "backtest_forecasts": loss.backtest.forecasts(),
        "recovery": loss.recovery(),
    }
