"""A .rtk as the program describes it, in the file's own axes and unit but always right-handed."""
from collections.abc import Iterator
from typing import Any, NamedTuple

from mathutils import Matrix, Quaternion, Vector

from .program import Program

# Windows allows a command 32,767 characters.
TIMES_A_CALL = 1000


class Placement(NamedTuple):
    position: Vector
    rotation: Quaternion
    scale: Vector

    def child(self, local: "Placement") -> "Placement":
        """Composes as an engine does."""
        return Placement(self.position + self.rotation @ (self.scale * local.position),
                         self.rotation @ local.rotation, self.scale * local.scale)

    def matrix(self) -> Matrix:
        return Matrix.LocRotScale(*self)


class Sample(NamedTuple):
    pose: list[Placement]  # in world space, with any root motion put back
    floats: list[float]


def identity() -> Placement:
    return Placement(Vector(), Quaternion(), Vector((1, 1, 1)))


def direction(axis: str) -> Vector:
    return Vector([(axis == name) - (axis == f"-{name}") for name in "xyz"])


class RtkFile:
    def __init__(self, program: Program, path: str) -> None:
        self.program, self.path = program, path
        info = program.ask("info", path)
        self.names: list[str] = [node["name"] for node in info["nodes"]]
        self.parents: list[int] = [node["parent"] for node in info["nodes"]]
        self.clips: list[dict[str, Any]] = info["clips"]
        self.floats: list[str] = info.get("floats", [])
        self.metres_per_unit: float = info["metres_per_unit"]

        up, front = direction(info["up"]), direction(info["front"])
        is_left = info["handedness"] == "left"
        self.mirror = Vector([-1 if is_left and along else 1 for along in front])
        self.spin = -self.mirror if is_left else self.mirror
        front = self.mirror * front
        self.to_blender_axes: Quaternion = Matrix((up.cross(front), -front, up)).to_quaternion()

        self.rest: list[Placement] = []  # in world space
        for node, parent in zip(info["nodes"], self.parents):
            own = self.placement(node["translation"], node["rotation"], node["scale"])
            self.rest.append(own if parent < 0 or info["space"] == "world" else self.rest[parent].child(own))

    def placement(self, translation: list[float], rotation: list[float], scale: list[float]) -> Placement:
        turn = Quaternion((rotation[3], *(self.spin * Vector(rotation[:3]))))
        return Placement(self.mirror * Vector(translation), turn.normalized(), Vector(scale))

    def ancestors(self, node: int) -> Iterator[int]:
        while (node := self.parents[node]) >= 0:
            yield node

    def samples(self, clip: str, times: list[float]) -> Iterator[Sample]:
        for first in range(0, len(times), TIMES_A_CALL):
            listed = ",".join(map(repr, times[first:first + TIMES_A_CALL]))
            for pose in self.program.ask("sample", self.path, "--world", f"--clip={clip}",
                                         f"--times={listed}")["poses"]:
                nodes = map(self.placement, pose["translations"], pose["rotations"], pose["scales"])
                if travel := pose.get("root_motion"):
                    root = self.placement(travel["translation"], travel["rotation"], [1, 1, 1])
                    nodes = map(root.child, nodes)
                yield Sample(list(nodes), pose.get("floats", []))
