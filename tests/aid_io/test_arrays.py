"""MATLAB files, images, patterns of cells and workbooks."""

import io
import zipfile

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from PIL import Image

import aidcore as aid

CELLS = np.array([[0, 1, 1], [1, 0, 0]])
RING = np.roll(np.eye(4), 1, axis=1)


def mat(variables, **options):
    scipy.io.savemat(stream := io.BytesIO(), variables, **options)
    return stream.getvalue()


@pytest.mark.parametrize("options", [{}, {"do_compression": True}, {"format": "4"}], ids=str)
@pytest.mark.parametrize("form", [np.array, scipy.sparse.csc_array])
def test_matlab(read, options, form):
    data = mat({"n": 4, "title": "ring", "adj": form(RING)}, **options)
    assert read(data, "a.mat") == aid.Matrix(RING)
    assert read(data, "a.mat", kind="graph") == aid.Graph(RING)


def test_matlab_structs_cells_and_vectors(read_all, read):
    cells = np.empty(2, object)
    cells[:] = [CELLS, "text"]
    data = mat({"Problem": {"A": RING, "name": "x"}, "c": cells, "v": [0, 1, 1], "xyz": CELLS / 3})
    with pytest.raises(aid.InputError, match=r"--record: Problem.A, c\{1\}, v, xyz"):
        read_all(data)
    assert read(data, record="c{1}") == aid.Matrix(CELLS)
    assert read(data, record="v") == aid.String("011")
    assert read(data, kind="graph") == aid.Graph(RING)


def test_matlab_counts_layers_along_the_last_axis(read_all):
    assert list(read_all(mat({"a": np.dstack([CELLS] * 4)})).values()) == [aid.Matrix(CELLS)] * 4


def test_matlab_7_3(tmp_path):
    h5py = pytest.importorskip("h5py")
    with h5py.File(path := tmp_path / "a.mat", "w", userblock_size=512) as file:
        file["dense"], file["elsewhere"] = CELLS.T, h5py.ExternalLink("other.h5", "/a")
        ring, group = scipy.sparse.csc_array(RING), file.create_group("s/ring")
        group.update(
            {"data": ring.data, "ir": ring.indices.astype("u8"), "jc": ring.indptr.astype("u8")}
        )
        group.attrs["MATLAB_sparse"] = 4
    with path.open("r+b") as stream:
        stream.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
    assert aid.read_all(path) == {"dense": aid.Matrix(CELLS), "s.ring": aid.Matrix(RING)}


def test_text_named_mat_or_xls_is_a_table(read):
    assert (
        read("0 1 1\n1 0 0\n", "a.mat") == read("0\t1\t1\n1\t0\t0\n", "a.xls") == aid.Matrix(CELLS)
    )


def image(pixels, format, **options):
    Image.fromarray(np.asarray(pixels, np.uint8)).save(stream := io.BytesIO(), format, **options)
    return stream.getvalue()


def test_jpeg_is_turned_as_it_is_shown(read):
    blocks = np.kron(CELLS, np.ones((8, 8), int))
    (turned := Image.Exif())[274] = 6
    assert read(image(blocks * 255, "JPEG"), symbolize="threshold=128") == aid.Matrix(blocks)
    found = read(image(blocks * 255, "JPEG", exif=turned), symbolize="threshold=128")
    assert found == aid.Matrix(np.rot90(blocks, -1))


def test_every_page_of_a_tiff(read_all):
    second = Image.fromarray(np.uint8(RING * 255))
    found = read_all(image(CELLS * 255, "TIFF", save_all=True, append_images=[second]))
    assert found == {"page 1": aid.Matrix(1 - CELLS), "page 2": aid.Matrix(1 - RING)}


def test_equally_bright_colours_stay_apart(read):
    colours = np.array([[255, 0, 0], [0, 130, 0], [76, 76, 76]])
    assert read(image(colours[CELLS], "PNG")) == aid.Matrix(CELLS)
    with pytest.raises(aid.InputError, match="3 shades or colours"):
        read(image(colours[None], "PNG"))


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("#N Glider\nx = 3, y = 3, rule = B3/S23\nbo$2bo$3o! by Guy", ["010", "001", "111"]),
        ("x=4,y=4\n2\no2$\n#C gap\nbo!", ["1100", "0000", "0100", "0000"]),
        ("x = 0, y = 0\n2o$o!", ["11", "10"]),
        ("x = 4, y = 1, rule = Many\n.ApAyO!", [[0, 1, 25, 255]]),
    ],
)
def test_rle(read, text, rows):
    assert read(text) == aid.Matrix(rows)


def test_a_cut_pattern_is_refused(read):
    with pytest.raises(aid.InputError, match="truncated"):
        read("x = 3, y = 3\nbo$2b")


def ods(rows):
    names = " ".join(
        f'xmlns:{each}="urn:{each}"' for each in ("office", "table", "text", "calcext")
    )
    body = "".join(f"<table:table-row>{''.join(row)}</table:table-row>" for row in rows)
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {names}><office:body><office:spreadsheet>"
            f'<table:table table:name="one">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return stream.getvalue()


