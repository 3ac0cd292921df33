"""Node orders that follow a network's structure."""

from __future__ import annotations

import aidcore as aid

__all__: list[str] = []


@aid.hookimpl
def aid_orders() -> list[type[aid.NodeOrder]]:
    from aid_orders.structural import Structural

    return [Structural]
