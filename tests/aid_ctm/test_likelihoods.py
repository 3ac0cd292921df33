from itertools import product

import pytest

import aid_ctm
import aidcore as aid

# What likelihood_d, likelihood_ratio and prob_random of the R package acss return.
ACSS = {
    "0101010101": (0.0071039910472863, 0.137466741371112, 0.120853416079145),
    "0110100110": (0.000421645474444548, 2.31607489985863, 0.69843865708744),
    "0000000000": (0.0158111091859103, 0.0617643258621123, 0.0581714080589043),
}


@pytest.mark.parametrize("text", ACSS)
def test_values_are_those_of_acss(text):
    functions = (aid_ctm.likelihood, aid_ctm.likelihood_ratio, aid_ctm.probability_random)
    assert [function(text) for function in functions] == pytest.approx(ACSS[text], rel=1e-9)


@pytest.mark.parametrize("alphabet", ["HT", "abc", "ACGT", "123456", "abcdefg"])
def test_likelihoods_sum_to_one(alphabet):
    strings = ["".join(each) for each in product(alphabet, repeat=3)]
    assert sum(aid_ctm.likelihood(s, alphabet=alphabet) for s in strings) == pytest.approx(1)


def test_the_alphabet_may_be_a_number():
    by_name = aid_ctm.likelihood_ratio("6616", alphabet="123456")
    assert aid_ctm.likelihood_ratio("6616", alphabet=6) == by_name
    assert aid_ctm.likelihood_ratio("6616") != by_name


def test_the_prior_multiplies_the_odds():
    found = aid_ctm.probability_random("0110", prior=0.75)
    assert found / (1 - found) == pytest.approx(3 * aid_ctm.likelihood_ratio("0110"))


@pytest.mark.parametrize(
    "text, options, message",
    [
        ("01" * 7, {}, "longest have 12"),
        ("", {}, "no strings of 0"),
        ("abcdefghij", {}, "10 symbols"),
        ("abc", {"alphabet": 2}, "hold them all"),
        ("01", {"prior": 2}, "probability"),
    ],
)
def test_bad_input(text, options, message):
    with pytest.raises(aid.AidError, match=message):
        aid_ctm.probability_random(text, **options)
