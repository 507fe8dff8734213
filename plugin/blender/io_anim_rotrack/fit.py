"""Finds how a file's skeleton lies on an armature: its axes, its size, and each bone's axes."""
import itertools
import statistics
from typing import Optional

import bpy
from bpy_extras.io_utils import axis_conversion
from mathutils import Matrix, Quaternion, Vector

from .program import Log
from .rtk_file import Placement, RtkFile, identity

# Joints agree if they are this share of the mean bone length apart, or less.
TOLERANCE = 0.01
# The dot product of two quaternions that are under 2 degrees apart.
SAME_TURN = 0.9999


def quarter_turns() -> list[Quaternion]:
    """The 24 rotations of a cube."""
    axes = [sign * row for row in Matrix.Identity(3) for sign in (1, -1)]
    return [Matrix((x, y, x.cross(y))).to_quaternion() for x in axes for y in axes if x.dot(y) == 0]


def automatic_turns() -> list[Quaternion]:
    """Those that Automatic Bone Orientation, in Blender's FBX importer, chooses from for each bone."""
    return [axis_conversion("X", "Y", "Y" if "X" in along else "X", along).to_quaternion()
            for along in ("Y", "-Y", "X", "-X", "Z", "-Z")]


def ratio(a: Vector, b: Vector) -> Vector:
    return Vector([x / y if y else 1 for x, y in zip(a, b)])


