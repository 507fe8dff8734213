"""Plays the scene and records each node's matrix and shape keys, so that constraints and drivers count."""
import math
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any, NamedTuple, Optional

import bpy
from mathutils import Matrix

from . import slots
from .casting import list_clips
from .scene import JUST_BEFORE_NEXT
from .shape_keys import keys_of, shapes_of
from .slots import Owner, Part

TRANSFORM_PROPERTIES = ("location", "rotation_quaternion", "rotation_euler", "rotation_axis_angle", "scale")


class Node(NamedTuple):
    owner: bpy.types.Object
    bone: Optional[str]  # None for the object itself
    parent: int  # an earlier node, or -1

    @property
    def name(self) -> str:
        return self.bone or str(self.owner.name)

    @property
    def shapes(self) -> list[bpy.types.ShapeKey]:
        return [] if self.bone else shapes_of(self.owner)


# One value a track: first each node's matrix under its parent, row by row, and then each shape key's weight.
Pose = list[tuple[float, ...]]


class Recording(NamedTuple):
    name: str
    first_frame: int
    poses: list[Pose]  # a frame each
    held: set[tuple[int, int]]  # each (pose, track) that stays as it is until the next frame


def list_nodes(objects: list[bpy.types.Object], deform_only: bool) -> list[Node]:
    """The objects, their ancestors and their bones."""
    nodes: list[Node] = []
    indices: dict[tuple[Any, Optional[str]], int] = {(None, None): -1}

    def add(owner: bpy.types.Object) -> None:
        if (owner, None) in indices:
            return
        add(owner.parent)
        on_bone = (owner.parent, owner.parent_bone if owner.parent_type == "BONE" else None)
        indices[owner, None] = len(nodes)
        nodes.append(Node(owner, None, indices.get(on_bone, indices[owner.parent, None])))
        for bone in owner.data.bones if owner.type == "ARMATURE" else ():  # parents come first
            parent = indices[owner, bone.parent.name if bone.parent else None]
            if deform_only and not bone.use_deform:
                indices[owner, bone.name] = parent
            else:
                indices[owner, bone.name] = len(nodes)
                nodes.append(Node(owner, bone.name, parent))

    for owner in sorted(objects, key=lambda owner: str(owner.name)):
        add(owner)
    return nodes


def local_pose(context: bpy.types.Context, nodes: list[Node], at_rest: bool = False) -> Pose:
    """Bones are compared in their armature's space, where floats are finer than in the world."""
    graph = context.evaluated_depsgraph_get()

    def in_armature(node: Node, rests: bool) -> Matrix:
        if node.bone is None:
            return Matrix()
        bone = node.owner.evaluated_get(graph).pose.bones[node.bone]
        return bone.bone.matrix_local if rests else bone.matrix

    def local(node: Node) -> Matrix:
        if node.bone is not None:
            return in_armature(nodes[node.parent], at_rest).inverted_safe() @ in_armature(node, at_rest)
        world = node.owner.evaluated_get(graph).matrix_world
        if node.parent < 0:
            return world.copy()
        parent = nodes[node.parent]
        above = parent.owner.evaluated_get(graph).matrix_world @ in_armature(parent, False)
        return above.inverted_safe() @ world

    def weight(shape: bpy.types.ShapeKey) -> float:
        return 0 if shape.mute else float(shape.id_data.evaluated_get(graph).key_blocks[shape.name].value)

    return ([tuple(value for row in local(node) for value in row) for node in nodes]
            + [(0 if at_rest and is_driven(shape) else weight(shape),)
               for node in nodes for shape in node.shapes])


def is_driven(shape: bpy.types.ShapeKey) -> bool:
    """Then its value is that of the current frame, and no rest value."""
    data = slots.animation_of(shape.id_data)
    if data is None:
        return False
    part = slots.part_of(data)
    is_playing = part.action and (part.slot or not slots.has_slots(part.action))
    curves = [*data.drivers, *(part.curves() if is_playing else ())]
    return any(curve.data_path == shape.path_from_id("value") for curve in curves)


def is_same(a: tuple[float, ...], b: tuple[float, ...]) -> bool:
    return math.dist(a, b) < 1e-5


def has_stepped_keys() -> bool:
    return any(key.interpolation == "CONSTANT" for action in slots.all_actions()
               for part in slots.parts_of(action) for curve in part.curves() for key in curve.keyframe_points)


def record(context: bpy.types.Context, nodes: list[Node], name: str, start: float, end: float) -> Recording:
    recording = Recording(name, math.floor(start), [], set())
    may_step = has_stepped_keys()
    late: Pose = []
    for index, frame in enumerate(range(recording.first_frame, math.ceil(end) + 1)):
        context.scene.frame_set(frame)
        pose = local_pose(context, nodes)
        recording.held.update(
            (index - 1, track) for track, value in enumerate(late)
            if is_same(value, recording.poses[-1][track]) and not is_same(value, pose[track]))
        recording.poses.append(pose)
        if may_step:
            context.scene.frame_set(frame, subframe=JUST_BEFORE_NEXT)
            late = local_pose(context, nodes)
    return recording


def set_until_exit(stack: ExitStack, owner: Any, name: str, value: Any) -> None:
    stack.callback(setattr, owner, name, getattr(owner, name))
    setattr(owner, name, value)


def rest_until_exit(stack: ExitStack, owner: Owner) -> None:
    """So that a channel without keys does not keep its value from the action that played before."""
    if isinstance(owner, bpy.types.Key):
        for shape in owner.key_blocks:
            set_until_exit(stack, shape, "value", 0 if is_driven(shape) else shape.value)
        return
    bones = list(owner.pose.bones) if owner.pose else []
    for posed in [owner, *bones]:
        for name in TRANSFORM_PROPERTIES:
            stack.callback(setattr, posed, name, tuple(getattr(posed, name)))
    for bone in bones:
        bone.matrix_basis = Matrix()


@contextmanager
def playing(parts: dict[Owner, Part]) -> Iterator[None]:
    """Each owner plays its part alone, and is then put back as it was."""
    with ExitStack() as stack:
        for owner, part in parts.items():
            slots.require_free_action(owner)
            rest_until_exit(stack, owner)
            if owner.animation_data is None:
                stack.callback(owner.animation_data_clear)
            else:
                stack.callback(slots.assign, owner, slots.part_of(slots.animation_of(owner)))
            slots.assign(owner, part)
            set_until_exit(stack, owner.animation_data, "use_nla", False)
        yield


def record_clips(context: bpy.types.Context, nodes: list[Node], by_action: bool) -> list[Recording]:
    scene = context.scene
    objects = [node.owner for node in nodes if node.bone is None]
    recordings = []
    with ExitStack() as stack:
        stack.callback(scene.frame_set, scene.frame_current, subframe=scene.frame_subframe)
        for owner in objects:
            if owner.type == "ARMATURE":
                set_until_exit(stack, owner.data, "pose_position", "POSE")
        if not by_action:
            return [record(context, nodes, scene.name, scene.frame_start, scene.frame_end)]
        for clip in list_clips(objects + [keys for owner in objects if (keys := keys_of(owner))]):
            starts, ends = zip(*(part.action.frame_range for part in clip.parts.values()))
            with playing(clip.parts):
                recordings.append(record(context, nodes, clip.name, min(starts), max(ends)))
    return recordings
