import csv
import io

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from aidcore.files import cells


def written(columns, delimiter=","):
    cells.write_columns(columns, ours := io.StringIO(), delimiter)
    writer = csv.writer(theirs := io.StringIO(), delimiter=delimiter, lineterminator="\n")
    lists = [each.tolist() if isinstance(each, np.ndarray) else each for each in columns.values()]
    writer.writerows(map(cells.safe_cell, row) for row in [columns, *zip(*lists, strict=True)])
    return ours.getvalue().split("\n"), theirs.getvalue().split("\n")


TEXTS = st.text('a1 ,;"\t\n\r=-é\x1b\x7f', max_size=3)
COLUMNS = st.sampled_from([TEXTS, st.floats(), TEXTS | st.none() | st.integers() | st.booleans()])


@given(st.integers(0, 3), st.lists(TEXTS, min_size=1, max_size=3), st.data())
def test_a_table_is_written_as_the_csv_module_does(rows, headings, data):
    columns = {
        heading: data.draw(st.lists(data.draw(COLUMNS), min_size=rows, max_size=rows))
        for heading in headings
    }
    for delimiter in ",\t":
        ours, theirs = written(columns, delimiter)
        assert ours == theirs


def test_long_columns_of_numbers_keep_their_spelling():
    generator = np.random.default_rng(0)
    whole = generator.integers(-(2**63), 2**63, 20_000)
    usual = generator.normal(size=20_000) * 10.0 ** generator.integers(-7, 19, 20_000)
    usual[:8] = 0, -0.0, np.nan, np.inf, 1e-4, 1e15, 1e16, 3
    ours, theirs = written({"a": whole, "b": whole.view(float), "c": usual, "d": usual.round(2)})
    assert ours == theirs
