"""Decides which objects and shape keys play each action. Blender forgets that of an unused one."""
from typing import NamedTuple

import bpy

from . import slots
from .slots import Owner, Part

# An action without slots has one owner, so the shape keys of clip "walk" are in "walk|MESH".
COMPANION_MARK = "|"


class Clip(NamedTuple):
    name: str
    parts: dict[Owner, Part]


def uses(owner: Owner, part: Part) -> bool:
    data = slots.animation_of(owner)
    return data is not None and part in map(
        slots.part_of, [data, *(strip for track in data.nla_tracks for strip in track.strips)])


def companion_name(clip: str, keys: bpy.types.Key) -> str:
    return f"{clip}{COMPANION_MARK}{keys.user.name}"


def is_named_for(owner: Owner, part: Part) -> bool:
    if part.slot is not None:
        return bool(part.slot.name_display == owner.name)
    return isinstance(owner, bpy.types.Key) and part.action.name.endswith(companion_name("", owner)) and fits(
        owner, part)


def fits(owner: Owner, part: Part) -> bool:
    """Whether most of the bones or shape keys that the part moves are the owner's."""
    paths = {curve.data_path.rpartition("].")[0] + "]"
             for curve in part.curves() if curve.data_path.startswith(("pose.bones[", "key_blocks["))}
    members = owner.key_blocks if isinstance(owner, bpy.types.Key) else owner.pose.bones if owner.pose else ()
    return 2 * len(paths & {member.path_from_id() for member in members}) > len(paths)


def cast(action: bpy.types.Action, owners: list[Owner]) -> dict[Owner, Part]:
    """The surest sign goes first, and a weaker one counts only for parts that are still without an owner."""
    parts: dict[Owner, Part] = {}
    for is_for in (uses, is_named_for, fits):
        for part in [part for part in slots.parts_of(action) if part not in parts.values() and part.curves()]:
            for owner in owners:
                if slots.is_suitable(part, owner) and is_for(owner, part):
                    parts.setdefault(owner, part)
    return parts


def list_clips(owners: list[Owner]) -> list[Clip]:
    clips = {action.name: parts for action in slots.all_actions() if (parts := cast(action, owners))}
    for name, parts in list(clips.items()):
        if all(isinstance(owner, bpy.types.Key) and part.slot is None for owner, part in parts.items()):
            main = next((name.removesuffix(ending) for owner in parts
                         if name.endswith(ending := companion_name("", owner))), "")
            if main:
                clips.setdefault(main, {}).update(clips.pop(name))
    return [Clip(name, parts) for name, parts in clips.items()]
