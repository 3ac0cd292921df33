"""Signals: recordings, Parquet and HDF5, and tables or arrays with a channel in each column."""

import io

import edfio
import numpy as np
import pandas as pd
import pytest
from scipy.io import wavfile

import aidcore as aid

RANDOM = np.random.default_rng(0)
SIGNALS = {
    name: RANDOM.permutation(64) + offset
    for name, offset in [("Fz", -30), ("Cz", 400), ("Pz", 9000)]
}
CUT = {name: aid.symbolize(values, "median") for name, values in SIGNALS.items()}
FRAME = pd.DataFrame(SIGNALS)


def edf(signals, rates=(16, 16, 16), variant="Edf", **header):
    signal = getattr(edfio, f"{variant}Signal")
    channels = [
        signal(np.asarray(values, float), rate, label=name)
        for (name, values), rate in zip(signals, rates, strict=False)
    ]
    getattr(edfio, variant)(channels, **header).write(stream := io.BytesIO())
    return stream.getvalue()


def wav(samples):
    wavfile.write(stream := io.BytesIO(), 8000, samples)
    return stream.getvalue()


def parquet(frame):
    pytest.importorskip("pyarrow")
    return frame.to_parquet()


def hdf5(datasets):
    with pytest.importorskip("h5py").File(stream := io.BytesIO(), "w") as file:
        file.update(datasets)
    return stream.getvalue()


def npy(values):
    np.save(stream := io.BytesIO(), values)
    return stream.getvalue()


@pytest.mark.parametrize("variant", ["Edf", "Bdf"])
def test_each_channel_comes_under_its_name(read, read_all, monkeypatch, variant):
    monkeypatch.setattr("aid_io.recordings.edf._PIECE_BYTES", 100)
    data = edf(SIGNALS.items(), variant=variant, annotations=[edfio.EdfAnnotation(1, None, "go")])
    assert read_all(data, symbolize="median") == CUT
    assert read(data, symbolize="median", record="Cz") == CUT["Cz"]
    assert read(data, symbolize="median", record=3) == CUT["Pz"]
    assert list(read_all(data, symbolize="median", columns="Pz,1")) == ["Pz", "Fz"]
    assert read(data, symbolize="threshold=431.5", record="Cz") == CUT["Cz"]
    matrix = read(data, kind="matrix", symbolize="median", per_column=True)
    assert matrix == aid.symbolize(FRAME.to_numpy(), "median", axis=0)


def test_channels_may_differ_in_rate_and_share_a_name(read, read_all):
    data = edf([("EEG", SIGNALS["Fz"]), ("EEG", SIGNALS["Cz"][:8])], rates=(16, 2))
    found = read_all(data, symbolize="median")
    assert {name: len(each) for name, each in found.items()} == {"EEG": 64, "EEG (2)": 8}
    with pytest.raises(aid.InputError, match=r"EEG \(2\) at 2 Hz.*--columns"):
        read(data, kind="matrix", symbolize="median")


def test_a_recording_gives_runs(run, saved):
    done = run("causes", saved(edf(SIGNALS.items())), "-f", "csv")
    assert (done.exit_code, "Fz,Cz" in done.stdout) == (0, True)


@pytest.mark.parametrize("variant", ["Edf", "Bdf"])
@pytest.mark.parametrize("lost", [1, 96, 144, 288])
def test_a_truncated_recording_is_refused(read_all, variant, lost):
    with pytest.raises(aid.InputError, match=r"truncated: it has \d of 4 .* Fz, Cz, Pz"):
        read_all(edf(SIGNALS.items(), variant=variant)[:-lost], symbolize="median")


@pytest.mark.parametrize("dtype", ["int16", "int32", "float32"])
def test_wav(read_all, dtype):
    data = wav(FRAME.to_numpy(dtype))
    assert read_all(data, symbolize="median") == dict(zip("123", CUT.values(), strict=True))
    with pytest.raises(aid.InputError, match="truncated"):
        read_all(data[:-24], symbolize="median")


def test_silence_is_zero_in_eight_bits_too(read):
    assert str(read(wav(np.uint8([100, 200, 127, 129])), symbolize="threshold=0")) == "0101"


def test_compressed_sound_is_refused(read):
    data = bytearray(wav(np.uint8([1, 2, 3, 4])))
    data[20] = 7  # the code for mu-law
    with pytest.raises(aid.InputError, match="PCM"):
        read(bytes(data))


