"""From the scene to a .rtk."""
import tempfile
from pathlib import Path
from typing import Any

import bpy

from . import collada
from .program import Failure, Log, Program
from .recorder import list_nodes, local_pose, record_clips
from .scene import frame_rate, metres_per_unit
from .shape_keys import keys_of

PASSED_ON = ("tracks", "profile", "up", "handedness", "unit")


def may_move(found: bpy.types.Object) -> bool:
    keys = keys_of(found)
    return bool(found.type in {"ARMATURE", "EMPTY"} or found.animation_data or found.constraints
                or (keys and keys.animation_data))


def choose_objects(context: bpy.types.Context, use_selection: bool) -> list[bpy.types.Object]:
    """Blender does not evaluate objects that are disabled in viewports."""
    if use_selection:
        return list(context.selected_objects)
    graph = context.evaluated_depsgraph_get()
    return [found for found in context.view_layer.objects
            if found.evaluated_get(graph).is_evaluated and may_move(found)]


def export_scene(context: bpy.types.Context, path: str, options: Any, program: Program, log: Log) -> None:
    nodes = list_nodes(choose_objects(context, options.use_selection), options.deform_only)
    if not nodes:
        raise Failure("Nothing is selected" if options.use_selection
                      else "The scene has no armature, empty or animated object")
    rest = local_pose(context, nodes, at_rest=True)
    recordings = record_clips(context, nodes, options.clips == "ACTIONS")
    if not recordings:
        raise Failure("No action fits the exported objects; to export the timeline, set Clips to Scene")

    rate = frame_rate(context.scene)
    flags = [f"--{name}={getattr(options, name)}" for name in PASSED_ON]
    flags += [f"--rate={rate!r}", f"--precision={options.precision:.6g}mm", f"--shell={options.shell:.6g}cm"]
    if any(node.shapes for node in nodes):
        flags.append("--floats=*")
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "scene.dae")
        with source.open("w", encoding="utf-8") as file:
            file.writelines(collada.document(nodes, rest, recordings, rate, metres_per_unit(context.scene)))
        prefix = f"{source}: "
        try:
            outcome = program.ask("import", str(source), "-o", path, *flags)["files"][0]
        except Failure as failure:
            raise Failure(str(failure).replace(prefix, "")) from failure
    for level, messages in (("WARNING", outcome["warnings"]), ("INFO", outcome["notes"])):
        for message in messages:
            log(level, message.removeprefix(prefix))
    log("INFO", f"Wrote {len(recordings)} clip(s) of {len(nodes)} node(s) in {outcome['bytes']:,} bytes")
