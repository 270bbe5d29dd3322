"""`quaranta init`."""

from pathlib import Path

import click

from quaranta.errors import InputError


@click.command()
def init() -> None:
    """Write a config to edit, with its manual and overlays, into config/. Never overwrites."""
    from quaranta.paths import BUNDLE

    folder = Path("config")
    try:
        folder.mkdir(exist_ok=True)
        for bundled in sorted((BUNDLE / folder).glob("*.*")):
            target = folder / bundled.name
            try:
                with target.open("xb") as stream:
                    stream.write(bundled.read_bytes())
            except FileExistsError:
                click.echo(f"kept {target}, which already exists", err=True)
            else:
                click.echo(f"wrote {target}", err=True)
    except OSError as failure:
        raise InputError(f"cannot be written ({failure.strerror})", failure.filename) from None
    click.echo("Edit config/config.yaml, then start the workflow with: quaranta run -c4", err=True)
