"""A graph in which every edge runs from left to right, and each vertex knows the order of its edges."""

from dataclasses import dataclass, field

from app.engineering.schematic.ground_plan import Piece


@dataclass(eq=False)
class Vertex:
    left: list["Edge"] = field(default_factory=list)  # from the top down
    right: list["Edge"] = field(default_factory=list)
    is_crossing: bool = False
    x: float = 0.0
    row: float = 0.0

    @property
    def is_tip(self) -> bool:
        """An end of the rails, or a place where they turn back, until it has been tied."""
        return not (self.left and self.right)


@dataclass(eq=False)
class Edge:
    """It leaves its start on the diagonal, runs level in its row, and reaches its end on the diagonal."""

    start: Vertex
    end: Vertex
    piece: Piece | None = None  # None for one that only keeps the order, and is not drawn
    length_m: float = 0.0
    branches_at: list[Vertex] = field(default_factory=list)  # the turnouts whose diverging road it is
    row: float = 0.0

    def other(self, vertex: Vertex) -> Vertex:
        return self.end if vertex is self.start else self.start


@dataclass
class LevelGraph:
    vertices: list[Vertex]
    edges: list[Edge]
    ways: dict[
        Piece, list[tuple[Edge, bool]]
    ]  # each piece's edges in turn, and whether it runs rightwards on them


def drawn(edges: list[Edge]) -> list[Edge]:
    return [edge for edge in edges if edge.piece]
