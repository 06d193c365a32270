"""Writes the fixtures with NumPy, tifffile, Pillow, nibabel, openpyxl and libtiff's tiffcp. Run it in this folder.

Unless a line says otherwise, the value at row-major position i is 7i mod 120.
"""

import datetime
import os
import subprocess

import nibabel
import numpy as np
import openpyxl
import tifffile
from PIL import Image


def ramp(shape: tuple[int, ...], dtype: str) -> np.ndarray:
    return (7 * np.arange(np.prod(shape)) % 120).reshape(shape).astype(dtype)


def recode(name: str, values: np.ndarray, options: str) -> None:
    tifffile.imwrite("plain.tif", values, metadata=None)
    subprocess.run(["tiffcp", *options.split(), "plain.tif", name], check=True)
    os.remove("plain.tif")


np.save("fortran-big.npy", np.asfortranarray(ramp((2, 3, 4), ">i2")))
np.save("long-double.npy", ramp((5,), "longdouble"))
with open("half-v3.npy", "wb") as file:
    np.lib.format.write_array(file, ramp((3, 4), "f2"), (3, 0))

recode("lzw-tiles-big.tif", ramp((18, 20), "u2"), "-c lzw:2 -B -8 -t -w 16 -l 16")
recode("lzw-long-codes.tif", ramp((100, 200), "f4"), "-c lzw -r 100")
recode("deflate-float-predictor.tif", ramp((5, 6), "f8"), "-c zip:3")
recode("zstd-predictor.tif", ramp((5, 6), "i4"), "-c zstd:2 -r 2")
recode("packbits-planar.tif", ramp((5, 6, 3), "u1"), "-c packbits -p separate")
hyperstack = {"axes": "ZCYX", "spacing": 3}
tifffile.imwrite("imagej.tif", ramp((3, 2, 4, 5), "u1"), imagej=True, resolution=(2, 4), metadata=hyperstack)
geo = [(33550, "d", 3, (30, 20, 0)), (42113, "s", 0, "7")]  # The second cell is marked as missing.
tifffile.imwrite("geo.tif", ramp((4, 5), "i2"), metadata=None, extratags=geo)

Image.fromarray(ramp((5, 6), "u2")).save("grey16.png")
Image.fromarray(ramp((5, 6, 4), "u1")).save("rgba.png")
palette = Image.fromarray(np.arange(6, dtype="u1").reshape(2, 3), "P")
palette.putpalette(ramp((18,), "u1").tobytes())
palette.save("palette.png", bits=4)

# Stored 16 wide and 8 high, dark on the left; upright it is 8 wide and 16 high, dark at the top.
exif = Image.Exif()
exif[274] = 6
Image.fromarray(np.tile(np.repeat(np.array([40, 200], "u1"), 8), (8, 1))).save("turned.jpg", quality=95, exif=exif)

# The stored values are scaled by 0.5 and shifted by 10.
affine = np.array([[0, -3, 0, 9], [2, 0, 0, -8], [0, 0, 4, 7], [0, 0, 0, 1.0]])
for name, kind, order in [("series.nii", nibabel.Nifti1Image, ">"), ("series2.nii.gz", nibabel.Nifti2Image, "<")]:
    image = kind(ramp((4, 3, 2, 2), "i2"), affine, kind.header_class(endianness=order), dtype="i2")
    image.header.set_slope_inter(0.5, 10)
    nibabel.save(image, name)

book = openpyxl.Workbook()
book.active["A1"] = "About"
sheet = book.create_sheet("Data")
sheet.append(["Run 7"])
sheet.append(["when", "level", "twice"])
for row, level in enumerate([1.5, 2.25, 4]):
    sheet.append([datetime.date(2024, 1, 30) + datetime.timedelta(row), level, f"=B{row + 3}*2"])
book.save("book.xlsx")
