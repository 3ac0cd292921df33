"""The things whose complexity is estimated."""

from aidcore.objects.base import Object
from aidcore.objects.coercion import as_graph, as_object
from aidcore.objects.dense import Matrix, SpaceTime, String
from aidcore.objects.graph import Graph
from aidcore.objects.stack import Stack
from aidcore.objects.symbolizing import symbolize

__all__ = [
    "Graph",
    "Matrix",
    "Object",
    "SpaceTime",
    "Stack",
    "String",
    "as_graph",
    "as_object",
    "symbolize",
]
