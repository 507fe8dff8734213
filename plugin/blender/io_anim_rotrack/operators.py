"""The two dialogs and the preferences."""
import os
from collections.abc import Callable
from typing import Any

import bpy
from bpy.props import BoolProperty, EnumProperty, FloatProperty, StringProperty
from bpy_extras.io_utils import ExportHelper, ImportHelper

from .exporter import export_scene
from .importer import import_clips
from .program import Failure, Log, Program
from .shape_keys import shapes_of


def with_properties(**properties: Any) -> Callable[[type], type]:
    """Blender reads properties from a class's annotations, where a type checker would reject them."""
    def annotate(cls: type) -> type:
        cls.__annotations__ = properties
        return cls
    return annotate


def absolute(path: str) -> str:
    return os.path.abspath(os.path.expanduser(str(bpy.path.abspath(path))))


def printable(message: str) -> str:
    """Blender prints reports on its terminal, and they quote names from files."""
    return "".join(letter if letter.isprintable() or letter == "\n" else ascii(letter)[1:-1]
                   for letter in message)


def run(operator: bpy.types.Operator, context: bpy.types.Context,
        work: Callable[[Program, Log], None]) -> set[str]:
    def log(level: str, message: str) -> None:
        operator.report({level}, printable(message))

    addon = context.preferences.addons.get(__package__)
    path = addon.preferences.program if addon else ""
    try:
        work(Program(path and absolute(path)), log)
    except Failure as failure:
        log("ERROR", str(failure))
        return {"CANCELLED"}
    return {"FINISHED"}


@with_properties(program=StringProperty(name="Program", subtype="FILE_PATH",
                                        description="The rotrack program. If empty, the one on the PATH"))
class Preferences(bpy.types.AddonPreferences):  # type: ignore[misc]
    bl_idname = __package__

    def draw(self, _context: bpy.types.Context) -> None:
        self.layout.prop(self, "program")


@with_properties(
    filter_glob=StringProperty(default="*.rtk", options={"HIDDEN"}),
    clips=EnumProperty(name="Clips", items=[
        ("ACTIONS", "Actions", "A clip for each action that fits an exported object"),
        ("SCENE", "Scene", "One clip of the scene's frame range")]),
    use_selection=BoolProperty(name="Selected Only", description="Export the selection and its parents"),
    deform_only=BoolProperty(name="Deform Bones Only", description="Leave out control bones"),
    tracks=EnumProperty(name="Tracks", items=[
        ("trs", "Transforms", "Location, rotation and scale"), ("r", "Rotations", "Rotation alone")]),
    profile=EnumProperty(name="Profile", items=[
        ("runtime", "Runtime", "Compressed, and sampled in place"),
        ("archive", "Archive", "Smallest, and unpacked before sampling"), ("raw", "Raw", "Float keys")]),
    precision=FloatProperty(name="Precision (mm)", default=0.1, min=0.0001, precision=3,
                            description="The largest error that compression may cause"),
    shell=FloatProperty(name="Shell (cm)", default=3, min=0.001,
                        description="How far from each joint the error is measured"),
    up=EnumProperty(name="Up", items=[
        ("z", "Z", "As in Blender"), ("y", "Y", "As in glTF, Unity and Godot")]),
    handedness=EnumProperty(name="Handedness", items=[
        ("right", "Right", "As in Blender"), ("left", "Left", "As in Unity and Unreal")]),
    unit=EnumProperty(name="Unit", items=[
        ("file", "Scene", "The scene's unit scale"), ("m", "Metres", ""), ("cm", "Centimetres", "")]))
class ExportRtk(bpy.types.Operator, ExportHelper):  # type: ignore[misc]
    """Write the scene's animation as compact rotation tracks"""
    bl_idname = "export_anim.rotrack"
    bl_label = "Export .rtk"
    bl_options = {"PRESET"}
    filename_ext = ".rtk"

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        cls.poll_message_set("Leave Edit Mode first")
        return not context.mode.startswith("EDIT")

    def execute(self, context: bpy.types.Context) -> set[str]:
        # The dialog does this itself, but a script may pass the path of the .blend.
        path = bpy.path.ensure_ext(absolute(self.filepath), self.filename_ext)
        return run(self, context, lambda program, log: export_scene(context, path, self, program, log))


@with_properties(
    filter_glob=StringProperty(default="*.rtk", options={"HIDDEN"}),
    match=EnumProperty(name="Match", items=[
        ("AUTO", "Automatic", "By rest pose if the two agree, else by bone axes if those do"),
        ("REST", "Rest Pose", "The armature rests as the file's skeleton does, whatever its bones' axes"),
        ("AXES", "Bone Axes", "The bones have the axes of the file's nodes, whatever their rest pose")]))
class ImportRtk(bpy.types.Operator, ImportHelper):  # type: ignore[misc]
    """Put the clips of a .rtk on the active armature and its shape keys as actions"""
    bl_idname = "import_anim.rotrack"
    bl_label = "Import .rtk"
    bl_options = {"REGISTER", "UNDO"}
    filename_ext = ".rtk"

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        cls.poll_message_set("Select an armature or a mesh with shape keys, in Object Mode or Pose Mode")
        active = context.active_object
        return bool(active and active.mode != "EDIT" and (active.type == "ARMATURE" or shapes_of(active)))

    def execute(self, context: bpy.types.Context) -> set[str]:
        return run(self, context, lambda program, log: import_clips(
            context, absolute(self.filepath), self.match, program, log))
