"""FASTQ and GenBank, beside Biopython."""

import io

import pytest

import aidcore as aid

GENBANK = (
    "LOCUS       ONE    12 bp    DNA\nDEFINITION  Made up.\nORIGIN\n        1 acgttgcaag ct\n//\n"
)


@pytest.mark.parametrize("format", ["fastq", "genbank"])
def test_what_biopython_writes(read_all, format):
    records, files = (pytest.importorskip(f"Bio.{name}") for name in ("SeqRecord", "SeqIO"))
    letters = {"one": "ACGTTGCAAGCT" * 11, "two": "GATNACA"}
    written = [
        records.SeqRecord(
            records.Seq(text),
            name,
            name,
            annotations={"molecule_type": "DNA"},
            letter_annotations={"phred_quality": [31] * len(text)},
        )
        for name, text in letters.items()
    ]
    files.write(written, stream := io.StringIO(), format)  # quality 31 is written as @
    assert read_all(stream.getvalue()) == {name: aid.String(text) for name, text in letters.items()}


def test_wrapped_and_namesake_reads(read_all):
    found = read_all("@r 1\nAC\ngt\n+r\n@I\n+I\n@r 2\nTT\n+\nII\n")
    assert found == {"r": aid.String("ACGT"), "r (2)": aid.String("TT")}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("@r\nACGT\n+\nIII\n", "4 letters and 3 marks"),
        ("@r\nAC\n+\nII\n@s\nAC\n", "line 5: .*truncated"),
        (GENBANK.removesuffix("//\n"), "truncated"),
        (GENBANK.replace(" ct", ""), "declares 12 letters and has 10"),
        (GENBANK.replace("ORIGIN", "CONTIG"), "no letters"),
    ],
)
def test_damage(read, text, cause):
    with pytest.raises(aid.InputError, match=cause):
        read(text)
