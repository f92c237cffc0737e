"""Pictures of the scene as files: one as a PNG, or those of one pitch as a GIF or a film that loops."""

from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ...design.atomic import replacing
from ...design.errors import DesignError

Pixels = NDArray[np.uint8]  # (rows, columns, 3)
FRAMES = 24  # through one pitch
PITCH_TIME = 1.6  # s
_PITCHES_IN_A_FILM = 5


def frame_count(path: Path) -> int:
    """How many pictures a file of this name takes. A film is refused where it could not be written."""
    if path.suffix.lower() == ".mp4" and not find_spec("av"):
        raise DesignError(str(path), "a film needs PyAV", "Install it with `pip install av`, or end the name in .gif")
    return FRAMES if path.suffix.lower() in (".gif", ".mp4") else 1


def _write_film(frames: Sequence[Pixels], path: Path) -> None:
    import av

    height, width = (2 * (side // 2) for side in frames[0].shape[:2])  # H.264 takes even sides only
    with av.open(str(path), "w", format="mp4") as film:
        stream = film.add_stream("h264", round(FRAMES / PITCH_TIME), {"crf": "20", "preset": "veryfast"})
        stream.width = width
        stream.height = height
        stream.pix_fmt = "yuv420p"
        for pixels in list(frames) * _PITCHES_IN_A_FILM:
            frame = av.VideoFrame.from_ndarray(np.ascontiguousarray(pixels[:height, :width]), "rgb24")
            film.mux(stream.encode(frame))
        film.mux(stream.encode())


def write_pictures(frames: Sequence[Pixels], path: Path) -> None:
    """In the format that the name ends in."""
    from PIL import Image

    first, *others = map(Image.fromarray, frames)
    with replacing([path]) as (draft,):
        if path.suffix.lower() == ".mp4":
            _write_film(frames, draft)
        elif others:
            first.save(draft, "GIF", save_all=True, append_images=others, duration=1000 * PITCH_TIME / FRAMES, loop=0)
        else:
            first.save(draft, "PNG")
