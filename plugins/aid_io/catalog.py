"""Every format. A module imports its heavy libraries only when a file needs them."""

from aid_io.arrays import hdf5, image, matlab, matrix_market, npy, rle
from aid_io.common.formats import Format
from aid_io.networks import (
    dl,
    dot,
    edge_list,
    gexf,
    gml,
    graph6,
    graphml,
    lgl,
    neighbours,
    node_link,
    pajek,
)
from aid_io.recordings import edf, wav
from aid_io.sequences import fasta, fastq, genbank, raw, text
from aid_io.tables import delimited, parquet, workbook
from aidcore.extend import Reader, Writer

READERS: list[type[Reader]] = [
    *(delimited.AnyTable, delimited.Edges, delimited.Cells),
    *(workbook.Xlsx, workbook.Ods, workbook.Xls, parquet.Parquet),
    *(graphml.GraphML, gexf.Gexf, gml.Gml, pajek.Pajek, node_link.Json, dot.Dot, dl.Dl, lgl.Lgl),
    *(graph6.Graph6, neighbours.Sif, neighbours.AdjacencyList),
    *(fasta.Fasta, fastq.Fastq, genbank.GenBank, text.Lines, text.Text, raw.Bytes, raw.Bits),
    *(npy.Npy, npy.Npz, matlab.Matlab, matrix_market.MatrixMarket, image.Image, rle.Rle),
    *(hdf5.Hdf5, edf.Edf, wav.Wav),
]
Format.built_in = [each for each in READERS if issubclass(each, Format)]
WRITERS: list[type[Writer]] = [
    *(graphml.GraphMLWriter, gml.GmlWriter, gexf.GexfWriter, node_link.JsonWriter),
    *(pajek.PajekWriter, edge_list.EdgeListWriter, edge_list.EdgeTableWriter),
    *(text.TextWriter, delimited.TableWriter, fasta.FastaWriter),
    *(npy.NpyWriter, npy.NpzWriter, matrix_market.MatrixMarketWriter, image.ImageWriter),
]
