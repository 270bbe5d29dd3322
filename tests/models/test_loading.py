import math

import pytest

from quaranta.errors import InputError
from quaranta.models.expressions import constant
from quaranta.models.loading import load_model

FILE = """\
compartments: [S, I]
parameters:
  beta: 0.3
define:
  force: beta * I
  flow: force * S
flows:
  - {from: S, to: I, rate: flow}
initial: {S: 0.99, I: 0.01}
measures:
  masks: {day: 3, set: {beta: 0.1}}
"""


def refusal(tmp_path, old, new):
    path = tmp_path / "mine.yaml"
    path.write_text(FILE.replace(old, new))
    with pytest.raises(InputError) as failure:
        load_model(path)
    return str(failure.value).removeprefix(f"{path}, ")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("beta * I", "betta * I", "line 5: unknown name 'betta'; did you mean 'beta'?"),
        ("beta * I", "flow * I", "line 5: a cycle among definitions: force needs flow needs force"),
        ("to: I", "to: R", "line 8: unknown compartment 'R'"),
        ("{beta: 0.1}", "{bta: 0.1}", "line 11: unknown parameter 'bta'"),
        ("beta: 0.3", "beta: 1/0", "line 3: '1/0' is not a finite number"),
        ("beta: 0.3", "S: 0.3", "line 3: 'S' is already a name"),
        ("initial:", "initials:", "line 9: unknown key 'initials'; did you mean 'initial'?"),
        ("day: 3", "day: soon", "line 11: measures.masks.day: should be a valid integer"),
    ],
)
def test_a_mistake_is_refused_with_its_line(tmp_path, old, new, message):
    assert refusal(tmp_path, old, new).startswith(message)


@pytest.mark.parametrize(
    "text",
    ["print(I)", "I.real", "I[0]", "I if S else 0", "I > 1", "I; S", "len('a')", "(x for x in I)"],
)
def test_anything_but_arithmetic_is_refused(tmp_path, text):
    message = refusal(tmp_path, "beta * I", text)
    assert message.startswith("line 5: ")
    assert "not arithmetic" in message or "unknown function" in message


@pytest.mark.parametrize(
    ("text", "value"),
    [("1/7", 1 / 7), ("-2^2", -4), ("max(1, 3, 2)", 3), ("cos(pi)", -1), ("exp(1)", math.e)],
)
def test_arithmetic_has_its_usual_meaning(text, value):
    assert constant(text) == pytest.approx(value)


def test_an_unknown_model_suggests_the_nearest():
    with pytest.raises(InputError, match="did you mean 'staged_seird'"):
        load_model("staged_seir")
