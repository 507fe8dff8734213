"""From a .rtk's clips to actions."""
from typing import Any, Optional

import bpy
from mathutils import Matrix, Quaternion, Vector

from . import slots
from .action import key_bones, key_shape
from .casting import companion_name
from .fit import Fit, ratio
from .names import listed, match_bones
from .program import Failure, Log, Program
from .rtk_file import Placement, RtkFile, identity
from .scene import JUST_BEFORE_NEXT, frame_rate, metres_per_unit
from .shape_keys import match_shapes, meshes_of
from .slots import Owner, Part

# Shares of an axis's length and of a bone's.
LARGEST_UNREPORTED_GAP = 0.01


class Poser:
    """Turns the file's world poses into each bone's own location, rotation and scale."""

    def __init__(self, rig: bpy.types.Object, fit: Fit) -> None:
        self.rig, self.fit = rig, fit
        self.bones = [(bone, bone.name, bone.parent.name if bone.parent else None,
                       bone.matrix.to_quaternion()) for bone in rig.data.bones]
        self.roots = {name for name in fit.pairs
                      if not any(above.name in fit.pairs for above in rig.data.bones[name].parent_recursive)}
        self.strays: dict[str, None] = {}  # bones that could not reach their pose, in order

    def solve(self, pose: list[Placement], has_trs: bool) -> dict[str, Placement]:
        """Without translations in the clip, bones keep their own lengths."""
        placed: dict[Any, tuple[Matrix, Quaternion, Vector]] = {None: (Matrix(), *identity()[1:])}
        bases = {}
        for bone, name, parent, rest in self.bones:
            above, turn, scale = placed[parent]
            turn = turn @ rest if bone.use_inherit_rotation else bone.matrix_local.to_quaternion()
            scale = Vector((1, 1, 1)) if bone.inherit_scale.startswith("NONE") else scale
            spaces = {"matrix_local": bone.matrix_local, "parent_matrix": above,
                      "parent_matrix_local": bone.parent.matrix_local if parent else Matrix()}
            if name not in self.fit.pairs:
                placed[name] = bone.convert_local_to_pose(Matrix(), **spaces), turn, scale
                continue
            wanted = self.fit.place(name, pose)
            moves = has_trs or name in self.roots
            location = Vector()
            if moves and not bone.use_connect:
                location = bone.convert_local_to_pose(wanted.matrix(), invert=True, **spaces).translation
            bases[name] = Placement(location, turn.inverted() @ wanted.rotation, ratio(wanted.scale, scale))
            reached = bone.convert_local_to_pose(bases[name].matrix(), **spaces)
            placed[name] = reached, wanted.rotation, wanted.scale
            if moves and not is_near(reached, wanted, bone.length):
                self.strays[name] = None
        return bases

    def report(self, log: Log) -> None:
        if self.strays:
            log("WARNING", "Bones cannot reach their pose, being connected or below a non-uniform scale: "
                           + listed(list(self.strays)))
        if constrained := [name for name in self.fit.pairs if any(
                each.enabled and each.influence for each in self.rig.pose.bones[name].constraints)]:
            log("WARNING", f"Constraints act on top of the imported keys: {listed(constrained)}")


def is_near(reached: Matrix, wanted: Placement, length: float) -> bool:
    gap = (reached - wanted.matrix()).transposed()
    sizes = [wanted.scale.length] * 3 + [length]
    return all(column.length <= LARGEST_UNREPORTED_GAP * size for column, size in zip(gap, sizes))


def import_clip(file: RtkFile, clip: dict[str, Any], poser: Optional[Poser],
                shapes: dict[bpy.types.Key, dict[str, int]], scene_rate: float) -> dict[Owner, Part]:
    times = [frame / clip["rate"] for frame in range(clip["frames"] - 1)] + [clip["duration"]]
    late_times = [time + JUST_BEFORE_NEXT * (after - time) for time, after in zip(times, times[1:])]
    frames = [round((clip["start"] + time) * scene_rate, 3) for time in times]
    samples = list(file.samples(clip["name"], times))
    late = list(file.samples(clip["name"], late_times)) if clip["steps"] or shapes else []
    action = slots.new_action(clip["name"])
    parts: dict[Owner, Part] = {}
    if poser:
        parts[poser.rig], new_curve = slots.new_part(action, poser.rig)
        poses, late_poses = ([poser.solve(sample.pose, clip["tracks"] == "trs") for sample in some]
                             for some in (samples, late if clip["steps"] else []))
        key_bones(new_curve, poser.rig, frames, poses, late_poses)
    for keys, floats in shapes.items():
        has_room = slots.has_slots(action) or not parts
        parts[keys], new_curve = slots.new_part(
            action if has_room else slots.new_action(companion_name(action.name, keys)), keys)
        for name, index in floats.items():
            key_shape(new_curve, keys.key_blocks[name], frames, [sample.floats[index] for sample in samples],
                      [sample.floats[index] for sample in late])
    return parts


def make_active(owner: Owner, part: Part) -> None:
    data = slots.animation_of(owner)
    if data and data.action and data.action.users <= 1:
        data.action.use_fake_user = True  # or saving the file would drop it
    slots.assign(owner, part)


def import_clips(context: bpy.types.Context, path: str, match: str, program: Program, log: Log) -> None:
    active = context.active_object
    file = RtkFile(program, path)
    shapes = match_shapes(meshes_of(active, context.view_layer.objects), file.floats, log)
    for owner in (active, *shapes):
        slots.require_free_action(owner)
    poser = None
    if active.type == "ARMATURE":
        fit = Fit(active, file, match_bones(active, file, log), metres_per_unit(context.scene))
        fit.settle(match, log)
        poser = Poser(active, fit)
    elif not shapes:
        raise Failure(f'No shape key of "{active.name}" is named as a float track of the file; '
                      "make the file with --floats, or select an armature")
    if additive := [clip["name"] for clip in file.clips if clip.get("additive")]:
        log("WARNING", f"Additive clips hold differences, not poses, and are left out: {listed(additive)}")
    clips = [clip for clip in file.clips if not clip.get("additive")]
    made = [import_clip(file, clip, poser, shapes, frame_rate(context.scene)) for clip in clips]
    for owner, part in made[0].items() if made else ():
        make_active(owner, part)
    if poser:
        poser.report(log)
    names = list({part.action.name: None for parts in made for part in parts.values()})
    log("INFO", f'Made {len(names)} action(s) for "{active.name}": {listed(names)}')
