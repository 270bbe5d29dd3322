import re
from itertools import product


def test_the_documented_graph_is_the_workflows(root, command, tmp_path):
    options = ["--rulegraph", "mermaid-js", "--configfile", root / "config/all-regions.yaml"]
    graph = command("quaranta", "run", *options, cwd=tmp_path).stdout
    names = dict(re.findall(r"(id\d+)\[(\w+)\]", graph))
    real = {(names[a], names[b]) for a, b in re.findall(r"(id\d+) --> (id\d+)", graph)}

    page = (root / "docs/architecture.md").read_text(encoding="utf-8")
    arrows = re.findall(r"^  (.+) --> (.+)$", page, re.MULTILINE)
    drawn = {edge for ends in arrows for edge in product(*(end.split(" & ") for end in ends))}
    assert drawn == {edge for edge in real if edge[1] != "all"}
