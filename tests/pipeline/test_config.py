import re
from datetime import date

import pytest

from quaranta.errors import InputError
from quaranta.pipeline.config import load_config
from quaranta.pipeline.regions import RegionEntry, by_slug


@pytest.fixture
def load(tmp_path):
    def from_texts(*texts):
        files = [tmp_path / f"{position}.yaml" for position in range(len(texts))]
        for file, text in zip(files, texts, strict=True):
            file.write_text(text, encoding="utf-8")
        return load_config(files)

    return from_texts


def test_a_region_is_a_name_or_a_mapping(load):
    config = load("regions:\n- NO\n- 420100\n- {name: Italy, measures: {lockdown: 2020-03-10}}")
    assert [region.name for region in config.regions] == ["NO", "420100", "Italy"]
    assert config.regions[2].measures == {"lockdown": date(2020, 3, 10)}


def test_the_default_config_has_a_valid_example_of_every_section(load, root):
    text = (root / "config/config.yaml").read_text(encoding="utf-8")
    config = load(re.sub(r"^( *)# (?=[a-z]+:$|  |- )", r"\1", text, flags=re.MULTILINE))
    default = load(text)
    assert [key for key, value in config if value == getattr(default, key)] == []


def test_an_overlay_replaces_a_list_whole(load):
    config = load("regions: [Italy, Spain]", "regions: [Hubei]")
    assert [region.name for region in config.regions] == ["Hubei"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("region: [Italy]", "line 1: unknown key 'region'; did you mean 'regions'"),
        ("regions:\n- name: Italy\n  populaton: 5", "line 3: unknown key .*mean 'population'"),
        ("regions:\n- name: Italy\n  population: many", r"line 3: regions\[1\].population"),
        ("regions:\n- {name: Italy, end: 2020-02-30}", r"line 2: regions\[1\].end"),
        ("regions:\n- {name: A, start: 2020-05-01, end: 2020-04-01}", "must come before end"),
        ("regions: [Italy, Italy]", "'Italy' is listed 2 times"),
        ("regions: Italy", "regions: should be a valid list"),
    ],
)
def test_a_mistake_names_its_file_line_and_key(load, text, message):
    with pytest.raises(InputError, match=message) as failure:
        load("regions: [Hubei]", text)
    assert str(failure.value.file).endswith("1.yaml")


def test_slugs_are_safe_unique_and_blind_to_order():
    names = ["United Kingdom", "Côte d'Ivoire", "../x", "x", "=1+1", "con", "...", "武汉"]
    regions = [RegionEntry(name=name) for name in names]
    slugs = by_slug(regions)
    assert len(slugs) == len(names) and slugs == by_slug(regions[::-1])
    assert {"united-kingdom", "cote-divoire", "1-1", "con-region", "wuhan"} < set(slugs)
    assert all(slug.replace("-", "").isalnum() and slug.isascii() for slug in slugs)
