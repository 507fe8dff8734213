"""The mannequin as a game gets it: a face with blend shapes, one file for the meshes and one a clip."""
import math
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import bpy

import character
import clips

Corner = tuple[float, float]  # across and up, on the front of the head
FRONT = -0.115
EYES = [[(x + dx, 1.68 + dz) for dx, dz in ((-0.012, -0.01), (0.012, -0.01), (0.012, 0.01), (-0.012, 0.01))]
        for x in (-0.033, 0.033)]
LIPS = [[(0, 1.605), (side * 0.03, 1.607), (side * 0.03, 1.613), (0, 1.615)][::side] for side in (-1, 1)]
CORNERS = [corner for quad in EYES + LIPS for corner in quad]
STRIDE_FRAMES = 32
GREET_FRAMES = 72


class Hero(NamedTuple):
    rig: bpy.types.Object
    face: bpy.types.Object
    actions: dict[str, bpy.types.Action]


def smiling(x: float, z: float) -> Corner:
    return (1.4 * x, z + 0.6 * abs(x) - 0.006) if z < 1.65 else (x, z)


def blinking(x: float, z: float) -> Corner:
    return (x, 1.675 + 0.1 * (z - 1.68)) if z > 1.65 else (x, z)


def build_face(rig: bpy.types.Object) -> bpy.types.Object:
    mesh = bpy.data.meshes.new("face")
    quads = [range(first, first + 4) for first in range(0, len(CORNERS), 4)]
    mesh.from_pydata([(x, FRONT, z) for x, z in CORNERS], [], quads)
    face = character.add_object("face", mesh)
    face.parent = rig
    face.modifiers.new("skin", "ARMATURE").object = rig
    face.vertex_groups.new(name="head").add(range(len(CORNERS)), 1, "REPLACE")
    face.shape_key_add(name="Basis")
    for name, move in (("smile", smiling), ("blink", blinking)):
        for point, corner in zip(face.shape_key_add(name=name, from_mix=False).data, CORNERS):
            point.co.x, point.co.z = move(*corner)
    return face


def record_face(face: bpy.types.Object) -> None:
    weights: dict[str, Callable[[float], float]] = {
        "smile": lambda phase: clips.ease(phase, 0.05, 0.3) - clips.ease(phase, 0.7, 0.95),
        "blink": lambda phase: math.sin(math.pi * clips.ease(phase, 0.42, 0.58)) ** 2,
    }
    for name, weight in weights.items():
        shape = face.data.shape_keys.key_blocks[name]
        for frame in range(GREET_FRAMES + 1):
            shape.value = weight(frame / GREET_FRAMES)
            shape.keyframe_insert("value", frame=frame)


def build() -> Hero:
    """Starts a new scene. The face's own action belongs to the clip `greet`."""
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.context.scene.render.fps = clips.RATE
    rig = character.build()
    face = build_face(rig)
    record_face(face)
    return Hero(rig, face, {"walk": clips.record(rig, "walk", clips.walk, STRIDE_FRAMES, arc=0),
                            "turn": clips.record(rig, "turn", clips.walk, STRIDE_FRAMES, arc=45),
                            "greet": clips.record(rig, "greet", clips.wave, GREET_FRAMES)})


def export_objects(objects: list[bpy.types.Object], path: Path, is_animated: bool) -> None:
    """The least simplification still leaves out the curves that never move."""
    for each in bpy.data.objects:
        each.select_set(each in objects)
    bpy.ops.export_scene.fbx(filepath=str(path), use_selection=True, add_leaf_bones=False,
                             apply_scale_options="FBX_SCALE_ALL", bake_anim=is_animated,
                             bake_anim_use_all_actions=False, bake_anim_use_nla_strips=False,
                             bake_anim_use_all_bones=False, bake_anim_force_startend_keying=False,
                             bake_anim_simplify_factor=0.01)


def export(hero: Hero, folder: Path) -> None:
    scene = bpy.context.scene
    scene.frame_start = 0
    scene.frame_set(0)
    export_objects(list(bpy.data.objects), folder / "hero.fbx", is_animated=False)
    for name, action in hero.actions.items():
        hero.rig.animation_data.action = action
        scene.frame_end = int(action.frame_range[1])
        scene.frame_set(0)
        objects = [hero.rig, hero.face] if name == "greet" else [hero.rig]
        export_objects(objects, folder / f"{name}.fbx", is_animated=True)
