# Copy this to .github/workflows/performance.yml. It builds a pull request and its base, measures
# both on one runner, and fails on a wrong verdict, a lost instance or a slowdown.
name: Performance

on: pull_request

permissions:
  contents: read

env:
  SUITE: ci  # A built-in suite, or the path of your own in the pull request, as in new/suite.toml.
  REPEAT: 7

jobs:
  compare:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
        with:
          ref: ${{ github.event.pull_request.base.sha }}
          path: old
      - uses: actions/checkout@v4
        with:
          path: new

      - name: Build both
        run: |
          for side in old new; do
            "$side/scripts/setup"
            "$side/scripts/build"
          done

      # The two take turns, so that a runner that slows down does not look like a regression.
      # Status 1 is a wrong verdict, which the comparison reports.
      - name: Measure both
        run: |
          for repeat in $(seq "$REPEAT"); do
            for side in old new; do
              "$side/build/ltlrace" bench "$SUITE" --repeat "$repeat" --resume --out "$side.csv" ||
                [[ $? == 1 ]]
            done
          done

      - name: Compare
        run: |
          new/build/ltlrace report old.csv new.csv --out report.html
          new/build/ltlrace compare old.csv new.csv -o markdown | tee -a "$GITHUB_STEP_SUMMARY"

      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: performance
          path: |
            old.csv
            new.csv
            report.html
