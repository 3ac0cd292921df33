import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import aidcore as aid
from aidcore.calculus import grouping
from aidcore.extend import as_object

DICE = ["1525511252", "3146253641", "6611661166"]
ESTIMATORS = st.sampled_from(["bdm", "bdm-code-sliding", "block-entropy", "entropy", "zlib"])
LETTERS = st.sampled_from(["01", "1", "012", "1a", "ACGT", "\0\1é漢", "0123456789abc"])
TEXTS = st.lists(LETTERS.flatmap(lambda letters: st.text(letters, max_size=15)), max_size=8)


def plain(objects, estimator="bdm", **options):
    return pytest.approx([aid.complexity(x, estimator, **options) for x in objects], abs=1e-9)


@given(TEXTS, ESTIMATORS, st.booleans())
def test_texts_share_all_their_symbols(texts, estimator, normalized):
    alphabet = aid.String("".join(texts)).alphabet
    found = aid.complexities(texts, estimator, normalized=normalized)
    strings = [aid.String(text, alphabet=alphabet) for text in texts]
    assert found.tolist() == plain(strings, estimator, normalized=normalized)


@given(TEXTS, ESTIMATORS, st.booleans())
def test_compare_leaves_each_text_its_own_alphabet(texts, estimator, normalized):
    found = aid.compare(texts, estimator, normalized=normalized).values[:, 0]
    assert found.tolist() == plain(texts, estimator, normalized=normalized)


@given(st.lists(st.lists(st.integers(-1, 11), max_size=14), min_size=1, max_size=6), st.data())
def test_the_form_of_each_object_does_not_matter(rows, data):
    forms = st.sampled_from([list, tuple, np.array, pd.Series, lambda row: np.array(row, float)])
    alphabet = aid.String([number for row in rows for number in row]).alphabet
    found = aid.complexities(data.draw(forms)(row) for row in rows)
    assert found.tolist() == plain(aid.String(row, alphabet=alphabet) for row in rows)


@given(LETTERS.flatmap(lambda letters: st.lists(st.text(letters, max_size=6), max_size=8)))
def test_ctm_of_many_equals_that_of_each(texts):
    alphabet = aid.String("".join(texts)).alphabet
    strings = [aid.String(text, alphabet=alphabet) for text in texts]
    assert aid.complexities(texts, "ctm").tolist() == plain(strings, "ctm")


