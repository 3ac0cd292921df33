import numpy as np
import pytest
from scipy.signal import lfilter
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils import estimator_checks

import aidcore as aid
from aid_sklearn import ComplexityFeatures

EPOCHS = np.random.default_rng(0).normal(size=(20, 2, 200))
LABELS = np.arange(20) % 2
EPOCHS[LABELS == 1] = lfilter([1], [1, -0.9], EPOCHS[LABELS == 1])


@estimator_checks.parametrize_with_checks([ComplexityFeatures(["bdm", "lz76"])])
def test_the_checks_of_scikit_learn(estimator, check):
    check(estimator)


@pytest.mark.filterwarnings("ignore:X (has|does not have valid) feature names")
@pytest.mark.parametrize(
    "name",
    [
        "check_transformer_get_feature_names_out",
        "check_transformer_get_feature_names_out_pandas",
        "check_dataframe_column_names_consistency",
        "check_set_output_transform_pandas",
    ],
)
def test_its_checks_of_feature_names(name):
    getattr(estimator_checks, name)("ComplexityFeatures", ComplexityFeatures())


def test_each_name_says_what_its_column_holds():
    features = ComplexityFeatures(["bdm", "lz76"], scale=[1, 4]).set_output(transform="pandas")
    frame = features.fit_transform(EPOCHS)
    assert list(frame)[:5] == [
        "ch0_bdm",
        "ch0_bdm_scale4",
        "ch0_lz76",
        "ch0_lz76_scale4",
        "ch1_bdm",
    ]
    expected = [aid.complexity(aid.symbolize(it, scale=4), "lz76") for it in EPOCHS[:, 1]]
    assert frame["ch1_lz76_scale4"].tolist() == pytest.approx(expected)


def test_symbols_keep_the_alphabet_that_fit_saw():
    throws = np.array([[1, 2, 3, 4, 5, 6], [6, 6, 1, 1, 6, 6]])
    features = ComplexityFeatures(symbolize=None).fit(throws)
    assert features.transform(throws[1:]) == aid.complexities(throws)[1]


def accuracy(epochs):
    pipeline = make_pipeline(ComplexityFeatures("lz76"), StandardScaler(), LogisticRegression())
    return cross_val_score(pipeline, epochs, LABELS, cv=2).mean()


def test_a_pipeline_tells_smooth_epochs_from_white_ones():
    assert accuracy(EPOCHS) == 1


def test_a_pipeline_takes_the_array_of_mne_epochs():
    mne = pytest.importorskip("mne")
    epochs = mne.EpochsArray(EPOCHS * 1e-6, mne.create_info(["Fz", "Cz"], 100), verbose=False)
    assert accuracy(epochs.get_data()) == 1


def test_bad_input():
    features, gap = ComplexityFeatures().fit(EPOCHS), EPOCHS.copy()
    gap[3, 1, 7] = np.nan
    with pytest.raises(aid.InputError, match="channel 1 of sample 3"):
        features.transform(gap)
    with pytest.raises(aid.InputError, match="one length"):
        features.transform(EPOCHS[..., :100])
    with pytest.raises(aid.OptionError, match="Unknown estimator"):
        ComplexityFeatures("lz").fit(EPOCHS)
