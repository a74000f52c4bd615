"""Making and saving Matplotlib figures, with no screen and no global state."""

import io
from pathlib import Path
from typing import TYPE_CHECKING

from cnotopt.errors import InputError
from cnotopt.formats.atomic import check_writable, write_atomically
from cnotopt.runtime.extras import require

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Without dates in them, the same results give the same files.
_METADATA: dict[str, dict[str, None]] = {
    ".png": {},
    ".svg": {"Date": None},
    ".pdf": {"CreationDate": None},
}


def check_plot(path: Path) -> None:
    """Raise now, before any long work, if a figure could not be saved at `path`."""
    require("matplotlib", "plot", "--plot")
    if path.suffix.lower() not in _METADATA:
        raise InputError(f"{path}: a figure's name must end in one of {', '.join(_METADATA)}")
    check_writable(path)


def new_figure(width: float = 7.0, height: float = 4.5) -> "Figure":
    """An empty figure of this many inches."""
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), dpi=130, layout="constrained")


def save_figure(figure: "Figure", path: Path) -> None:
    """Write the figure atomically, in the format that the name's ending says."""
    from matplotlib import rc_context

    suffix, image = path.suffix.lower(), io.BytesIO()
    with rc_context({"svg.hashsalt": "cnotopt"}):
        figure.savefig(image, format=suffix[1:], metadata=_METADATA[suffix])
    write_atomically(path, image.getvalue())
