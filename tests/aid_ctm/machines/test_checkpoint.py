import json
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import aidcore as aid
from aid_ctm.machines import enumerate_machines, enumeration
from aid_ctm.machines.checkpoint import Checkpoint
from aid_ctm.machines.shards import run_shard
from aid_ctm.machines.space import Space

# Three binary states, stopped after 11 of 32 shards.
VERSION_1 = Path(__file__).with_name("checkpoint-v1.json")

# Saves after every shard, so that a kill often lands in a save, and stalls rather than finish.
EAGER_RUN = """
import itertools, sys, time
from aid_ctm.machines import checkpoint, enumerate_machines, enumeration, shards
checkpoint.SAVE_SECONDS = checkpoint.WORK_PER_SAVE = 0
shards.MIN_SHARDS = 400
calls = itertools.count()
def run_shard(*task):
    time.sleep(0 if next(calls) < 150 else 60)
    return shards.run_shard(*task)
enumeration.run_shard = run_shard
enumerate_machines(4, checkpoint=sys.argv[1], jobs=2)
"""


@pytest.fixture
def saved(tmp_path):
    return Path(shutil.copy(VERSION_1, tmp_path))


@pytest.fixture
def shards_run(monkeypatch):
    calls = []
    monkeypatch.setattr(
        enumeration, "run_shard", lambda *task: calls.append(task) or run_shard(*task)
    )
    return calls


def test_a_version_1_file_resumes_without_repeating_work(saved, shards_run):
    resumed = enumerate_machines(3, checkpoint=saved)
    assert len(shards_run) == 32 - 11
    finished = enumerate_machines(3, checkpoint=saved)
    assert len(shards_run) == 32 - 11
    assert resumed.counts == finished.counts == enumerate_machines(3).counts


def test_a_run_killed_twice_gives_the_same_counts(tmp_path):
    path = tmp_path / "run.json"

    def done():
        state = Checkpoint(path, Space.from_options(4)).load()
        return state.done if state else -1

    for shard in (0, 60):
        with subprocess.Popen([sys.executable, "-c", EAGER_RUN, path]) as process:
            while process.poll() is None and done() < shard:
                time.sleep(0.002)
            process.kill()
        assert shard <= done() < 400
    assert enumerate_machines(4, checkpoint=path).counts == enumerate_machines(4).counts


@pytest.mark.parametrize(
    "other", [{"states": 2}, {"symbols": 3}, {"dimensions": 2}, {"steps": 20}, {"max_size": 5}]
)
def test_other_parameters_are_refused(saved, other):
    with pytest.raises(aid.OptionError, match=f"made with {next(iter(other))}="):
        enumerate_machines(**{"states": 3, **other}, checkpoint=saved)
    assert saved.read_bytes() == VERSION_1.read_bytes()


def test_a_newer_version_is_refused(saved):
    saved.write_text(json.dumps({**json.loads(saved.read_text()), "version": 2}))
    with pytest.raises(aid.InputError, match=r"version 2.*Upgrade"):
        enumerate_machines(3, checkpoint=saved)


@given(st.data())
def test_damage_is_noticed(tmp_path_factory, data):
    whole = VERSION_1.read_bytes().rstrip()
    at = data.draw(st.integers(1, len(whole) - 1))
    flipped = whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :]
    path = tmp_path_factory.mktemp("damaged") / "run.json"
    for damaged in (whole[:at], flipped):
        path.write_bytes(damaged)
        with pytest.raises(aid.InputError, match="damaged"):
            enumerate_machines(3, checkpoint=path)


@pytest.mark.parametrize("content", [b"string,count\n", b"[1]", b'{"version": 1}', b"\xff\x00\xfe"])
def test_another_file_is_left_alone(tmp_path, content):
    path = tmp_path / "precious"
    path.write_bytes(content)
    with pytest.raises(aid.InputError, match="not a checkpoint"):
        enumerate_machines(2, checkpoint=path)
    assert path.read_bytes() == content


def test_an_unusable_path_stops_the_run_before_it_starts(tmp_path, shards_run):
    with pytest.raises(aid.AidError, match="Cannot write"):
        enumerate_machines(3, checkpoint=tmp_path / "missing" / "run.json")
    with pytest.raises(aid.AidError, match="Cannot read"):
        enumerate_machines(3, checkpoint=tmp_path)
    assert not shards_run