@pytest.mark.parametrize("limit", [10, 1000])
def test_parquet_channels_beside_their_times(read, read_all, monkeypatch, limit):
    monkeypatch.setattr("aid_io.common.limits.MOST_PARQUET_CELLS", limit)
    data = parquet((FRAME / 8).set_index(pd.date_range("2024", periods=64, freq="4ms", name="at")))
    assert read_all(data, symbolize="median", each_column=True) == CUT
    assert read(data, symbolize="median", columns="Cz") == CUT["Cz"]


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame({"source": ["#a", "b, c"], "target": ["b, c", "NA"], "weight": [0.5, 2]}),
        pd.DataFrame(np.eye(3, dtype=bool)[::-1], list("abc"), list("abc")),
        pd.DataFrame({"key": pd.Categorical(list("HTTH"))}),
    ],
)
def test_parquet_is_read_as_its_csv_is(read, frame):
    text = frame.to_csv(index=frame.index.dtype != int, quoting=1)
    assert read(parquet(frame)) == read(text)


def test_hdf5(read, read_all, capsys):
    signals = {f"eeg/{name}": values for name, values in SIGNALS.items()}
    data = hdf5(signals | {"eeg/time": np.arange(64) / 16, "rate": 16, "who": "anon"})
    assert read_all(data, symbolize="median") == {f"eeg/{it}": CUT[it] for it in sorted(CUT)}
    assert "passed over eeg/time, rate, who" in capsys.readouterr().err
    assert read(data, symbolize="median", record="eeg/Cz") == CUT["Cz"]
    table = hdf5({"all": FRAME.to_records(index=False)})
    assert read(table, symbolize="median", record="all/Pz") == CUT["Pz"]


@pytest.mark.parametrize("make", [lambda: parquet(FRAME), lambda: hdf5(SIGNALS)])
def test_half_a_file_is_refused(read_all, make):
    with pytest.raises(aid.InputError, match="truncated"):
        read_all((data := make())[: len(data) // 2])


CLOCK = np.cumsum(8 + RANDOM.normal(0, 0.3, 64)).round(3)


@pytest.mark.parametrize("heading", ["timer", "seconds", "sec", "ms", "Elapsed time", None])
def test_a_clock_is_no_signal(read, read_all, heading):
    text = FRAME.set_index(pd.Index(CLOCK, name=heading)).to_csv(header=heading is not None)
    pair = "\n".join(line.rsplit(",", 2)[0] for line in text.splitlines())
    assert read(pair, symbolize="median") == CUT["Fz"]
    assert read(text, symbolize="median", per_column=True).shape == (64, 3)
    assert [*read_all(text, symbolize="median", each_column=True).values()] == [*CUT.values()]


def test_a_later_clock_is_left_out_and_durations_are_not(read):
    assert read(FRAME.assign(seconds=CLOCK).to_csv(), symbolize="median").shape == (64, 3)
    beats = pd.DataFrame({"beat": range(64), "ms": SIGNALS["Cz"]}).to_csv(index=False)
    assert read(beats, symbolize="median") == CUT["Cz"]


def test_each_column_of_each_group(read_all):
    text = "who,a,b\nx,1,0\nx,0,0\ny,1,1\ny,1,0\n"
    found = read_all(text, each_column=True, group="who")
    assert {name: str(each) for name, each in found.items()} == (
        {"x a": "10", "y a": "11", "x b": "00", "y b": "10"}
    )


def test_a_column_may_end_early(read_all, capsys):
    found = read_all("a,b\n1,0\n0,1\n1,\n", each_column=True)
    assert found == {"a": aid.String("101"), "b": aid.String("01")}
    assert "'b' ends after 2 of 3 rows" in capsys.readouterr().err


def test_each_series_of_an_array(read_all):
    def series(values, **options):
        return read_all(npy(values), symbolize="median", each_column=True, **options)

    columns = FRAME.to_numpy()
    assert (
        series(columns) == series(columns.T, axis=0) == dict(zip("012", CUT.values(), strict=True))
    )
    assert series(np.stack([-columns.T, columns.T]))["1,2"] == CUT["Pz"]


@pytest.mark.parametrize(
    ("values", "options", "remedy"),
    [
        (FRAME.to_numpy().T, {"kind": "string", "per_column": True}, "omit --per-column"),
        (np.stack([FRAME.to_numpy().T] * 2), {}, "--each-column"),
    ],
)
def test_channels_that_turn_constant_get_a_notice(read_all, capsys, values, options, remedy):
    read_all(npy(values), symbolize="median", **options)
    line = capsys.readouterr().err
    assert "constant" in line and remedy in line


def test_faults_name_their_channel(read_all, capsys):
    options = {"symbolize": "median", "each_column": True}
    with pytest.raises(aid.InputError, match=r"line 3: .*missing.*'b'"):
        read_all("a,b\n1,2\n3,NaN\n2,1\n", **options)
    with pytest.raises(aid.InputError, match=r"row 2 lacks.*'2'"):
        read_all(wav(np.float32([[1, 2], [3, np.nan]])), **options)
    with pytest.raises(aid.InputError, match="'Fz'"):
        read_all(edf(SIGNALS.items()), **options, scale=100)
    read_all("a,b\n1,2\n3,2\n2,2\n", **options)
    assert "in 'b' every value is the same" in capsys.readouterr().err
