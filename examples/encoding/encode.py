"""Bounded model checking, as an encoding for ltlrace.

Usage: encode.py FILE.vmt K. It prints the query for K steps, and then one
for each further bound that it reads from standard input.
"""
import re
import sys
from pathlib import Path


class System:
    """A transition system in VMT, as ltlrace writes it: a command a line."""

    def __init__(self, text: str) -> None:
        self.sorts = dict(re.findall(r"\(declare-fun (\w+) \(\) (.*)\)", text))
        self.rigid = re.findall(r"\(declare-(?:sort|fun \w+ \([^)]).*", text)
        self.parts = dict(re.findall(
            r"\(define-fun \.(init|trans|property) .*?\(! (.*) :.*", text))

    def at(self, part: str, state: int) -> str:
        """The formula over the values in this state and the next."""
        def rename(word: re.Match[str]) -> str:
            if word[1] not in self.sorts:
                return word[0]
            return f"|{word[1]}@{state + 1 if word[2] else state}|"
        return re.sub(r"([?\w]+)(\.next)?", rename, self.parts[part])

    def query(self, k: int) -> str:
        """Satisfiable if and only if the property fails after k steps."""
        lines = self.rigid + [f"(declare-const |{name}@{state}| {sort})"
                              for state in range(k + 1)
                              for name, sort in self.sorts.items()]
        lines.append(f"(assert {self.at('init', 0)})")
        lines += [f"(assert {self.at('trans', i)})" for i in range(k)]
        lines.append(f"(assert (not {self.at('property', k)}))")
        return "\n".join(lines) + "\n(check-sat)"


def main() -> None:
    system = System(Path(sys.argv[1]).read_text(encoding="utf-8"))
    # With this first line, ltlrace starts the program once, not for each k.
    print("(set-info :persistent true)")
    print(system.query(int(sys.argv[2])), flush=True)
    for line in sys.stdin:
        print(system.query(int(line)), flush=True)


if __name__ == "__main__":
    main()
