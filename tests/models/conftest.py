import pytest
import yaml

from quaranta.models.loading import load_model

SIR = {
    "compartments": ["S", "I", "R"],
    "parameters": {"N": 1e6, "beta": 0.3, "gamma": 0.1},
    "flows": [
        {"from": "S", "to": "I", "rate": "beta * S * I / N"},
        {"from": "I", "to": "R", "rate": "gamma * I"},
    ],
    "initial": {"S": "N - I", "I": 10},
    "infected": ["I"],
    "observed": {"confirmed": "entered(I)"},
}


@pytest.fixture(scope="session")
def sir_with(tmp_path_factory):
    """A plain SIR model, with any of its file's sections replaced."""

    def load(**sections):
        path = tmp_path_factory.mktemp("model") / "model.yaml"
        path.write_text(yaml.safe_dump(SIR | sections, sort_keys=False))
        return load_model(path)

    return load
