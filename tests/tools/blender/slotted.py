"""A stand-in for the actions of Blender 5.0, on top of the old ones, so that they really play.

It follows the API reference and animrig/intern/action.cc: an action has no `fcurves` or `id_root`, assigning
one picks a slot by identifier or else none, and without a slot nothing plays. Each slot holds an old action.
"""
import contextlib
from types import SimpleNamespace
from unittest import mock

import bpy


class Items(list):
    def __init__(self, make):
        super().__init__()
        self.make = make

    def new(self, *arguments, **options):
        self.append(self.make(*arguments, **options))
        return self[-1]


class Slot:
    def __init__(self, id_type, name):
        assert id_type in {"OBJECT", "KEY"}
        self.target_id_type, self.name_display, self.identifier = id_type, name, id_type[:2] + name
        self.old = bpy.data.actions.new("slot")


class Curves:
    def __init__(self, old):
        self.old = old

    def __iter__(self):
        return iter(self.old.fcurves)

    def new(self, data_path, index=0):
        """As in 4.4, without a group."""
        return self.old.fcurves.new(data_path, index=index)


class Strip:
    def __init__(self, type):
        assert type == "KEYFRAME"
        self.bags = {}

    def channelbag(self, slot, ensure=False):
        if ensure:
            self.bags.setdefault(slot, SimpleNamespace(fcurves=Curves(slot.old), groups=slot.old.groups))
        return self.bags.get(slot)


class Action:
    __slots__ = ("name", "use_fake_user", "users", "slots", "layers")

    def __init__(self, name):
        self.name, self.use_fake_user, self.users = name, False, 1
        self.slots = Items(Slot)
        self.layers = Items(lambda name: SimpleNamespace(strips=Items(Strip)))

    @property
    def frame_range(self):
        starts, ends = zip(*(slot.old.frame_range for slot in self.slots))
        return min(starts), max(ends)

    def adopt(self, old, id_type, name):
        """Makes an old action a slot of this one."""
        slot = self.slots.new(id_type, name)
        slot.old = old
        layer = self.layers[0] if self.layers else self.layers.new("Layer")
        (layer.strips or [layer.strips.new("KEYFRAME")])[0].channelbag(slot, ensure=True)
        return slot


class AnimData:
    nla_tracks = drivers = ()

    def __init__(self, owner):
        self.owner, self.assigned, self.slot, self.last_slot_identifier = owner, None, None, ""

    @property
    def action(self):
        return self.assigned

    @action.setter
    def action(self, action):
        self.assigned = action
        own = ("KE" if isinstance(self.owner, bpy.types.Key) else "OB") + self.owner.name
        self.set_slot(next((slot for wanted in (self.last_slot_identifier, own)
                            for slot in (action.slots if action else ()) if slot.identifier == wanted), None))

    def set_slot(self, slot):
        assert slot is None or slot in self.assigned.slots
        self.slot = slot
        self.last_slot_identifier = slot.identifier if slot else self.last_slot_identifier
        self.owner.animation_data.action = slot and slot.old

    action_slot = property(lambda self: self.slot, set_slot)


@contextlib.contextmanager
def slotted_actions(module):
    """Puts the stand-in behind the add-on's two ways to actions, and yields them."""
    actions, known = Items(Action), {}

    def animation_of(owner):
        return owner.animation_data and known.setdefault(owner, AnimData(owner))

    with mock.patch.multiple(module, all_actions=lambda: actions, animation_of=animation_of):
        yield actions, animation_of
