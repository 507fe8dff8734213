"""Writes poses and shape keys as the curves of an action."""
from collections.abc import Sequence

import bpy
from mathutils import Euler, Quaternion

from .rtk_file import Placement
from .slots import CurveMaker

# Less change than this is rounding.
LEAST_CHANGE = 2e-6
LEAST_OVERSHOOT = 0.01

Values = list[Sequence[float]]


def rotation_values(mode: str, rotations: list[Quaternion]) -> tuple[str, Values]:
    """The property that a rotation mode reads, and values for it that never turn the long way."""
    values: Values = []
    if mode not in {"QUATERNION", "AXIS_ANGLE"}:
        for rotation in rotations:
            values.append(rotation.to_euler(mode, values[-1] if values else Euler()))
        return "rotation_euler", values
    for rotation in rotations:
        values.append(-rotation if rotation.dot(values[-1] if values else Quaternion()) < 0 else rotation)
    if mode == "QUATERNION":
        return "rotation_quaternion", values
    return "rotation_axis_angle", [(turn.angle, *turn.axis) for turn in map(Quaternion, values)]


def channels(bone: bpy.types.PoseBone, poses: list[dict[str, Placement]]) -> dict[str, Values]:
    keys = [pose[bone.name] for pose in poses]
    rotation, values = rotation_values(bone.rotation_mode, [key.rotation for key in keys])
    return {"location": [key.position for key in keys], rotation: values,
            "scale": [key.scale for key in keys]}


def fill_curve(curve: bpy.types.FCurve, frames: list[float], values: list[float], late: list[float]) -> None:
    """A constant curve keeps its two ends."""
    kept = range(len(frames)) if max(values) - min(values) > LEAST_CHANGE else sorted({0, len(frames) - 1})
    curve.keyframe_points.add(len(kept))
    for i, key in zip(kept, curve.keyframe_points):
        key.co = frames[i], values[i]
        steps = i < len(late) and abs(late[i] - values[i]) < LEAST_CHANGE < abs(values[i + 1] - values[i]) / 2
        key.interpolation = "CONSTANT" if steps else "LINEAR"
    curve.update()


def key_bones(new_curve: CurveMaker, rig: bpy.types.Object, frames: list[float],
              poses: list[dict[str, Placement]], late_poses: list[dict[str, Placement]]) -> None:
    """`late_poses` is empty, or has the pose just before each frame but the first.

    Every channel gets keys, so that none keeps its value from the action that played before.
    """
    for bone in (rig.pose.bones[name] for name in poses[0]):
        late = channels(bone, late_poses)
        for channel, values in channels(bone, poses).items():
            for index in range(len(values[0])):
                fill_curve(new_curve(bone.path_from_id(channel), index, bone.name), frames,
                           [value[index] for value in values], [value[index] for value in late[channel]])


def key_shape(new_curve: CurveMaker, shape: bpy.types.ShapeKey, frames: list[float], weights: list[float],
              late_weights: list[float]) -> None:
    """Blender clamps a weight to its slider, so that is widened where compression alone is not the cause."""
    if min(weights) < shape.slider_min - LEAST_OVERSHOOT:
        shape.slider_min = min(weights)
    if max(weights) > shape.slider_max + LEAST_OVERSHOOT:
        shape.slider_max = max(weights)
    fill_curve(new_curve(shape.path_from_id("value"), 0, "Shape Keys"), frames, weights, late_weights)
