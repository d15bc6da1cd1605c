# Copy to .github/workflows/purlins.yml, and set the repository variable PURLINCHECK_SOURCE to a
# git URL of purlincheck (git+https://...) or to the path of its checkout or wheel.
name: Purlins
on: [push, pull_request]

jobs:
  purlins:
    runs-on: ubuntu-latest
    env:
      PURLINCHECK_SOURCE: ${{ vars.PURLINCHECK_SOURCE }}
    steps:
      - uses: actions/checkout@v4
        with:
          lfs: true
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - run: python -m pip install "$PURLINCHECK_SOURCE"
      - run: purlincheck check models --out results --format ifc,bcf,json,html,junit
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: purlin-results
          path: results
