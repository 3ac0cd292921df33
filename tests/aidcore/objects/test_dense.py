import pickle

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from hypothesis import given

import aidcore as aid
from aidcore.testing import strategies

BITS = np.random.default_rng(0).integers(2, size=(9, 14))


@pytest.mark.parametrize(
    "convert",
    [
        lambda x: x.tolist(),
        lambda x: x.astype(bool),
        lambda x: x.astype(np.float32),
        lambda x: x.astype(">i2"),
        lambda x: x.astype(object),
        lambda x: x.astype(str),
        lambda x: 2 * x - 1,
        lambda x: 255 * x,
        np.asfortranarray,
        lambda x: np.repeat(x, 2, axis=-1)[..., ::2],
        lambda x: np.where(x, "b", "a").T.copy().T,
        lambda x: pd.DataFrame(x) if x.ndim == 2 else pd.Series(x),
        lambda x: (pd.DataFrame(x) if x.ndim == 2 else pd.Series(x)).astype("Int64"),
        lambda x: scipy.sparse.coo_array(x),
    ],
)
@pytest.mark.parametrize("cells", [BITS, BITS.ravel()], ids=["matrix", "string"])
def test_every_spelling_gives_one_value(convert, cells):
    assert aid.complexity(convert(cells)) == aid.complexity(cells)


def test_text_and_bytes():
    assert aid.String("0110") == aid.String(b"0110") == aid.String(iter([0, 1, 1, 0]))
    assert aid.String(bytes([0, 200, 7])).alphabet == (0, 7, 200)
    assert aid.String(["to", "be", "to"]).cells().tolist() == [1, 0, 1]


@pytest.mark.parametrize(
    "text", ["", "GATTACA", "naïve ☃", "a\0b", "\1\1", "2024", "1 0", "0" * 70]
)
def test_text_comes_back(text):
    assert str(aid.String(text)) == text


def test_numbers_come_back():
    for values in ([[0, 2], [2, 0]], [[-1, 1], [1, 1]], [[-5, 10**12], [3, 3]]):
        assert aid.Matrix(values).to_numpy().tolist() == values


def test_a_deletion_keeps_the_table():
    text = "0101101001012"
    values = aid.spectrum(text, estimator="bdm").values
    rest = aid.String(text[:-1], alphabet="012")
    assert values[-1] == pytest.approx(aid.complexity(text) - aid.complexity(rest))
    assert aid.complexity(rest) != aid.complexity(text[:-1])


def test_objects_share_nothing_with_their_input():
    cells = BITS.astype(np.uint8)
    matrix, found = aid.Matrix(cells), aid.spectrum(cells)
    aid.complexity(cells)
    assert cells.flags.writeable
    assert np.array_equal(cells, BITS)
    cells[:] = 0
    matrix.to_numpy()[:] = 0
    assert matrix == found.object == aid.Matrix(BITS)
    with pytest.raises(ValueError, match="read-only"):
        matrix.cells()[0, 0] = 1


@given(strategies.objects())
def test_pickling_and_hashing(obj):
    clone = pickle.loads(pickle.dumps(obj))
    assert clone == obj
    assert hash(clone) == hash(obj)


def test_labels_of_a_data_frame():
    frame = pd.DataFrame(np.eye(2), index=["a", "b"], columns=["x", "y"])
    assert aid.spectrum(frame).elements == [("a", "x"), ("a", "y"), ("b", "x"), ("b", "y")]
    assert aid.spectrum(frame, "delete-column").elements == ["x", "y"]


@pytest.mark.parametrize(
    "x, message",
    [
        ([0, 0.37, 1], r"0.37 at position 1 .* symbolize"),
        ([[0, 1], [np.nan, 1]], r"nan at position \(1, 0\)"),
        ([0, np.inf], "not a finite"),
        ([1e30, 0], "no symbol"),
        ([0, None], "None at position 1"),
        (["a", np.nan], "nan at position 1"),
        (["a", 1], "1 at position 1"),
        (pd.Series([1, None], dtype="Int64"), "position 1"),
        (np.ma.masked_equal([0, 1], 1), "masked"),
        ([1j, 0], "complex"),
        ([[0, 1], [1]], "row 0 has 2 values and row 1 has 1"),
        (np.zeros((2, 2, 2)), "one or two dimensions"),
        (5, "from int"),
        ({"a": 1}, "from dict"),
        (scipy.sparse.eye_array(10**5), "wrap it in Graph"),
    ],
)
def test_bad_input(x, message):
    with pytest.raises(aid.AidError, match=message):
        aid.complexity(x)


def test_given_alphabet():
    assert aid.String("AAC", alphabet="TGCA").cells().tolist() == [3, 3, 2]
    with pytest.raises(aid.InputError, match="'N' is not in"):
        aid.String("AN", alphabet="ACGT")
    with pytest.raises(aid.UnsupportedError, match="alphabet="):
        aid.spectrum("aaa", "flip")


def test_bit_planes_add():
    cells = np.random.default_rng(0).integers(16, size=(20, 20))
    for x in (cells, cells.ravel()):
        planes = sum(aid.complexity((x >> bit) & 1) for bit in range(4))
        assert aid.complexity(x) == pytest.approx(planes)


@pytest.mark.parametrize(
    "options, expected",
    [
        ({}, "010110"),
        ({"method": "threshold", "threshold": 0.5}, "011110"),
        ({"method": "quantiles", "levels": 3}, "021210"),
        ({"method": "difference"}, "10100"),
    ],
)
def test_symbolize(options, expected):
    assert str(aid.symbolize([0.5, 7.0, 1.5, 9.0, 2.5, -1.0], **options)) == expected


@pytest.mark.parametrize(
    "x, options",
    [([1.0, np.nan], {}), ([1.0], {"method": "threshold"}), ([1.0], {"levels": 3}), ([], {})],
)
def test_symbolize_refuses(x, options):
    with pytest.raises(aid.AidError):
        aid.symbolize(x, **options)


def test_symbols_that_fit_a_byte_come_back_as_bytes():
    assert aid.String(b"\x00\x01\xff").to_numpy().tobytes() == b"\x00\x01\xff"
    assert aid.Matrix([[0, 1]]).to_numpy().dtype == np.uint8
    assert aid.Matrix([[-1, 256]]).to_numpy().tolist() == [[-1, 256]]
