"""How much work a search may do. Efforts are budgets of work, never of seconds."""

from typing import Literal, get_args

Effort = Literal["fast", "normal", "max"]
EFFORTS: tuple[Effort, ...] = get_args(Effort)
