"""`quaranta simulate`."""

import click

from quaranta.cli.printing import print_table
from quaranta.errors import InputError


@click.command()
@click.argument("model")
@click.option("--days", type=int, help="Last day to print.  [default: the model's own]")
@click.option(
    "--set",
    "values",
    multiple=True,
    metavar="NAME=VALUE",
    help="Change a parameter, a compartment's start, or MEASURE.NAME: what a measure sets.",
)
@click.option(
    "--shift",
    "shifts",
    multiple=True,
    metavar="MEASURE=DAYS",
    help="Move a measure later, or earlier with a negative number.",
)
@click.option("--without", multiple=True, metavar="MEASURE", help="Leave a measure out.")
def simulate(
    model: str,
    days: int | None,
    values: tuple[str, ...],
    shifts: tuple[str, ...],
    without: tuple[str, ...],
) -> None:
    """Run MODEL, a library name or a YAML file, and print its compartments by day."""
    from quaranta.models.expressions import constant
    from quaranta.models.loading import load_model
    from quaranta.models.simulation import simulate as run

    def numbers(option: str, pairs: tuple[str, ...]) -> dict[str, float]:
        found = {}
        for pair in pairs:
            name, equals, text = pair.partition("=")
            if not equals:
                raise InputError("write it as NAME=NUMBER", place=f"{option} {pair}")
            try:
                found[name.strip()] = constant(text)
            except InputError as failure:
                raise InputError(failure.cause, place=f"{option} {pair}") from None
        return found

    changed = (
        load_model(model)
        .with_values(numbers("--set", values))
        .shifted(numbers("--shift", shifts))
        .without(*without)
    )
    print_table(run(changed, days).frame())
