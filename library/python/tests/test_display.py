import html.parser
import subprocess
import sys

import ltlrace
from ltlrace import F, G, build, var

NAME = "<script>alert(1)</script> & $x$"


class Page(html.parser.HTMLParser):
    def __init__(self, shown):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(shown._repr_html_())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, text):
        self.texts.append(text)


def test_a_users_text_stays_text(folder):
    p = var(NAME)
    spec = build({NAME: G(p), "other": F(~p)}, name=NAME)
    log = [{"case:concept:name": NAME, "concept:name": NAME}]
    report = spec.check(log, per_case=True)
    (folder / "runs.csv").write_text(
        f"instance,config,repetition,status,wall_s,timeout_s\n{NAME},mine,1,sat,0.5,1\n")
    for shown in (spec, build(p).solve(), build(p).solve().model, spec.solve(core=True),
                  spec.analyze(), report, report.per_case, ltlrace.read_results("runs.csv")):
        page = Page(shown)
        assert NAME in page.texts and NAME in repr(shown)
        assert set(page.tags) <= {"div", "pre", "table", "thead", "tbody", "tr", "th", "td"}


def test_a_huge_model_is_abridged():
    model = ltlrace.parse("x = 0 & G(wnext(x) = x + 1) & F(x = 50000 & wX False)").solve().model
    page = Page(model)
    assert len(model["x"]) == 50001 and page.tags.count("tr") < 50
    assert {"0", "…", "50000"} <= set(page.texts)
    wide = build(ltlrace.all_of(var(f"p{i}") for i in range(500))).solve().model
    assert Page(wide).tags.count("th") < 30


def test_a_plan_and_a_nets_run_are_shown():
    assert "deliver" in Page(ltlrace.load("examples/planning/morning.pddl").plan()).texts
    assert "Deadlock" in repr(ltlrace.load("examples/processes/claims.pnml").analyze())


def test_only_to_pandas_needs_pandas():
    program = """import sys
sys.modules["pandas"] = sys.modules["numpy"] = None
import ltlrace
spec = ltlrace.parse("x = 3")
print(spec.check({"x": [3]}).result, spec.solve().model["x"][0])
spec.solve().model.to_pandas()"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert run.stdout == "ACCEPTED 3\n" and "to_pandas needs pandas" in run.stderr
