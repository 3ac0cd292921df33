"""Saved models keep opening. `formats` has a file of each kind and version."""

from pathlib import Path

import numpy as np
import pytest

import aid_rules
import aidcore as aid
import systems

FORMATS = Path(__file__).parent / "formats"


def test_version_1():
    thue_morse = aid_rules.read_model(FORMATS / "local-rule-v1.json")
    assert "".join(map(str, thue_morse.run("0", 15))) == "0110100110010110"
    counter = aid_rules.read_model(FORMATS / "counter-v1.json")
    assert counter.run([0], 599).tolist() == systems.counter(8, 600).tolist()


def test_a_round_trip(tmp_path):
    frames = np.array(list(".#"))[systems.life_like("3", "23", 6, 30, np.random.default_rng(0))]
    found = aid.explain(frames)
    found.save(tmp_path / "life.json")
    model = aid_rules.read_model(tmp_path / "life.json")
    assert model == found.model
    assert np.array_equal(model.run(frames[0], 5), frames)
    with pytest.raises(aid.OptionError, match=r"\.json"):
        found.save(tmp_path / "life.bnet")


@pytest.mark.parametrize(
    "text, words",
    [("{", "no saved model"), ("[]", "no saved model"), ('{"format_version": 2}', "Upgrade")],
)
def test_other_files(tmp_path, text, words):
    (tmp_path / "model.json").write_text(text)
    with pytest.raises(aid.InputError, match=words):
        aid_rules.read_model(tmp_path / "model.json")
