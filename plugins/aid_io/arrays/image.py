"""Images, through Pillow."""

import io
import math
import re
import warnings
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

import aidcore as aid
from aid_io.arrays import conversion
from aid_io.common import dense, limits
from aid_io.common.formats import Format, parsing
from aidcore.extend import Array, Reading, ReadOptions, Source, Writer

_FORMATS = {"PNG": "PNG", "PPM": "Netpbm", "JPEG": "JPEG", "MPO": "JPEG", "TIFF": "TIFF"}
_DESCRIPTION = 270
"""The number of the TIFF tag ImageDescription."""
# The rows of a table may be named P1, P2 and so on, but an image has no such second line.
_NETPBM = (
    rb"P[1-6](?![^\r\n]*+\s++[A-Za-z]\w*+(?:[ \t]++[-\d.]++)++[ \t]*+(?:[\r\n]|\Z))"
    rb"(?:[ \t]*(?:(?:#[^\r\n]*+)?[\r\n]\s*+)++| )[1-9]\d*\s+[1-9]\d*\s"
)


class Image(Format):
    """A PNG, JPEG, TIFF, PBM, PGM or PPM image."""

    name, priority = "image", 60
    suffixes = (".png", ".jpg", ".jpeg", ".tif", ".tiff", ".pbm", ".pgm", ".ppm")
    magic = rb"\x89PNG|\xff\xd8\xff|II[*+]\0|MM\0[*+]|" + _NETPBM

    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        return _read(source, options)


class ImageWriter(Writer):
    """A matrix of 0 and 1 as an image in which 1 is black."""

    name, suffixes, kinds = "image", (".png", ".pbm"), dense.GRIDS

    def obstacle(self, grid: dense.Grid, suffix: str) -> str | None:
        if grid.alphabet != (0, 1) or 0 in grid.shape:
            return "only cells of 0 and 1 make an image. Use .npy"
        return None

    def write(self, grid: dense.Grid, suffix: str, losses: list[str]) -> bytes:
        from PIL import Image

        dense.note_losses(grid, losses)
        image = Image.fromarray(grid.cells() == 0)
        image.save(stream := io.BytesIO(), "PNG" if suffix == ".png" else "PPM")
        return stream.getvalue()


class _Page(NamedTuple):
    shades: Array
    """Each pixel's brightness as it shows on white."""
    white: int
    colours: Array
    """Each pixel's colour as one number, since two colours may be equally bright."""


def _read(source: Source, options: ReadOptions) -> Iterator[Reading]:
    from PIL import Image, UnidentifiedImageError

    with parsing(source, "image"), warnings.catch_warnings(action="ignore"):
        try:
            image = Image.open(io.BytesIO(source.data), formats=("PNG", "PPM", "JPEG", "TIFF"))
            pages = list(_pages(image))
        except UnidentifiedImageError:
            raise source.error(
                "not an image that Pillow opens. It is damaged, or has pixels of a rare type such "
                "as 64-bit numbers: copy it again, or save it as .npy."
            ) from None
        except Image.DecompressionBombError:
            raise aid.LimitError(
                f"declares more pixels than the limit of {limits.MOST_PIXELS:,}. Scale it down."
            ) from None
        is_cut_short = max(getattr(image, "n_frames", 1), _declared_pages(image)) > len(pages)
    for number, page in enumerate(pages, 1):
        notes = ["only the first frame is read"] * is_cut_short
        for obj in conversion.from_array(_cells(page, options, notes), options, notes):
            name = f"page {number}" if len(pages) > 1 else ""
            yield Reading(obj, f"a {_FORMATS[image.format or '']} image", tuple(notes), name)


def _declared_pages(image: Any) -> int:
    """ImageJ lists only the first page of a large stack, and counts them in its description."""
    description = getattr(image, "tag_v2", {}).get(_DESCRIPTION, "")
    found = re.match(r"ImageJ=.*\nimages=(\d{1,9})", str(description))
    return int(found[1]) if found else 1


def _pages(image: Any) -> Iterator[_Page]:
    """Every page of a TIFF, or the first frame of another image, turned as a viewer shows it."""
    from PIL import ImageOps

    pixels = 0
    for index in range(image.n_frames if image.format == "TIFF" else 1):
        if index:
            image.seek(index)
        limits.check_count(pixels := pixels + math.prod(image.size), "pixels", limits.MOST_PIXELS)
        yield _page(ImageOps.exif_transpose(image) if image.format in ("JPEG", "MPO") else image)


def _page(image: Any) -> _Page:
    from PIL import Image

    if image.mode.startswith(("I", "F")):
        shades = np.array(image)
        return _Page(shades, 1 if image.mode == "F" else 2**16 - 1, shades)
    if image.mode.endswith("A") or "transparency" in image.info:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    shades = np.asarray(image.convert("L"))
    if image.mode in ("1", "L"):
        return _Page(shades, 255, shades)
    return _Page(shades, 255, np.asarray(image.convert("RGBA")).view(">u4")[..., 0])


def _cells(page: _Page, options: ReadOptions, notes: list[str]) -> Array:
    """Two colours are 1 for the darker and 0 for the lighter. More need --symbolize."""
    shades, white, colours = page
    if options.symbolize:
        notes.append(f"values are brightness, from 0 to {white}")
        return shades
    low, high = colours.min(), colours.max()
    if not ((colours == low) | (colours == high)).all():
        raise aid.InputError(
            f"has {len(np.unique(colours)):,} shades or colours. Reduce them with --symbolize "
            f"median, quantiles=N or threshold=X, where brightness runs from 0 to {white}."
        )
    if shades.min() < shades.max():
        notes.append("dark pixels are 1")
        return np.asarray(shades == shades.min())
    notes.append(
        "dark pixels are 1" if low == high else "of two equally bright colours, the less red is 1"
    )
    return np.asarray(shades < white / 2 if low == high else colours == low)
