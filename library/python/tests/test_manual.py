import doctest
import inspect
import re

import pytest

import ltlrace
from ltlrace import _core

# Another test may be using the cores, which `bench` warns of.
pytestmark = pytest.mark.filterwarnings("ignore::ltlrace.InputWarning")


def failures_in(text):
    test = doctest.DocTestParser().get_doctest(text, {}, "manual", None, 0)
    assert test.examples
    return doctest.DocTestRunner().run(test).failed


def blocks_of(path):
    return "\n".join(re.findall(r"```pycon\n(.*?)```", path.read_text(), re.DOTALL))


def test_the_guide_shows_what_happens(root):
    assert failures_in(blocks_of(root / "docs/guides/python.md")) == 0


def test_so_do_the_readme_and_the_docstring(root):
    assert failures_in(blocks_of(root / "README.md")) == 0
    assert failures_in(ltlrace.__doc__) == 0


def test_a_stale_example_fails():
    assert failures_in(">>> 1 + 1\n3\n") == 1


def test_every_public_function_and_class_has_a_docstring():
    for name in ltlrace.__all__:
        public = getattr(ltlrace, name)
        if inspect.isclass(public):
            assert not public.__doc__.startswith(f"{name}("), name  # As a dataclass makes one up.
            for member, method in vars(public).items():
                if inspect.isfunction(method) and not member.startswith("_"):
                    assert method.__doc__, f"{name}.{member}"
        elif inspect.isroutine(public):
            assert public.__doc__, name


def test_the_stubs_name_what_the_binding_has(root):
    stubs = (root / "library/python/ltlrace/_core.pyi").read_text()
    declared = set(re.findall(r"^(?:def|class) (\w+)", stubs, re.MULTILINE))
    assert declared == {name for name in dir(_core) if not name.startswith("_")}
