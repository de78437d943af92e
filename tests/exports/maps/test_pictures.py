"""Our PNG files, read back by Pillow."""

import io

import numpy as np
import pytest
from PIL import Image

from hwy_eia.exports.maps.pictures import _png


def test_a_png_keeps_every_pixel_and_its_resolution():
    pixels = np.random.default_rng(1).integers(0, 256, (37, 53, 3), np.uint8)
    read = Image.open(io.BytesIO(_png(Image.fromarray(pixels), 150)))
    assert (np.asarray(read) == pixels).all()
    assert read.info["dpi"] == pytest.approx((150, 150), abs=0.02)  # the format counts whole pixels to a metre
