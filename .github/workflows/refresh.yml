# Downloads the sources again each day and publishes the report.
# In the repository's settings, set Pages > Source to "GitHub Actions".
name: Refresh

on:
  schedule:
    - cron: "17 5 * * *"
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: refresh

jobs:
  refresh:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    outputs:
      status: ${{ steps.refresh.outputs.status }}
    env:
      # .snakemake holds the checksums and params by which Snakemake knows what is up to date.
      KEPT: |
        .snakemake
        resources/downloads
        results
        logs
        ~/.cache/quaranta
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: constraints.txt
      - run: make setup
      # A cache cannot be overwritten, so each run saves its own and restores the newest.
      - uses: actions/cache/restore@v4
        with:
          path: ${{ env.KEPT }}
          key: refresh-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: refresh-
      - name: Refresh
        id: refresh
        # Status 3 is a failed source: the report is still published, and the last job then fails.
        run: |
          status=0
          .venv/bin/quaranta refresh --configfile config/live.yaml >>"$GITHUB_STEP_SUMMARY" || status=$?
          echo "status=$status" >>"$GITHUB_OUTPUT"
          [ "$status" = 0 ] || [ "$status" = 3 ]
      - uses: actions/cache/save@v4
        if: ${{ !cancelled() && steps.refresh.outcome != 'skipped' }}
        with:
          path: ${{ env.KEPT }}
          key: refresh-${{ github.run_id }}-${{ github.run_attempt }}
      - run: install -D results/report.html site/index.html
      - uses: actions/upload-pages-artifact@v3
        with:
          path: site

  publish:
    needs: refresh
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.pages.outputs.page_url }}
    steps:
      - id: pages
        uses: actions/deploy-pages@v4

  sources:
    needs: refresh
    if: needs.refresh.outputs.status != '0'
    runs-on: ubuntu-latest
    steps:
      - run: |
          echo "::error::A source failed. The log of the refresh says which, and why."
          exit 1
