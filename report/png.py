"""Pictures as PNG files with a palette, which are a quarter of the size of true colour and faster to write."""

import io

from PIL import Image

_NEARLY_WHITE = 250


def png(image: Image.Image) -> bytes:
    """The content of the file, in 256 colours. White paper stays white."""
    image, content = image if image.mode == "RGB" else image.convert("RGB"), io.BytesIO()
    sample = image.resize((image.width // 3, image.height // 3), Image.Resampling.NEAREST)  # enough to choose colours
    indexed = image.quantize(palette=sample.quantize(256, Image.Quantize.FASTOCTREE), dither=Image.Dither.NONE)
    palette = indexed.getpalette() or []
    colours = [palette[start : start + 3] for start in range(0, len(palette), 3)]
    indexed.putpalette([255 if min(colour) >= _NEARLY_WHITE else level for colour in colours for level in colour])
    indexed.save(content, "png", compress_level=6)
    return content.getvalue()
