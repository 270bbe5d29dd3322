import pytest

from quaranta.documents import read_document
from quaranta.errors import InputError


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_scalars_mean_what_their_writer_meant(tmp_path, encoding):
    path = tmp_path / "file.yaml"
    path.write_bytes("a: [NO, 1e6, 010, 2020-03-10, true, 武汉]\r\n".encode(encoding))
    assert read_document(path).content == {"a": ["NO", 1e6, "010", "2020-03-10", True, "武汉"]}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"a: 1\nb: 2\na: 3\n", "line 3: 'a' is already given on line 1"),
        (b"a:\n\tb: 1\n", "line 2: not valid YAML"),
        ("a: Zürich\n".encode("cp1252"), "save it as UTF-8"),
        (b"a: &loop [*loop]\n", "an alias refers to itself"),
        (b"a: !!python/name:os.getcwd\n", "line 1: not valid YAML"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, content, message):
    path = tmp_path / "file.yaml"
    path.write_bytes(content)
    with pytest.raises(InputError, match=message) as failure:
        read_document(path)
    assert str(failure.value).startswith(str(path))
