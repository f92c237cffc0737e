"""What each study of a design asks for, beyond the design."""

from .forms import Form, Input
from .values import Number

# fmt: off
LOAD = Form("Under load", "Contact under load, over a mesh cycle.", {
    "positions": Input(Number("Positions", "Through one pitch.", "", 4, 200, True), 24),
    "fineness": Input(Number("Fineness", "2 halves the grids' cells and the tooth's elements.", "", 1, 2, True), 1),
})
# fmt: on
