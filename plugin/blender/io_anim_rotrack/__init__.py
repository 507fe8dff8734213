"""File > Export and File > Import for rotrack's .rtk, through the installed program."""
import bpy

from .operators import ExportRtk, ImportRtk, Preferences

bl_info = {
    "name": "rotrack (.rtk)",
    "description": "Export animation as compact rotation tracks, and import them as actions",
    "version": (1, 1, 0),
    "blender": (3, 4, 0),
    "location": "File > Import-Export",
    "category": "Import-Export",
}

CLASSES = (Preferences, ExportRtk, ImportRtk)


def draw_export(menu: bpy.types.Menu, _context: bpy.types.Context) -> None:
    menu.layout.operator(ExportRtk.bl_idname, text="rotrack (.rtk)")


def draw_import(menu: bpy.types.Menu, _context: bpy.types.Context) -> None:
    menu.layout.operator(ImportRtk.bl_idname, text="rotrack (.rtk)")


def register() -> None:
    for cls in CLASSES:
        bpy.utils.register_class(cls)
    bpy.types.TOPBAR_MT_file_export.append(draw_export)
    bpy.types.TOPBAR_MT_file_import.append(draw_import)


def unregister() -> None:
    bpy.types.TOPBAR_MT_file_import.remove(draw_import)
    bpy.types.TOPBAR_MT_file_export.remove(draw_export)
    for cls in reversed(CLASSES):
        bpy.utils.unregister_class(cls)
