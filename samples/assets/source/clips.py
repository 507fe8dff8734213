"""The mannequin's motion, as functions of a phase from 0 to 1."""
import math
from collections.abc import Callable
from typing import NamedTuple

import bpy
from mathutils import Euler, Quaternion, Vector

from character import BONES, SIDES

RATE = 30
HEADS = {bone.name: Vector(bone.head) for bone in BONES}
STANCE = 0.6  # the share of a stride that a foot spends on the ground
TRAVEL = 0.66  # metres that it slides back meanwhile: the walk is on the spot


class Pose(NamedTuple):
    shift: Vector  # of the hips
    turns: dict[str, Quaternion]  # relative to the parent, about the axes of the resting rig


def turn(x: float = 0, y: float = 0, z: float = 0) -> Quaternion:
    return Euler([math.radians(angle) for angle in (x, y, z)]).to_quaternion()


def cycle(phase: float) -> float:
    return math.cos(math.tau * phase)


def ease(value: float, start: float, end: float) -> float:
    share = min(max((value - start) / (end - start), 0), 1)
    return share * share * (3 - 2 * share)


def place_leg(pose: Pose, side: str, slide: float, lift: float, pitch: float, toe: float) -> None:
    """Solves the knee for a foot that rolls over its heel (pitch below 0) or its ball."""
    hip, knee, ankle, ball = (HEADS[f"{name}_{side}"] for name in ("thigh", "shin", "foot", "toe"))
    foot, hips = turn(x=pitch), pose.turns["hips"]
    pivot = ball if pitch > 0 else ankle + Vector((0, 0.05, -0.08))
    target = pivot + foot @ (ankle - pivot) + Vector((0, slide, lift))
    reach = target - (HEADS["hips"] + pose.shift + hips @ (hip - HEADS["hips"]))
    bend = math.acos(min(reach.length / (2 * (knee - hip).length), 1))
    resting_bend = (knee - hip).angle(ankle - hip)
    aim = (ankle - hip).rotation_difference(reach)
    thigh, shin = (aim @ Quaternion((1, 0, 0), sign * (bend - resting_bend)) for sign in (-1, 1))
    pose.turns[f"thigh_{side}"] = hips.inverted() @ thigh
    pose.turns[f"shin_{side}"] = thigh.inverted() @ shin
    pose.turns[f"foot_{side}"] = shin.inverted() @ foot
    pose.turns[f"toe_{side}"] = turn(x=toe)


def stride(pose: Pose, side: str, phase: float) -> None:
    """The heel strikes at phase 0."""
    swing = max(phase - STANCE, 0) / (1 - STANCE)
    slide = TRAVEL * ((phase - ease(swing, 0, 1)) / STANCE - 0.42)
    push = 48 * ease(phase, 0.3, 0.7)
    pitch = -16 * (1 - ease(phase, 0, 0.14)) + push - 64 * ease(phase, 0.66, 1)
    place_leg(pose, side, slide, 0.05 * math.sin(math.pi * swing) ** 2, pitch,
              -push * (1 - ease(phase, STANCE, 0.8)))


def hang_arm(pose: Pose, side: str, sign: int, swing: float, elbow: float) -> None:
    pose.turns[f"shoulder_{side}"] = turn(y=4 * sign, z=0.15 * swing * sign)
    pose.turns[f"upper_arm_{side}"] = turn(x=swing) @ turn(y=76 * sign)
    pose.turns[f"forearm_{side}"] = turn(z=-elbow * sign)
    pose.turns[f"hand_{side}"] = turn(y=6 * sign, z=-0.25 * elbow * sign)
    pose.turns[f"fingers_{side}"] = turn(y=30 * sign)


def walk(phase: float) -> Pose:
    twist, sway, bob = cycle(phase), cycle(phase - 0.27), cycle(2 * phase - 0.58)
    pose = Pose(Vector((0.018 * sway, 0, -0.028 + 0.018 * bob)), {
        "hips": turn(2, -3 * cycle(phase - 0.18), -6 * twist),
        "spine": turn(1 - bob, 2.5 * cycle(phase - 0.2), 5 * twist),
        "chest": turn(1, 1.5 * sway, 6 * cycle(phase - 0.04)),
        "neck": turn(bob, -0.5 * sway, -2 * twist),
        "head": turn(-3 + cycle(2 * phase - 0.7), 0, -2.5 * cycle(phase - 0.06)),
    })
    for side, sign in SIDES:
        own = (phase + (0 if sign > 0 else 0.5)) % 1
        stride(pose, side, own)
        hang_arm(pose, side, sign, 2 + 20 * cycle(own - 0.03), 24 - 13 * cycle(own - 0.1))
    return pose


def wave(phase: float) -> Pose:
    raised = ease(phase, 0, 0.27) - ease(phase, 0.73, 1)
    pose = Pose(Vector((0.025 * raised, 0, -0.008)), {
        "hips": turn(y=-2 * raised),
        "spine": turn(y=3 * raised),
        "chest": turn(-2 * raised, 3 * raised, -5 * raised),
        "neck": turn(y=-3 * raised),
        "head": turn(-3 * raised, -6 * raised, 3 * raised),
    })
    for side, sign in SIDES:
        place_leg(pose, side, 0, 0, 0, 0)
        hang_arm(pose, side, sign, 2, 12)
    waving = {
        "shoulder_R": turn(y=10),
        "upper_arm_R": turn(-75, 2 + 4 * cycle(5 * phase + 0.08), 22),
        "forearm_R": turn(z=68 + 20 * cycle(5 * phase)),
        "hand_R": turn(x=-10, z=16 * cycle(5 * phase - 0.15)),
        "fingers_R": turn(y=-4),
    }
    for name, rotation in waving.items():
        pose.turns[name] = pose.turns[name].slerp(rotation, raised)
    return pose


def along_arc(pose: Pose, phase: float, degrees: float) -> Pose:
    """Carries a walk forward by one stride a cycle, so that its feet stand still, and turns it left."""
    length = phase * TRAVEL / STANCE
    half = math.radians(degrees) * phase / 2
    chord = turn(z=degrees * phase / 2) @ Vector((0, -length * (math.sin(half) / half if half else 1), 0))
    heading = turn(z=degrees * phase)
    return Pose(chord + heading @ pose.shift, pose.turns | {"hips": heading @ pose.turns["hips"]})


def record(rig: bpy.types.Object, name: str, motion: Callable[[float], Pose], steps: int,
           arc: float | None = None) -> bpy.types.Action:
    """Keys every frame into a new action, and leaves the rig at rest. With `arc`, see along_arc."""
    action = rig.animation_data_create().action = bpy.data.actions.new(name)
    for frame in range(steps + 1):
        pose = motion(frame / steps % 1)
        if arc is not None:
            pose = along_arc(pose, frame / steps, arc)
        for bone in rig.pose.bones:
            rest = bone.bone.matrix_local.to_quaternion()
            bone.rotation_quaternion = rest.inverted() @ pose.turns.get(bone.name, Quaternion()) @ rest
            bone.keyframe_insert("rotation_quaternion", frame=frame)
            if bone.parent is None:
                bone.location = rest.inverted() @ pose.shift
                bone.keyframe_insert("location", frame=frame)
    rig.animation_data.action = None
    for bone in rig.pose.bones:
        bone.matrix_basis.identity()
    return action
