"""Node orders that follow a network's structure."""

from aidcore import NodeOrder, hookimpl

__all__: list[str] = []


@hookimpl
def aid_orders() -> list[type[NodeOrder]]:
    from aid_orders.structural import Structural

    return [Structural]
