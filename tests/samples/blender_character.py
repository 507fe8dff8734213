"""Holds the character sample's vertices to Blender's. Blender builds the hero as its artist would have it,
plays its own curves, and applies its own armature and shape keys; no rotrack code takes part in that.

    blender --background --python blender_character.py -- SAMPLE HERO.rtk HERO.fbx
"""
import math
import subprocess
import sys
from pathlib import Path

import bpy
from mathutils import Matrix, Quaternion, Vector

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "samples/assets/source"))

import hero  # noqa: E402

TICKS_A_FRAME = 2
FADE_START, FADE_LENGTH, GREET_START = 120, 30, 240  # ticks
# At the start, across the first loop's end, in the fade, turning, greeting with a blink, and ten loops on.
TICKS = [0, 33, 63, 65, 127, 135, 143, 201, 263, 290, 313, 359, 400, 701]
LIMIT = 0.001  # metres

HERO = hero.build()
BONES = HERO.rig.pose.bones
HIPS_AT_REST = BONES["hips"].bone.matrix_local
UPPER_BODY = [bone.name for bone in [BONES["spine"], *BONES["spine"].children_recursive]]


def curve_values(action, bone, channel, frame):
    return [curve.evaluate(frame) for curve in action.fcurves
            if curve.data_path == f'pose.bones["{bone}"].{channel}']


def rotation(action, bone, frame):
    return Quaternion(curve_values(action, bone, "rotation_quaternion", frame)).normalized()


def hips(action, frame):
    location = curve_values(action, "hips", "location", frame)
    return HIPS_AT_REST @ Matrix.LocRotScale(Vector(location), rotation(action, "hips", frame), None)


def path(action, frame):
    """The hips' travel over the ground and twist about the up axis, within one cycle."""
    start, now = hips(action, 0), hips(action, frame)
    _, twist = (now.to_quaternion() @ start.to_quaternion().inverted()).to_swing_twist("Z")
    there, back = (Matrix.Translation(pose.translation.xy.to_3d()) for pose in (now, start))
    return there @ Matrix.Rotation(twist, 4, "Z") @ back.inverted()


def frame_in_cycle(tick):
    return tick / TICKS_A_FRAME % hero.STRIDE_FRAMES


def mix_rotations(a, b, share):
    return (a * (1 - share) + b * math.copysign(share, a.dot(b))).normalized()


def mix(a, b, share):
    return Matrix.LocRotScale(a.translation.lerp(b.translation, share),
                              mix_rotations(a.to_quaternion(), b.to_quaternion(), share), None)


def fade(tick):
    return min(max((tick - FADE_START) / FADE_LENGTH, 0), 1)


def place_after(ticks):
    place = Matrix()
    for tick in range(ticks):
        frame = frame_in_cycle(tick)
        steps = [path(action, frame).inverted() @ path(action, frame + 1 / TICKS_A_FRAME)
                 for action in (HERO.actions["walk"], HERO.actions["turn"])]
        place = place @ mix(*steps, fade(tick + 1))
    return place


def pose_at(tick):
    walk, turn, greet = (HERO.actions[name] for name in ("walk", "turn", "greet"))
    frame = frame_in_cycle(tick)
    greet_frame = min(max((tick - GREET_START) / TICKS_A_FRAME, 0), hero.GREET_FRAMES)
    bpy.context.scene.frame_set(int(greet_frame), subframe=greet_frame % 1)  # the face
    for bone in BONES:
        mixed = mix_rotations(rotation(walk, bone.name, frame), rotation(turn, bone.name, frame), fade(tick))
        if bone.name in UPPER_BODY:
            mixed = mixed @ rotation(greet, bone.name, 0).inverted() @ rotation(greet, bone.name, greet_frame)
        bone.rotation_quaternion = mixed
    in_place = [path(action, frame).inverted() @ hips(action, frame) for action in (walk, turn)]
    BONES["hips"].matrix_basis = HIPS_AT_REST.inverted() @ place_after(tick) @ mix(*in_place, fade(tick))


def blender_corners(name):
    """One for each corner of each face, with Y up, as in the FBX."""
    posed = bpy.data.objects[name].evaluated_get(bpy.context.evaluated_depsgraph_get())
    points = [posed.matrix_world @ posed.data.vertices[loop.vertex_index].co for loop in posed.data.loops]
    return [Vector((point.x, point.z, -point.y)) for point in points]


def sample_corners(command, tick):
    text = subprocess.run([*command, str(tick / 60)], check=True, capture_output=True, text=True).stdout
    vertices, meshes = [], {}
    for kind, *words in map(str.split, text.splitlines()):
        if kind == "o":
            corners = meshes[words[0]] = []
        elif kind == "v":
            vertices.append(Vector(map(float, words)))
        else:
            corners += [vertices[int(word) - 1] for word in words]
    return meshes


def main():
    for action in bpy.data.actions:
        for curve in action.fcurves:
            for key in curve.keyframe_points:
                key.interpolation = "LINEAR"  # as a baked export plays
    worst = 0
    for tick in TICKS:
        pose_at(tick)
        meshes = sample_corners(sys.argv[sys.argv.index("--") + 1:], tick)
        for name in ("body", "face"):
            apart = max((a - b).length for a, b in zip(meshes[name], blender_corners(name), strict=True))
            assert apart < LIMIT, f"'{name}' is {apart * 1000:.2f} mm from Blender's at tick {tick}"
            worst = max(worst, apart)
    print(f"within {worst * 1000:.3f} mm of Blender")


main()
