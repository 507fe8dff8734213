"""Writes the sample assets into the folder above this one. Run it in Blender:

    blender --background --factory-startup --python-exit-code 1 --python make_assets.py
"""
import re
import sys
from pathlib import Path

import bpy

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE))

import character  # noqa: E402
import clips  # noqa: E402
import hero  # noqa: E402
import sheared_rig  # noqa: E402


def export_fbx(rig: bpy.types.Object, path: Path) -> None:
    """One take an action. Takes that come from strips get the strip's name, without the rig's."""
    for action in bpy.data.actions:
        rig.animation_data.nla_tracks.new().strips.new(action.name, 0, action)
    bpy.ops.export_scene.fbx(filepath=str(path), add_leaf_bones=False, bake_anim_use_all_actions=False,
                             bake_anim_simplify_factor=0, apply_scale_options="FBX_SCALE_ALL")
    for track in list(rig.animation_data.nla_tracks):
        rig.animation_data.nla_tracks.remove(track)


def export_collada(rig: bpy.types.Object, action: bpy.types.Action, path: Path) -> None:
    """Blender's COLLADA exporter writes the active action only."""
    rig.animation_data.action = action
    bpy.context.scene.frame_start, bpy.context.scene.frame_end = map(int, action.frame_range)
    bpy.ops.wm.collada_export(filepath=str(path), include_all_actions=False, keep_flat_curves=True,
                              use_blender_profile=False)
    path.write_text(re.sub(r"\s*<author>.*</author>", "", path.read_text()))


def main() -> None:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.context.scene.render.fps = clips.RATE
    rig = character.build()
    walk = clips.record(rig, "walk", clips.walk, 32)
    clips.record(rig, "wave", clips.wave, 72)
    export_fbx(rig, HERE.parent / "character.fbx")
    export_collada(rig, walk, HERE.parent / "character.dae")
    (HERE.parent / "sheared_rig.dae").write_text(sheared_rig.document())
    hero.export(hero.build(), HERE.parent / "hero")


main()
