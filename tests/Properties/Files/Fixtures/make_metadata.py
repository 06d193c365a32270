"""Writes the fixtures that carry metadata, with tifffile, Pillow, nibabel, h5py and GDAL. Run it in this folder.

Unless a line says otherwise, the value at row-major position i is 7i mod 120.
"""

import os
import subprocess

import h5py
import nibabel
import numpy as np
import tifffile
from PIL import Image, ImageCms


def ramp(shape: tuple[int, ...], dtype: str) -> np.ndarray:
    return (7 * np.arange(np.prod(shape)) % 120).reshape(shape).astype(dtype)


def translate(name: str, values: np.ndarray, options: str) -> None:
    tifffile.imwrite("plain.tif", values, metadata=None, photometric="minisblack", planarconfig="contig")
    settings = "--config GDAL_TIFF_INTERNAL_MASK YES --config GDAL_PAM_ENABLED NO"
    subprocess.run(["gdal_translate", "-q", *f"{settings} {options}".split(), "plain.tif", name], check=True)
    os.remove("plain.tif")


# ImageJ's own byte order, a step of 1 µm that is left out, pixels of 100 nm, and values 32768 below the stored ones.
lut = np.tile(np.arange(256, dtype="u1"), (3, 1))
notes = {"unit": "nm", "zunit": "micron", "finterval": 2.5, "cf": 0, "c0": -32768, "c1": 1}
extras = {"axes": "TZCYX", "Info": "objective=63x", "LUTs": [lut, lut], "Ranges": (1.0, 2.0, 3.0, 4.0)}
stored = ramp((2, 3, 2, 4, 5), "u2") + 32768
tifffile.imwrite("hyper.tif", stored, byteorder=">", imagej=True, resolution=(0.01, 0.01), metadata=notes | extras)
tifffile.imwrite("movie.tif", ramp((3, 2, 4, 5), "u1"), imagej=True, metadata={"axes": "TCYX"})

sizes = {"PhysicalSizeX": 100, "PhysicalSizeXUnit": "nm", "PhysicalSizeY": 0.1, "PhysicalSizeZ": 0.3}
with tifffile.TiffWriter("positions.ome.tif") as file:
    for position in ramp((3, 2, 2, 4, 5), "u2"):
        file.write(position, photometric="minisblack", metadata={"axes": "CZYX", **sizes})

# The second frame of a set, whose two slices are stored in reverse.
planes = "".join(
    f'<TiffData FirstT="{t}" FirstZ="{z}" IFD="{1 - z}"><UUID FileName="t{t}.ome.tif">urn:uuid:{t}</UUID></TiffData>'
    for t in (0, 1)
    for z in (0, 1)
)
pixels = 'ID="Pixels:0" DimensionOrder="XYZCT" Type="uint8" SizeX="5" SizeY="4" SizeZ="2" SizeC="1" SizeT="2"'
xml = (
    '<OME xmlns="http://www.openmicroscopy.org/Schemas/OME/2016-06" UUID="urn:uuid:1">'
    f'<Image ID="Image:0"><Pixels {pixels}>{planes}</Pixels></Image></OME>'
)
tifffile.imwrite("set.ome.tif", ramp((2, 4, 5), "u1")[::-1], description=xml, metadata=None)

tifffile.imwrite("planes.tif", ramp((4, 5, 6), "u2"), photometric="rgb", planarconfig="separate")
tifffile.imwrite("run-on.tif", ramp((6, 4, 5), "u2"), truncate=True, photometric="minisblack")

# Cells of 30 by 20, from (1000, 500) to the east and south. The mask hides the cells whose value is 0.
place = "-a_ullr 1000 500 1150 420 -a_srs EPSG:32633"
translate("scaled.tif", ramp((4, 5), "u2"), f"{place} -a_scale 0.5 -a_offset -273 -mask 1 -mo STATISTICS_MEAN=1")
half = np.full((16, 32), -9, "i2")
half[:, :16] = 5
translate("sparse.tif", half, "-a_nodata -9 -co SPARSE_OK=YES -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16")
flat = np.tile(np.array([200, 50, 100], "u1"), (8, 8, 1))
translate("bands.tif", flat, "-co COMPRESS=JPEG -co PHOTOMETRIC=MINISBLACK -co JPEG_QUALITY=100")

exif = Image.Exif()
exif[274] = 6
profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
Image.fromarray(flat).save("profile.jpg", icc_profile=profile)
Image.fromarray(ramp((5, 6, 3), "u1")).save("turned.png", icc_profile=profile, exif=exif)

# One scan, as it is and with its axes turned to those of the world, placed by the quaternion alone.
scan = nibabel.Nifti1Image(ramp((4, 3, 2), "i2"), np.array([[0, -3, 0, 9], [2, 0, 0, -8], [0, 0, -4, 7], [0, 0, 0, 1]]))
nibabel.save(nibabel.as_closest_canonical(scan), "canonical.nii")
scan.set_qform(scan.affine, 1)
scan.set_sform(None, 0)
nibabel.save(scan, "scan.nii")

waves = np.asfortranarray(ramp((3, 4), "f4") * (1 - 2j)).astype(">c8")
np.savez_compressed("arrays.npz", image=ramp((3, 4), "u1"), waves=waves, x=np.arange(4.0), note="text")

# Values are 0.5 · stored + 10. The second cell is marked as missing, and stored numbers above 110 are not valid.
with h5py.File("climate.nc", "w", libver="latest") as file:
    file.attrs["title"] = "Résumé"
    variable = file.create_dataset("model/sst", data=ramp((2, 3, 4), ">i2"), compression="lzf", shuffle=True)
    variable.attrs.update(scale_factor=0.5, add_offset=10.0, _FillValue=np.int16(7), valid_max=np.int16(110))
    axes = {"time": ([0, 31], "days since 2000-01-01"), "lat": ([50, 48, 46], "degrees_north")}
    for axis, (name, (places, units)) in enumerate((axes | {"lon": ([7, 8, 9, 10], "degrees_east")}).items()):
        file[name] = np.array(places, "f4")
        file[name].attrs["units"] = np.bytes_(units)
        file[name].make_scale(name)
        variable.dims[axis].attach_scale(file[name])
    file["second-name"] = variable
    file["depth"] = ramp((3, 4), "f4")
