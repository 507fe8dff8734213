"""All access to actions, which Blender 4.4 rebuilt.

An action used to be one list of curves. It now has a slot for each thing that it animates, and plays only
through the slot that is assigned with it. Blender 5.0 removed the old way. Here an old action counts as
having the one slot None.
"""
from collections.abc import Callable
from typing import Any, NamedTuple

import bpy

from .program import Failure

# An object, or a mesh's shape keys.
Owner = Any
CurveMaker = Callable[[str, int, str], bpy.types.FCurve]


class Part(NamedTuple):
    """What one owner plays."""
    action: Any
    slot: Any

    def curves(self) -> list[bpy.types.FCurve]:
        if not has_slots(self.action):
            return list(self.action.fcurves)
        bags = (strip.channelbag(self.slot) for layer in self.action.layers for strip in layer.strips)
        return [curve for bag in bags if bag for curve in bag.fcurves]


def has_slots(action: bpy.types.Action) -> bool:
    return hasattr(action, "slots")


def all_actions() -> Any:
    return bpy.data.actions


def animation_of(owner: Owner) -> Any:
    return owner.animation_data


def id_type(owner: Owner) -> str:
    return "KEY" if isinstance(owner, bpy.types.Key) else "OBJECT"


def parts_of(action: bpy.types.Action) -> list[Part]:
    return [Part(action, slot) for slot in (action.slots if has_slots(action) else [None])]


def part_of(player: Any) -> Part:
    """Of an owner's animation data, or of an NLA strip."""
    return Part(player.action, getattr(player, "action_slot", None))


def is_suitable(part: Part, owner: Owner) -> bool:
    return part.slot is None or part.slot.target_id_type in {"UNSPECIFIED", id_type(owner)}


def require_free_action(owner: Owner) -> None:
    if owner.animation_data and owner.animation_data.is_property_readonly("action"):
        raise Failure(f'Cannot change the action of "{owner.name}"; leave Tweak Mode in the NLA editor, '
                      "or make the object local")


def assign(owner: Owner, part: Part) -> None:
    """Blender picks a slot only by name, so without this an action often plays nothing."""
    if owner.animation_data is None:
        owner.animation_data_create()
    data = animation_of(owner)
    data.action = part.action
    if part.action is not None and has_slots(part.action):
        data.action_slot = part.slot


def new_action(name: str) -> bpy.types.Action:
    action = all_actions().new(name)
    action.use_fake_user = True
    return action


def new_part(action: bpy.types.Action, owner: Owner) -> tuple[Part, CurveMaker]:
    """Also gives a function that adds a curve from its path, index and group."""
    if not has_slots(action):
        action.id_root = id_type(owner)
        return Part(action, None), lambda path, index, group: action.fcurves.new(
            path, index=index, action_group=group)
    slot = action.slots.new(id_type(owner), owner.name)
    layer = action.layers[0] if len(action.layers) else action.layers.new("Layer")
    strip = layer.strips[0] if len(layer.strips) else layer.strips.new(type="KEYFRAME")
    bag = strip.channelbag(slot, ensure=True)

    def new_curve(path: str, index: int, group: str) -> bpy.types.FCurve:
        curve = bag.fcurves.new(path, index=index)  # takes no group before 5.0
        curve.group = bag.groups.get(group) or bag.groups.new(group)
        return curve

    return Part(action, slot), new_curve
