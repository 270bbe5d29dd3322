"""`quaranta run`."""

import os

import click

SNAKEMAKE_ARGUMENTS = {"ignore_unknown_options": True, "allow_interspersed_args": False}


@click.command(context_settings=SNAKEMAKE_ARGUMENTS)
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED, metavar="[SNAKEMAKE ARGS]...")
def run(arguments: tuple[str, ...]) -> None:
    """Run the whole workflow in this folder.

    The arguments go to Snakemake: `-c4` for four cores, `-n` for a dry run,
    `--configfile config/live.yaml` for an overlay, `--profile profiles/slurm` for a cluster.
    """
    from quaranta.pipeline.launch import snakemake_command

    command = snakemake_command(arguments)
    os.execv(command[0], command)