def number(value, repeats=1):
    return (
        f'<table:table-cell table:number-columns-repeated="{repeats}" '
        f'office:value-type="float" office:value="{value}"/>'
    )


def test_ods(read):
    rows = [[number(0), number(1, 2)], [number(1), number(0, 2)]]
    assert read(ods(rows)) == aid.Matrix(CELLS)
    failed = (
        '<table:table-cell office:value-type="float" office:value="0" '
        'calcext:value-type="error"><text:p>#DIV/0!</text:p></table:table-cell>'
    )
    with pytest.raises(aid.InputError, match="line 3: #DIV/0! is a spreadsheet's error"):
        read(ods([*rows, [number(1, 2), failed]]))
    with pytest.raises(aid.LimitError):
        read(ods([[number(1, 30_000)]] * 1000))


def test_xls(cases, read):
    found = aid.read_all(cases / "three-times.xls").values()
    assert [(graph.size, len(graph.edges()[0])) for graph in found] == [(5, 4)] * 3
    book = pytest.importorskip("xlwt").Workbook()
    sheet = book.add_sheet("one")
    for row in (0, 1, 3):
        sheet.write(row, 0, row % 2)
    sheet.row(2).set_cell_error(0, "#N/A!")
    book.save(stream := io.BytesIO())
    with pytest.raises(aid.InputError, match="line 3: #N/A is a spreadsheet's error"):
        read(stream.getvalue())


@pytest.mark.parametrize("name", ["x-error-row.xlsx", "x-error-series.xlsx"])
def test_the_error_cells_of_xlsx_do_not_vanish(cases, name):
    with pytest.raises(aid.InputError, match=r"line \d: #N/A is a spreadsheet's error"):
        aid.read(cases / name)


def test_a_chosen_array_gives_a_string_per_row(read_all):
    found = read_all(mat({"other": RING, "data": CELLS}), "a.mat", record="data", kind="string")
    assert found == {"data row 1": aid.String("011"), "data row 2": aid.String("100")}


def test_pages_that_only_imagej_counts_get_a_notice(read, capsys):
    read(image(CELLS * 255, "TIFF", description="ImageJ=1.53\nimages=3\n"))
    assert "only the first frame" in capsys.readouterr().err


def test_an_object_in_a_struct_does_not_cost_its_siblings(read_all, capsys):
    model = scipy.io.matlab.MatlabObject(np.array([(1,)], dtype=[("v", object)]), "Model")
    data = mat({"study": {"model": model, "ring": RING, "x": CELLS}, "fit": model})
    assert read_all(data) == {"study.ring": aid.Matrix(RING), "study.x": aid.Matrix(CELLS)}
    assert "passed over fit, study.model" in capsys.readouterr().err


def test_the_cells_of_version_7_3(tmp_path):
    h5py = pytest.importorskip("h5py")
    with h5py.File(path := tmp_path / "a.mat", "w", userblock_size=512) as file:
        file.update({"#refs#/a": RING.T, "#refs#/b": CELLS.T})
        file["nets"] = np.array([file[f"#refs#/{it}"].ref for it in "ab"], h5py.ref_dtype)
    with path.open("r+b") as stream:
        stream.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
    assert aid.read_all(path) == {"nets{1}": aid.Matrix(RING), "nets{2}": aid.Matrix(CELLS)}


def test_a_large_sparse_matrix_stays_sparse(read):
    matrix = scipy.sparse.csc_array(([1, 1], ([0, 1], [1, 0])), shape=(2**14, 2**14))
    assert read(mat({"a": matrix})) == aid.Graph.from_edges(2**14, [0], [1])


OCTAVE = "# name: A\n# type: matrix\n# rows: 2\n# columns: 3\n 0 1 1\n 1 0 0\n\n"


@pytest.mark.parametrize(
    ("name", "contents", "remedy"),
    [
        ("a.mat", OCTAVE * 2, "-v7"),
        ("a.mat", OCTAVE.replace("matrix", "sparse matrix\n# nnz: 2"), "-v7"),
        ("a.ca", "{{0, 1, 1}, {1, 0, 0}}", "Export"),
        ("a.m", "(* Created with Wolfram *)\n{{0, 1, 1},\n {1, 0, 0}}", "Export"),
        ("a.lif", "#Life 1.05\n#P 0 0\n.**\n*\n", "RLE"),
        ("a.txt", "#Life 1.06\n0 0\n1 0\n", "RLE"),
        ("a.txt", "!Name: glider\n.O\n..O\nOOO\n", "RLE"),
        ("a.cells", ".O\n..O\nOOO\n", "RLE"),
        ("a.flac", b"fLaC\0\0\0\x22", "WAV"),
    ],
)
def test_formats_without_a_reader_are_named(read, name, contents, remedy):
    with pytest.raises(aid.InputError, match=f"this is .*{remedy}"):
        read(contents, name)


def test_one_matrix_in_octaves_text_is_a_table(read):
    assert read(OCTAVE, "a.mat") == aid.Matrix(CELLS)
