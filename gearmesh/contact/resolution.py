"""How finely a loaded mesh is resolved. Every count and tolerance of the contact and the wear stands here."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Resolution:
    positions: int = 24  # through a pitch
    fineness: int = 1  # 2 halves the elements, the cells, and the steps of the wear
    least_wear_positions: int = 48
    trace_columns: int = 28  # across a module of a working arc, to show the shape of a worn trace

    search_cells = 16, 10  # along and across a window, while it is being drawn in round its patch
    most_rows_per_position = 4  # of the band; a patch that needs more is solved under a higher torque
    tolerance = 5e-4  # the gap that a solve may leave under a load, as a share of the deflection
    rough_tolerance = 1e-2  # the same for a solve that only leads on to another
    wear_tolerance = 2e-3  # and on worn flanks
    depth_tolerance = 5e-3  # of the depth of a running-in

    @classmethod
    def for_teeth(cls, contact_ratio: float, positions: int | None = None, fineness: int = 1) -> "Resolution":
        """With many teeth in mesh, one position differs little from the next, and fewer of them will do."""
        thinning = 1 if contact_ratio < 8 else 2 if contact_ratio < 16 else 4
        return cls(positions or cls.positions // thinning, fineness, cls.least_wear_positions // thinning)

    @classmethod
    def for_rating(cls, contact_ratio: float) -> "Resolution":
        """A rating wears many assemblies, and needs only the mean pressure over a footprint."""
        return replace(cls.for_teeth(contact_ratio), trace_columns=18)

    def patch_cells(self, is_line: bool) -> tuple[int, int]:
        """Along and across a window that fits its patch. A line has more, since it narrows towards the base circle."""
        return 28 * self.fineness, (30 if is_line else 18) * self.fineness

    @property
    def band_columns(self) -> int:
        """Across a module of the working arc, on the band."""
        return self.trace_columns * self.fineness

    @property
    def band_rows(self) -> int:
        """Along the Hertz patch of the whole torque, at least. Two contacts share it, and each is shorter."""
        return 7 * self.fineness

    @property
    def wear_stride(self) -> int:
        """A running-in is solved at so many positions for each of `positions`."""
        return -(-self.least_wear_positions * self.fineness // self.positions)

    @property
    def wear_positions(self) -> int:
        return self.positions * self.wear_stride

    @property
    def wear_steps(self) -> int:
        return 5 * self.fineness


@dataclass(frozen=True)
class Coarse(Resolution):
    """For a load that only steers a search or follows a slider. No figure that is reported rests on it."""

    positions: int = 6
    least_wear_positions: int = 18
    trace_columns: int = 16  # two across the footprint of the rated pressure

    search_cells = 12, 8
    most_rows_per_position = 8  # its positions are longer, and must serve as light a torque
    tolerance = 3e-3
    rough_tolerance = 3e-2
    wear_tolerance = 1e-2
    depth_tolerance = 2e-2

    def patch_cells(self, is_line: bool) -> tuple[int, int]:
        return 16, 16 if is_line else 10

    @property
    def band_rows(self) -> int:
        return 5

    @property
    def wear_steps(self) -> int:
        return 4
