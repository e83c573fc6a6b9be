name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: constraints.txt
      - uses: mamba-org/setup-micromamba@v2  # with it, .ci/run installs Quarto, SWAN and actionlint
        with:
          init-shell: none
      - run: bash .ci/run
        env:
          REPORTGEN_TEST_PROGRAMS: "1"  # their tests must not be skipped
      - run: PATH="$PWD/.programs/bin:$PATH" make docs  # the manual, and the examples beside it
      - uses: actions/upload-pages-artifact@v5  # leaves out hidden files, such as the build's lists
        with:
          path: _manual

  deploy:
    if: github.event_name == 'push'
    needs: test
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