class Fit:
    """Everything is measured from the rest pose of the node that carries the skeleton, so it does not matter
    where the armature stands in the scene."""

    def __init__(self, rig: bpy.types.Object, file: RtkFile, pairs: dict[str, int],
                 scene_unit: float) -> None:
        self.file, self.pairs = file, pairs
        self.bones = {name: rig.data.bones[name].matrix_local.copy() for name in pairs}
        self.links = [(parent.name, name) for name in pairs
                      if (parent := rig.data.bones[name].parent) and parent.name in pairs]
        self.root = next(iter(pairs))
        above = file.parents[pairs[self.root]]
        self.carrier = file.rest[above] if above >= 0 else identity()

        length = sum(self.bone_offset(*link).length for link in self.links)
        sizes = [self.bone_offset(*link).length / node_length for link in self.links
                 if (node_length := self.node_offset(*link).length) and self.bone_offset(*link).length]
        self.size_by_units = file.metres_per_unit / scene_unit / (rig.matrix_world.median_scale or 1)
        self.size = statistics.median(sizes) if sizes else self.size_by_units
        self.tolerance = TOLERANCE * length / max(1, len(self.links))

        # A child at another distance has been moved, as IK controls are, and so tells nothing of axes.
        self.rigid_links = [link for link in self.links if self.tolerance >= abs(
            self.size * self.node_offset(*link).length - self.bone_offset(*link).length)]

        # The armature's space is the carrier's or the world's, in the file's axes or in Blender's.
        upright, inside = file.to_blender_axes, self.carrier.rotation.inverted()
        turns = [inside, upright @ inside, rig.matrix_world.to_quaternion().inverted() @ upright, upright]
        self.turn = self.first_best(turns)

        # Until `settle` finds otherwise, the two rest alike.
        root = file.rest[pairs[self.root]].position
        self.origin = self.bones[self.root].translation - self.size * (self.turn @ root)
        self.bone_axes: dict[str, Quaternion] = {
            name: (self.turn @ file.rest[node].rotation).inverted() @ self.bones[name].to_quaternion()
            for name, node in pairs.items()}

    def bone_offset(self, parent: str, child: str) -> Vector:
        return self.bones[child].translation - self.bones[parent].translation

    def node_offset(self, parent: str, child: str) -> Vector:
        return self.file.rest[self.pairs[child]].position - self.file.rest[self.pairs[parent]].position

    def rest_gaps(self, turn: Quaternion) -> list[float]:
        return [(self.size * (turn @ self.node_offset(self.root, name))
                 - self.bone_offset(self.root, name)).length for name in self.pairs]

    def first_best(self, turns: list[Quaternion]) -> Quaternion:
        """Where joints cannot tell turns apart, as in a straight chain, the root bone's own axes do."""
        gaps = [sum(self.rest_gaps(turn)) for turn in turns]
        best = [turn for turn, gap in zip(turns, gaps) if gap <= min(gaps) + self.tolerance + 1e-6]
        node = self.file.rest[self.pairs[self.root]].rotation
        bone = self.bones[self.root].to_quaternion()
        return next((turn for turn in best for axes in self.usual_axes()
                     if abs(bone.dot(turn @ node @ axes)) > SAME_TURN), best[0])

    def usual_axes(self) -> list[Quaternion]:
        return [Quaternion(), self.file.to_blender_axes.inverted()]

    def agrees(self, axes: Quaternion, parent: str, child: str) -> bool:
        """Where a child sits in its parent's frame does not depend on the pose."""
        node = self.file.rest[self.pairs[parent]].rotation @ axes
        bone = self.bones[parent].to_quaternion()
        return bool((self.size * (node.inverted() @ self.node_offset(parent, child))
                     - bone.inverted() @ self.bone_offset(parent, child)).length <= self.tolerance)

    def is_mostly_rigid(self) -> bool:
        return 2 * len(self.rigid_links) >= len(self.links)

    def shared_axes(self) -> Optional[Quaternion]:
        """The one turn from each node's axes to its bone's, if the rest rotations or the joints show one."""
        def likeness(axes: Quaternion) -> list[float]:
            return [abs(axes.dot(own)) for own in self.bone_axes.values()]

        # Joints leave the roll of a chain open, so the rest rotations choose among the turns that fit.
        turns = sorted(quarter_turns(), key=lambda axes: -sum(likeness(axes)))
        by_joints = (axes for axes in turns
                     if self.is_mostly_rigid() and all(self.agrees(axes, *link) for link in self.rigid_links))
        by_rest = (axes for axes in turns if min(likeness(axes)) > SAME_TURN)
        return next(itertools.chain(by_rest, by_joints), None)

    def automatic_axes(self) -> Optional[dict[str, Quaternion]]:
        """Each bone's own turn, if the joints fit an armature whose bones were pointed at their children."""
        parents = {child: parent for parent, child in self.links}
        found: dict[str, Quaternion] = {}
        for name in self.pairs:
            inherited = found.get(parents.get(name, ""), Quaternion())
            links = [link for link in self.rigid_links if link[0] == name]
            turns = [*automatic_turns(), inherited] if links else [inherited]
            axes = next((turn for turn in turns if all(self.agrees(turn, *link) for link in links)), None)
            if axes is None:
                return None
            found[name] = axes
        return found if self.is_mostly_rigid() else None

    def settle(self, match: str, log: Log) -> None:
        gap, worst = max(zip(self.rest_gaps(self.turn), self.pairs))
        rests_agree = gap <= self.tolerance
        if match == "AUTO" and rests_agree:
            return
        axes = self.shared_axes()
        each = dict.fromkeys(self.pairs, axes) if axes else self.automatic_axes() if match == "AUTO" else None
        if match == "REST" or (match == "AUTO" and each is None):
            if not rests_agree:
                log("WARNING", f'The armature and the file differ at rest, most at "{worst}"; bones turn '
                               "from their own rest pose as the nodes do from theirs, so poses may differ")
            return
        # A rest pose that stretches bones says less of the size than the units do.
        if not rests_agree and 0.5 < self.size / self.size_by_units < 2 and self.rigid_links != self.links:
            self.size = self.size_by_units
        self.bone_axes = each or dict.fromkeys(self.pairs, Quaternion())
        origins = [-self.size * (self.turn @ self.carrier.position), Vector()]
        self.origin = min(origins, key=lambda origin: float((origin - self.origin).length))
        if match == "AUTO" and axes and any(abs(usual.dot(axes)) > SAME_TURN for usual in self.usual_axes()):
            log("INFO", "The file rests in another pose than the armature; matched by bone axes")
        elif match == "AUTO":
            log("WARNING", "The armature and the file differ in both rest pose and bone axes; "
                           "the axes are guessed, so check each bone's roll")

    def place(self, name: str, pose: list[Placement]) -> Placement:
        """Where a world pose of the file puts a bone, in the armature's space."""
        node = self.pairs[name]
        position, rotation, scale = pose[node]
        axes = self.bone_axes[name]
        scale = ratio(scale, self.file.rest[node].scale)
        return Placement(self.origin + self.size * (self.turn @ position), self.turn @ rotation @ axes,
                         Vector([(column * column).dot(scale) for column in axes.to_matrix().col]))
