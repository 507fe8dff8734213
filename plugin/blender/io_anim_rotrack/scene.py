"""What both directions need to know of a scene."""
import bpy

# A share of a frame. A pose that has not moved by then is taken to step at the next frame.
JUST_BEFORE_NEXT = 0.98


def frame_rate(scene: bpy.types.Scene) -> float:
    return float(scene.render.fps / scene.render.fps_base)


def metres_per_unit(scene: bpy.types.Scene) -> float:
    return 1.0 if scene.unit_settings.system == "NONE" else float(scene.unit_settings.scale_length)
