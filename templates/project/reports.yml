# On a push: rebuilds the reports that changed, shows what moved, and publishes on GitHub Pages.
# Each month: fetches new data and opens a pull request that shows what moved. It publishes nothing.
#
# First:
# - Check that requirements.txt says where reportgen comes from.
# - Set Settings > Pages > Source to "GitHub Actions".
# - In Settings > Actions > General, allow GitHub Actions to create and approve pull requests.
# - If a source needs a key, add the secret CDSAPI_KEY or REPORTGEN_OPEN_METEO_KEY.
name: Reports

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "23 4 9 * *"  # the 9th, by when ERA5 has all of last month
  workflow_dispatch:
    inputs:
      fetch:
        description: Fetch new data and open a pull request, instead of publishing
        type: boolean
        default: false

permissions:
  contents: read

concurrency:  # a fetch has its own queue, so that it never displaces a run that would publish
  group: reports-${{ (github.event_name == 'schedule' || inputs.fetch) && 'fetch' || github.ref }}

defaults:
  run:
    shell: bash

jobs:
  build:
    if: github.event_name != 'schedule' && !inputs.fetch
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          lfs: true
          fetch-depth: 0
      - uses: actions/setup-python@v7
        with:
          python-version: "3.12"
          cache: pip
      - name: Install
        run: |
          sudo apt-get update
          sudo apt-get install -y libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
          if ! { pip install -r requirements.txt && reportgen --version; }; then
            echo "::error::requirements.txt needs a line like: reportgen-waves[cds] @ git+ADDRESS@COMMIT"
            exit 1
          fi
      - name: Restore the last build
        uses: actions/cache@v6
        with:
          path: _output
          key: reports-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: reports-
      - name: Find the earlier figures
        env:
          BASE: ${{ github.event.pull_request.base.sha || github.event.before || github.sha }}
        run: |
          mkdir -p "$RUNNER_TEMP/before"
          if [ -d _output ]; then
            cp -r _output/. "$RUNNER_TEMP/before"
          elif git worktree add --quiet --detach "$RUNNER_TEMP/base" "$BASE" &&
            (cd "$RUNNER_TEMP/base" && reportgen build --format json -o "$RUNNER_TEMP/before"); then
            echo "No build was cached. Old figures are those of $BASE, built anew." >> "$GITHUB_STEP_SUMMARY"
          else
            echo "No build was cached. A site with no earlier figures shows as added." >> "$GITHUB_STEP_SUMMARY"
          fi
      - name: Build
        # The cache is moved so that one which came in a commit is never believed.
        run: REPORTGEN_CACHE="$RUNNER_TEMP/cache" reportgen build
      - name: Map the example island
        # For an atlas of your own coast, put its site file and its box here.
        run: |
          if [ -e sites/made-up-island.yml ]; then
            reportgen screen sites/made-up-island.yml --box -0.4,66.8,0.45,67.3 -o _output/atlas
          fi
      - name: Show what changed
        run: reportgen diff "$RUNNER_TEMP/before" _output >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-pages-artifact@v5  # leaves out hidden files, such as the build's lists
        with:
          path: _output

  deploy:
    if: github.ref == 'refs/heads/main'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5

  # Uses no cache: GitHub drops one after a week. One site's failure does not hold back the others,
  # so each failure is noted for the pull request, and the job fails at its end.
  fetch:
    if: (github.event_name == 'schedule' || inputs.fetch) && github.ref == 'refs/heads/main'
    runs-on: ubuntu-latest
    outputs:
      new: ${{ steps.collect.outputs.new }}
    steps:
      - uses: actions/checkout@v7
        with:
          lfs: true
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: "3.12"
      - name: Install
        run: |
          sudo apt-get update
          sudo apt-get install -y libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
          if ! { pip install -r requirements.txt && reportgen --version; }; then
            echo "::error::requirements.txt needs a line like: reportgen-waves[cds] @ git+ADDRESS@COMMIT"
            exit 1
          fi
      - name: Build on the old data
        run: |
          mkdir -p "$RUNNER_TEMP"/{before,after,proposal}
          touch "$RUNNER_TEMP/failures"
          reportgen build --format json -o "$RUNNER_TEMP/before" ||
            echo "A site failed to build on the old data, so it has no old figures." >> "$RUNNER_TEMP/failures"
      - name: Fetch
        env:
          CDSAPI_KEY: ${{ secrets.CDSAPI_KEY }}
          REPORTGEN_OPEN_METEO_KEY: ${{ secrets.REPORTGEN_OPEN_METEO_KEY }}
        run: |
          reportgen fetch ||
            echo "A site's data could not be fetched, so it is not up to date." >> "$RUNNER_TEMP/failures"
      - name: Collect the new data
        id: collect
        run: |
          # A source writes one file for each year, in whichever folder its site names.
          git ls-files -z --modified --others --exclude-standard --exclude='.*' \
            -- '*/[12][0-9][0-9][0-9].csv' > "$RUNNER_TEMP/changed"
          if [ -s "$RUNNER_TEMP/changed" ]; then
            tar -cf "$RUNNER_TEMP/proposal/data.tar" --null -T "$RUNNER_TEMP/changed"
            echo "new=true" >> "$GITHUB_OUTPUT"
          else
            echo "No new data was fetched." >> "$GITHUB_STEP_SUMMARY"
          fi
      - name: Build on the new data
        if: steps.collect.outputs.new
        run: |
          # In a folder of its own, where a site that fails cannot keep its old report.
          reportgen build -o "$RUNNER_TEMP/after" ||
            echo "A site failed to build on the new data, and may show as removed. Do not merge." >> "$RUNNER_TEMP/failures"
          reportgen diff "$RUNNER_TEMP/before" "$RUNNER_TEMP/after" > "$RUNNER_TEMP/diff" ||
            echo "The reports could not be compared. Do not merge." >> "$RUNNER_TEMP/failures"
          sed 's/.*/**Warning:** &\n/' "$RUNNER_TEMP/failures" | cat - "$RUNNER_TEMP/diff" > "$RUNNER_TEMP/proposal/changes.md"
          head -c 1000000 "$RUNNER_TEMP/proposal/changes.md" >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v7
        if: steps.collect.outputs.new
        with:
          name: proposal
          path: ${{ runner.temp }}/proposal
          overwrite: true
      - name: Report failures
        run: |
          sed 's/^/::error::/' "$RUNNER_TEMP/failures"
          [ ! -s "$RUNNER_TEMP/failures" ]

  # The only job that may write to the repository. It installs nothing and sees no key.
  propose:
    if: ${{ !cancelled() && needs.fetch.outputs.new }}
    needs: fetch
    runs-on: ubuntu-latest
    permissions:
      contents: write
      pull-requests: write
    steps:
      - uses: actions/checkout@v7
        with:
          lfs: true
          fetch-depth: 0
      - uses: actions/download-artifact@v8
        with:
          name: proposal
          path: ${{ runner.temp }}/proposal
      - name: Open or update the pull request
        env:
          GH_TOKEN: ${{ github.token }}
          BRANCH: reportgen/new-data
          BOT: 41898282+github-actions[bot]@users.noreply.github.com
        run: |
          changes="$RUNNER_TEMP/proposal/changes.md" body="$RUNNER_TEMP/body.md"
          if [ "$(wc -c < "$changes")" -le 60000 ]; then  # GitHub takes 65,536 characters
            cp "$changes" "$body"
          else
            echo "**This list is cut short.** The run's artifact named proposal has all of it." > "$body"
            { echo; head -c 60000 "$changes" | LC_ALL=C sed '$d'; } >> "$body"
          fi
          printf '\nMerging publishes these reports. [The run](%s) has the logs.\n' \
            "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY/actions/runs/$GITHUB_RUN_ID" >> "$body"

          open=$(gh pr list --head "$BRANCH" --base main --state open --json number,isCrossRepository \
            --jq 'map(select(.isCrossRepository | not))[0].number // empty')
          if [ -n "$open" ]; then
            authors=$(git log --no-merges --format=%ae "HEAD..origin/$BRANCH")
            if [ -n "$authors" ] && grep -qvxF "$BOT" <<< "$authors"; then
              echo "::error::Pull request $open has someone's own commits. Merge or close it, and run this again."
              exit 1
            fi
          fi

          tar -xf "$RUNNER_TEMP/proposal/data.tar" --wildcards '*/[12][0-9][0-9][0-9].csv'
          git add -- '*/[12][0-9][0-9][0-9].csv'
          git -c user.name='github-actions[bot]' -c user.email="$BOT" commit --quiet -m "Update the wave data"
          git push --force-with-lease origin "HEAD:refs/heads/$BRANCH"
          if [ -n "$open" ]; then
            gh pr edit "$open" --body-file "$body"
          elif ! gh pr create --head "$BRANCH" --base main --title "Update the wave data" --body-file "$body"; then
            echo "::error::No pull request was opened. Check that Settings > Actions > General allows GitHub Actions to create them."
            exit 1
          fi
