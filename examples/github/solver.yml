# For the repository of an SMT solver: copy this to .github/workflows/ltlrace.yml. It builds a pull
# request and its base, runs ltlrace's strategies on both, and fails on a wrong verdict, an error, a
# lost instance or a slowdown. The commands are for Z3: change the values under `env`.
name: ltlrace

on: pull_request

permissions:
  contents: read

env:
  # Where you take ltlrace from. A repository variable would be empty in a pull request from a fork.
  LTLRACE_REPOSITORY: OWNER/ltlrace
  PACKAGES: python3  # What your build needs, beside g++, CMake and Ninja.
  BUILD: cmake -B build -G Ninja -DCMAKE_BUILD_TYPE=Release && cmake --build build --target shell
  COMMAND: '["./build/z3", "-in"]'  # From the top of your repository.
  REPEAT: 7

jobs:
  compare:
    runs-on: ubuntu-latest
    container: debian:13  # Z3 includes <format>, which g++ has from version 13.
    timeout-minutes: 180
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
      - uses: actions/checkout@v4
        with:
          repository: ${{ env.LTLRACE_REPOSITORY }}
          path: ltlrace

      - name: Build ltlrace and both solvers
        run: |
          ltlrace/scripts/setup
          ltlrace/scripts/build
          xargs apt-get install -y <<<"$PACKAGES"
          for side in old new; do (cd "$side" && bash -ec "$BUILD"); done

      # A command is relative to its suite, so the same text in each folder means that side's build.
      # The two take turns, so that a runner that slows down does not look like a regression.
      # Status 1 is a wrong verdict, which the comparison reports.
      - name: Measure both
        run: |
          tee old/ltlrace.toml >new/ltlrace.toml <<END
          configs = ["unravel/solver", "doubling/solver"]
          timeout = 30
          families = { counter = 320, sum = 24, recursion = 40, planning = 8 }
          backends.solver.command = $COMMAND
          END
          for repeat in $(seq "$REPEAT"); do
            for side in old new; do
              ltlrace/build/ltlrace bench "$side/ltlrace.toml" --repeat "$repeat" --resume \
                --out "$side.csv" || [[ $? == 1 ]]
            done
          done

      # Any change to a solver's search moves its effort on some instance, so only time can fail.
      - name: Compare
        run: |
          ltlrace/build/ltlrace report old.csv new.csv --out report.html
          ltlrace/build/ltlrace compare old.csv new.csv --any-solver --signal time -o markdown |
            tee -a "$GITHUB_STEP_SUMMARY"

      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: ltlrace
          path: |
            old.csv
            new.csv
            report.html
