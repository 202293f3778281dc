# For the repository of an SMT solver: copy this to .github/workflows/ltlrace-history.yml. It measures
# each commit that reaches main, adds the runs to history.csv on the branch ltlrace-history, and fails
# with the name of a commit that is wrong, crashes or is slower. The commands are for Z3: change the
# values under `env`.
name: ltlrace history

on:
  push:
    branches: [main, master]

permissions:
  contents: write

# One job at a time adds to the history. Each goes on from the last commit that is in it.
concurrency: ltlrace-history

env:
  LTLRACE_REPOSITORY: OWNER/ltlrace  # Where you take ltlrace from.
  PACKAGES: python3  # What your build needs, beside g++, CMake and Ninja.
  BUILD: >-
    CCACHE_BASEDIR=$PWD; export CCACHE_BASEDIR;
    cmake -B build -G Ninja -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_COMPILER_LAUNCHER=ccache &&
    cmake --build build --target shell
  COMMAND: '["{checkout}/build/z3", "-in"]'

jobs:
  track:
    runs-on: ubuntu-latest
    container: debian:13  # Z3 includes <format>, which g++ has from version 13.
    timeout-minutes: 350
    defaults:
      run:
        shell: bash
    steps:
      # Without git, the next step would download the files and no history.
      - run: apt-get update && xargs apt-get install -y git ca-certificates ccache <<<"$PACKAGES"
      - uses: actions/checkout@v4
        with:
          path: solver
          fetch-depth: 0
      - uses: actions/checkout@v4
        with:
          repository: ${{ env.LTLRACE_REPOSITORY }}
          path: ltlrace

      - name: Build ltlrace, and fetch the history
        run: |
          ltlrace/scripts/setup
          ltlrace/scripts/build
          if git -C solver rev-parse --quiet --verify origin/ltlrace-history; then
            git -C solver worktree add -b ltlrace-history ../history origin/ltlrace-history
          else
            git -C solver worktree add --orphan -b ltlrace-history ../history
          fi

      # Runners differ, so track builds an earlier commit again and lets the two take turns.
      # Any change to a solver's search moves its effort on some instance, so only time can fail.
      # At its limit, timeout stops track cleanly, and the next job goes on.
      - name: Track the new commits
        working-directory: solver
        run: |
          cat >../suite.toml <<END
          configs = ["unravel/solver", "doubling/solver"]
          timeout = 30
          families = { counter = 320, sum = 24, recursion = 40, planning = 8 }
          backends.solver.command = $COMMAND
          END
          since=$(cat ../history/last-commit || true)
          git merge-base --is-ancestor "$since" HEAD || since=$(git rev-parse HEAD~1)
          echo "$since" >../history/last-commit
          status=0
          timeout 300m ../ltlrace/build/ltlrace track ../suite.toml --commits "$since..HEAD" \
            --build "$BUILD" --signal time --out ../history/history.csv >../found.txt || status=$?
          ((status > 1)) || git rev-parse HEAD >../history/last-commit
          sed 's/^/    /' ../found.txt | tee -a "$GITHUB_STEP_SUMMARY"
          exit "$status"

      - name: Keep the history
        if: ${{ !cancelled() }}
        working-directory: history
        run: |
          git add --all
          git diff --cached --quiet ||
            git -c user.name=ltlrace -c user.email=ltlrace@localhost commit -m "Measure $GITHUB_SHA"
          git push origin ltlrace-history
          ../ltlrace/build/ltlrace report history.csv --out ../report.html

      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: ltlrace-history
          path: report.html
