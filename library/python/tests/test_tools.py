import pathlib
import subprocess

import pytest

from ltlrace import Error, load, parse, read_results, reduce, track, tune

# Another test may be using the cores, which these calls warn of.
pytestmark = pytest.mark.filterwarnings("ignore::ltlrace.InputWarning")
VERDICTS = "sat = '^SAT'\nunsat = '^UNSAT'\nunknown = '^UNKNOWN'\n"


@pytest.fixture
def suite():
    """Its solver crashes on any Until."""
    path = pathlib.Path("s.toml")
    path.write_text("families.counter = '1..6'\n[solvers.s]\n"
                    "command = ['sh', '-c', 'grep -q U $0 && exit 3; echo {says}', '{file}']\n"
                    "parameters.says = ['UNKNOWN', 'SAT']\n" + VERDICTS)
    return path


def test_reduce_gives_the_smallest_formula_as_a_spec(suite):
    found = reduce(parse("G(a U (b & c)) & F d"), "s:says=SAT", "small.ltlfmt", suite=suite)
    assert found.spec.text == load("small.ltlfmt").text == "a U a\n"
    assert found.spec.solve().verdict == "sat" and found.tests > 0 and not found.interrupted
    with pytest.raises(Error, match="expected a Spec"):
        reduce("a U b", "s:says=SAT", "small.ltlfmt", suite=suite)


def test_tune_writes_a_suite_of_the_best_member(suite):
    tuning = tune(suite, members=1, configs="s", out="tuned.toml")
    assert tuning.members == ("s:says=SAT",) and not tuning.wrong
    assert "s:says=SAT" in str(tuning) and len(read_results(tuning.runs)) > 0
    assert "s:says=SAT" in pathlib.Path("tuned.toml").read_text()


def test_track_names_the_commit_that_broke_the_solver():
    pathlib.Path("t.toml").write_text("configs = 's'\nfamilies.counter = 3\n[solvers.s]\n"
                                      "command = ['sh', '{checkout}/built', '{file}']\n" + VERDICTS)
    git = ["git", "-c", "user.name=t", "-c", "user.email=t@example.org",
           "-c", "maintenance.auto=false"]
    subprocess.run([*git, "init", "-q"], check=True)
    for script in "echo SAT", "echo SAT # tidier", "exit 3":
        pathlib.Path("solver").write_text(script)
        subprocess.run([*git, "add", "solver"], check=True)
        subprocess.run([*git, "commit", "-qm", script], check=True)
    common = {"build": "cp solver built", "out": "h.csv", "floor": 60, "memory": "1G"}
    assert track("t.toml", commits="HEAD~2..HEAD~", **common).outcome == "pass"
    history = track("t.toml", commits="HEAD~2..HEAD", **common)
    assert history.outcome == "fail" and history.rows == len(read_results("h.csv"))
    assert "exit 3" in history.text.partition("first bad commit")[2]
