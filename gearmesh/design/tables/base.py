"""What all tables share."""

from typing import cast

from pydantic import BaseModel, ConfigDict

Both = tuple[float, float]
FOLLOWS = cast(float, None)  # a default that the table works out from its other keys
OWN_FACTOR = "The default is no standard's value: give your own."


class Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")