def test_dice_get_one_table():
    expected = pytest.approx([35.8591, 39.1276, 32.1656], abs=1e-4)
    digits = np.array([list(map(int, text)) for text in DICE])
    for objects in (
        DICE,
        np.array(DICE),
        pd.Series(DICE),
        pd.DataFrame({"string": DICE}),
        dict(enumerate(DICE)),
        digits,
        pd.DataFrame(digits),
        sparse.csr_matrix(digits),
        pd.Series(digits.ravel()).groupby(np.arange(30) // 10),
        [aid.String(text) for text in DICE],
    ):
        assert aid.complexities(objects).tolist() == expected
    for alphabet in ("123456", range(1, 7), set("123456")):
        assert aid.complexities(DICE[2:], alphabet=alphabet) == pytest.approx(32.1656, abs=1e-4)
        assert aid.compare(DICE, "bdm", alphabet=alphabet).values[:, 0].tolist() == expected
    assert aid.compare(DICE, "bdm", one_alphabet=True).values[:, 0].tolist() == expected


@pytest.mark.parametrize("estimator", ["bdm", "entropy"])
def test_groups_and_jobs_change_nothing(estimator, monkeypatch):
    cells = np.random.default_rng(0).integers(2, size=(40, 5, 6))
    cells[-1, 0, 0] = 7
    expected = plain([aid.Matrix(each, alphabet=[0, 1, 7]) for each in cells], estimator)
    monkeypatch.setattr(grouping, "GROUP_CELLS", 100)
    assert aid.complexities(cells, estimator).tolist() == expected
    assert aid.complexities(list(cells), estimator, jobs=2 if estimator == "bdm" else 1) == expected


def test_kinds_may_be_mixed():
    graph = nx.karate_club_graph()
    found = aid.complexities([graph, "12", aid.Stack(["0", "1"]), np.eye(3)])
    on_three = [aid.String("12", alphabet="012"), aid.Stack(["0", "1"], alphabet="012")]
    assert found.tolist() == plain([graph, *on_three, aid.Matrix(np.eye(3), alphabet="012")])
    ring = nx.to_numpy_array(nx.path_graph(5))
    assert aid.complexities(ring[None], "degree-entropy") == plain([ring], "degree-entropy")


def test_an_estimator_sees_each_objects_labels():
    objects = [aid.String("a", labels=[5]), aid.String("b", labels=[7])]
    assert aid.complexities(objects, lambda obj: obj.labels()[0]).tolist() == [5, 7]


@pytest.mark.parametrize(
    ("objects", "options", "message"),
    [
        ({"ann": "12", "bo": "1a"}, {"alphabet": "12"}, "Object 'bo': 'a' is not in the given"),
        (pd.Series(["01", None], index=["p1", "p2"]), {}, "Object 'p2': It is missing"),
        (pd.Series([1525, 3146]), {}, "Object 0: 1525 is one number.*dtype=str"),
        (np.array([[0, 1], [1, np.nan]]), {}, "Object 1: nan at position 1"),
        (np.ma.masked_equal([[0, 1], [1, 9]], 9), {}, "Object 1: The array has masked"),
        ([[0, 1], [[0], [1, 1]]], {}, "Object 1: The rows are ragged"),
        (["01", "0" * 13], {"estimator": "ctm"}, "Object 1: ctm looks"),
        (["01", np.eye(6)], {"estimator": "bdm:block=5"}, "Object 1: block=5 is too large"),
        (["01", ""], {"estimator": lambda obj: 1 / obj.size}, "Object 1: .*ZeroDivisionError"),
        (pd.Series(["01", None], dtype="string"), {}, "Object 1: It is missing"),
        (["01"], {"alphabet": 6}, "lists the symbols"),
        ("0110", {}, "not one str"),
        (aid.Stack(["01"]), {}, "members"),
    ],
)
def test_an_error_names_its_object(objects, options, message):
    with pytest.raises(aid.AidError, match=message):
        aid.complexities(objects, **options)


def test_a_subclass_with_its_own_complexity_inherits_no_shortcut():
    class Doubled(type(aid.estimator("bdm"))):
        def complexity(self, obj):
            return 2 * super().complexity(obj)

    assert aid.complexities(["0110"], Doubled) == 2 * aid.complexity("0110")
    assert aid.profile("0110", 4, estimator=Doubled).values == 2 * aid.complexity("0110")


def test_a_batch_is_used_and_checked():
    class Batched(aid.Estimator):
        def __init__(self, answer):
            self.answer = answer

        def complexity(self, obj):
            return 1

        def batch_complexities(self, like, cells):
            return self.answer

    assert aid.complexities(["01", "10"], Batched([2, 3])).tolist() == [2, 3]
    assert aid.complexities(["01", "10"], Batched(None)).tolist() == [1, 1]
    with pytest.raises(aid.EstimatorError, match=r"Object 0: .* for 2 objects"):
        aid.complexities(["01", "10"], Batched([2]))


@given(st.lists(st.sampled_from([0, 1, 1, -1, 2, 256]), max_size=12), st.data())
def test_a_small_call_wraps_as_string_does(numbers, data):
    array = np.array(numbers).astype(
        data.draw(st.sampled_from(["?", "u1", "i1", ">i4", "i8", "f8"]))
    )
    seen = []
    for x in (numbers, array, array[::-1], np.array([array, array]).T, "".join(map(str, numbers))):
        aid.complexity(x, lambda obj: seen.append(obj) or 0)
        assert seen.pop() == (aid.Matrix(x) if np.ndim(x) == 2 else aid.String(x))


@pytest.mark.parametrize("stray", [1, 2, 256, 257, -1, 2**40])
@pytest.mark.parametrize("form", [np.asarray, np.asfortranarray, list])
def test_a_large_batch_of_wide_integers_in_threads(form, stray):
    cells = np.random.default_rng(0).integers(2, size=(30_000, 24))
    cells[-1, -1] = stray
    found = aid.complexities(form(cells))
    alphabet = sorted({0, 1, stray})
    for at in (0, 11_000, 22_000, -1):
        assert found[at] == pytest.approx(aid.complexity(aid.String(cells[at], alphabet=alphabet)))
    assert np.array_equal(found, aid.complexities(cells, jobs=1))


@pytest.mark.parametrize("function", [aid.complexity, aid.spectrum, aid.String, aid.Stack])
def test_a_groupby_is_not_one_object(function):
    groups = pd.DataFrame({"id": [1, 1, 2, 2], "key": [0, 1, 1, 1]}).groupby("id")
    for chosen in (groups, groups["key"], groups[["key"]]):
        with pytest.raises(aid.InputError, match=r"(?i)groupby"):
            function(chosen)


def test_a_groupby_of_one_column_is_a_string_for_each_group():
    groups = pd.DataFrame({"id": [1, 1, 2, 2], "key": [0, 1, 1, 1], "age": 9}).groupby("id")
    assert aid.complexities(groups[["key"]]).tolist() == plain(["01", "11"])
    assert aid.compare(groups[["key"]], "bdm").items == [1, 2]
    with pytest.raises(aid.InputError, match="Choose the one"):
        aid.complexities(groups[["key", "age"]])


@pytest.mark.parametrize("dtype", ["?", "i1", "u2", "i4", "i8", ">i4", "f8"])
@pytest.mark.parametrize("shape", [(24,), (5, 6), (1, 7)])
def test_a_list_of_arrays_in_any_layout(dtype, shape):
    wide = np.random.default_rng(0).integers(2, size=(40, *np.multiply(shape, 2))).astype(dtype)
    corner, sparse = tuple(map(slice, shape)), (slice(None, None, -2),) * len(shape)
    arrays = [part for it in wide for part in (it[corner], it[sparse], it[corner].copy("F"))]
    expected = aid.complexities(np.array(arrays))
    assert np.array_equal(aid.complexities(arrays), expected)
    for odd in (arrays[0] * 256 if dtype == "i8" else arrays[0] * 2, arrays[0][..., 1:], "0110"):
        wrapped = [*map(as_object, [*arrays, odd])]
        assert np.array_equal(aid.complexities([*arrays, odd]), aid.complexities(wrapped))
