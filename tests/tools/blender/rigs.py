"""A small armature with random actions, and the poses that Blender gives it."""
import random

import bpy
from mathutils import Euler, Matrix, Vector

from support import go_to

# Name, parent, head, tail, rotation mode.
BONES = [
    ("hips", None, (0, 0.1, 1), (0, 0.1, 1.2), "QUATERNION"),
    ("spine", "hips", (0, 0.1, 1.2), (0, 0, 1.5), "XYZ"),
    ('arm "L" <é>', "spine", (0.2, 0, 1.45), (0.5, 0.1, 1.4), "AXIS_ANGLE"),
    ("hand", 'arm "L" <é>', (0.5, 0.1, 1.4), (0.6, 0, 1.3), "QUATERNION"),
    ("leg", "hips", (0.1, 0.1, 0.95), (0.1, 0, 0.5), "ZXY"),
    ("prop", None, (1, 0, 0), (1, 0.2, 0), "QUATERNION"),
]


def edit(rig, change):
    bpy.context.view_layer.objects.active = rig
    bpy.ops.object.mode_set(mode="EDIT")
    change(rig.data.edit_bones)
    bpy.ops.object.mode_set(mode="OBJECT")


def make_rig(name="rig", size=1):
    def add_bones(bones):
        for roll, (own, parent, head, tail, _) in enumerate(BONES):
            bone = bones.new(own)
            bone.head, bone.tail, bone.roll = size * Vector(head), size * Vector(tail), 0.7 * roll
            bone.parent = bones.get(parent or "")
            bone.use_connect = own == "spine"

    rig = bpy.data.objects.new(name, bpy.data.armatures.new(name))
    bpy.context.collection.objects.link(rig)
    edit(rig, add_bones)
    for own, *_, mode in BONES:
        rig.pose.bones[own].rotation_mode = mode
    return rig


def animate(rig, name, frames, only_turns=False):
    chance = random.Random(name)
    action = rig.animation_data_create().action = bpy.data.actions.new(name)
    action.use_fake_user = True
    for frame in frames:
        for bone in rig.pose.bones:
            turn = Euler([chance.uniform(-1.5, 1.5) for _ in range(3)])
            shift = Vector([0 if only_turns else chance.uniform(-0.1, 0.1) for _ in range(3)])
            scale = Vector([1 if only_turns else chance.uniform(0.8, 1.2)] * 3)
            bone.matrix_basis = Matrix.LocRotScale(shift, turn, scale)
            for channel in ("location", "rotation_quaternion", "rotation_euler", "rotation_axis_angle",
                            "scale"):
                bone.keyframe_insert(channel, frame=frame)
    return action


def play(rig, action, frames=None):
    """{(frame, bone): world matrix}"""
    rig.animation_data.action = action
    poses = {}
    for frame in frames or range(round(action.frame_range[0]), round(action.frame_range[1]) + 1):
        go_to(frame)
        poses.update({(frame, bone.name): rig.matrix_world @ bone.matrix for bone in rig.pose.bones})
    return poses


def deformations(rig, poses):
    """What poses do to a skin, which does not depend on the bones' axes."""
    return {(frame, name): matrix @ (rig.matrix_world @ rig.data.bones[name].matrix_local).inverted()
            for (frame, name), matrix in poses.items()}


def make_face(rig=None, name="face"):
    face = bpy.data.objects.new(name, bpy.data.meshes.new(name))
    face.data.from_pydata([(0, 0, 0), (1, 0, 0), (0, 1, 0)], [], [(0, 1, 2)])
    bpy.context.collection.objects.link(face)
    face.parent = rig
    for shape in ("Basis", "smile", 'blink "L"'):
        face.shape_key_add(name=shape).value = 0
    return face


def emote(face, name, smiles):
    """`smiles` has a weight for each keyed frame. The eye shuts in one step, at the second of them."""
    keys = face.data.shape_keys
    action = keys.animation_data_create().action = bpy.data.actions.new(name)
    action.use_fake_user = True
    for i, (frame, weight) in enumerate(smiles.items()):
        for shape, value in zip(keys.key_blocks[1:], (weight, i > 0)):
            shape.value = value
            shape.keyframe_insert("value", frame=frame)
    for key in action.fcurves[1].keyframe_points:
        key.interpolation = "CONSTANT"
    return action


def weights(face, frames):
    found = []
    for frame in frames:
        go_to(frame)
        found += [shape.value for shape in face.data.shape_keys.key_blocks[1:]]
    return found
