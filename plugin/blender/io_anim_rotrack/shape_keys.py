"""Pairs meshes' shape keys with float tracks, which are named NODE.NAME."""
from collections.abc import Iterable
from typing import Optional

import bpy

from .names import listed
from .program import Log


def keys_of(mesh: bpy.types.Object) -> Optional[bpy.types.Key]:
    keys = mesh.data.shape_keys if mesh.type == "MESH" else None
    return keys if keys and keys.use_relative else None


def shapes_of(mesh: bpy.types.Object) -> list[bpy.types.ShapeKey]:
    """All but the basis."""
    keys = keys_of(mesh)
    return list(keys.key_blocks)[1:] if keys else []


def meshes_of(active: bpy.types.Object, objects: Iterable[bpy.types.Object]) -> list[bpy.types.Object]:
    """Those with shape keys that belong to the active object: itself, or below it, or deformed by it."""
    family = {active, *active.children_recursive}
    return [found for found in objects if shapes_of(found) and (found in family or any(
        modifier.type == "ARMATURE" and modifier.object == active for modifier in found.modifiers))]


def match_shapes(meshes: list[bpy.types.Object], floats: list[str],
                 log: Log) -> dict[bpy.types.Key, dict[str, int]]:
    """Each shape key's float, if any. The mesh's name may differ where the shape's alone is clear."""
    pairs: dict[bpy.types.Key, dict[str, int]] = {}
    for mesh in meshes:
        for shape in shapes_of(mesh):
            found = ([i for i, name in enumerate(floats) if name == f"{mesh.name}.{shape.name}"][:1]
                     or [i for i, name in enumerate(floats) if name.endswith(f".{shape.name}")
                         and not any(name == f"{other.name}.{shape.name}" for other in meshes)])
            if len(found) == 1:
                pairs.setdefault(mesh.data.shape_keys, {})[shape.name] = found[0]
    paired = {index for shapes in pairs.values() for index in shapes.values()}
    if left := [name for index, name in enumerate(floats) if index not in paired]:
        log("INFO", f"Float tracks without a shape key are left out: {listed(left)}")
    return pairs
