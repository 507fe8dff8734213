"""Writes recordings as COLLADA for the program to import.

Unlike Blender's own exporters, this keeps shear, steps and each action's name and frames.
"""
import re
from collections.abc import Iterator
from xml.sax.saxutils import quoteattr

from .recorder import Node, Pose, Recording

NAMESPACE = "http://www.collada.org/2005/11/COLLADASchema"


def quoted(name: str) -> str:
    return quoteattr(re.sub("[\x00-\x1f\ufffe\uffff]", "?", name))


def numbers(values: tuple[float, ...]) -> str:
    return " ".join(f"{value:.9g}" for value in values)


def source(name: str, array: str, values: list[str], parameter: str, kind: str) -> str:
    stride = len(values[0].split())
    return (f'<source id="{name}"><{array} id="{name}-array" count="{stride * len(values)}">'
            f'{" ".join(values)}</{array}><technique_common>'
            f'<accessor source="#{name}-array" count="{len(values)}" stride="{stride}">'
            f'<param name="{parameter}" type="{kind}"/></accessor></technique_common></source>')


def key_times(recording: Recording, rate: float) -> list[str]:
    return [repr((recording.first_frame + i) / rate) for i in range(len(recording.poses))]


def targets(nodes: list[Node]) -> list[str]:
    """One a track."""
    return ([f"node{index}/transform" for index in range(len(nodes))]
            + [f"weights{index}({shape})" for index, node in enumerate(nodes)
               for shape in range(len(node.shapes))])


def animation(name: str, nodes: list[Node], recording: Recording, rate: float) -> Iterator[str]:
    times = key_times(recording, rate)
    yield f'<animation id="{name}">'
    for track, target in enumerate(targets(nodes)):
        own = f"{name}-{track}"
        keys = [numbers(pose[track]) for pose in recording.poses]
        modes = ["STEP" if (i, track) in recording.held else "LINEAR" for i in range(len(keys))]
        output = ("TRANSFORM", "float4x4") if track < len(nodes) else ("MORPH_WEIGHT", "float")
        yield "<animation>"
        yield source(f"{own}-times", "float_array", times, "TIME", "float")
        yield source(f"{own}-keys", "float_array", keys, *output)
        yield source(f"{own}-modes", "Name_array", modes, "INTERPOLATION", "name")
        yield (f'<sampler id="{own}"><input semantic="INPUT" source="#{own}-times"/>'
               f'<input semantic="OUTPUT" source="#{own}-keys"/>'
               f'<input semantic="INTERPOLATION" source="#{own}-modes"/></sampler>'
               f'<channel source="#{own}" target="{target}"/></animation>')
    yield "</animation>"


def morphs(nodes: list[Node], rest: Pose) -> Iterator[str]:
    """The geometries are empty: they are there to name the shapes."""
    meshes = [(index, node.shapes) for index, node in enumerate(nodes) if node.shapes]
    yield "<library_geometries>"
    for index, shapes in meshes:
        yield f'<geometry id="mesh{index}"><mesh/></geometry>'
        for i, shape in enumerate(shapes):
            yield f'<geometry id="shape{index}-{i}" name={quoted(shape.name)}><mesh/></geometry>'
    yield "</library_geometries><library_controllers>"
    weights = map(numbers, rest[len(nodes):])
    for index, shapes in meshes:
        yield f'<controller id="morph{index}"><morph source="#mesh{index}">'
        yield source(f"shapes{index}", "IDREF_array", [f"shape{index}-{i}" for i in range(len(shapes))],
                     "IDREF", "IDREF")
        yield source(f"weights{index}", "float_array", [next(weights) for _ in shapes],
                     "MORPH_WEIGHT", "float")
        yield (f'<targets><input semantic="MORPH_TARGET" source="#shapes{index}"/>'
               f'<input semantic="MORPH_WEIGHT" source="#weights{index}"/></targets></morph></controller>')
    yield "</library_controllers>"


def node_tree(nodes: list[Node], rest: Pose) -> Iterator[str]:
    children: dict[int, list[int]] = {}
    for index, node in reversed(list(enumerate(nodes))):
        children.setdefault(node.parent, []).append(index)
    open_nodes = [-1]
    while len(open_nodes) > 1 or children[-1]:
        waiting = children.get(open_nodes[-1])
        if waiting:
            index = waiting.pop()
            open_nodes.append(index)
            yield (f'<node id="node{index}" name={quoted(nodes[index].name)}>'
                   f'<matrix sid="transform">{numbers(rest[index])}</matrix>')
            if nodes[index].shapes:
                yield f'<instance_controller url="#morph{index}"/>'
        else:
            open_nodes.pop()
            yield "</node>"


def document(nodes: list[Node], rest: Pose, recordings: list[Recording], rate: float,
             metres_per_unit: float) -> Iterator[str]:
    yield f'<?xml version="1.0" encoding="utf-8"?><COLLADA xmlns="{NAMESPACE}" version="1.4.1">'
    yield f'<asset><unit meter="{metres_per_unit:.7g}"/><up_axis>Z_UP</up_axis></asset><library_animations>'
    for index, recording in enumerate(recordings):
        yield from animation(f"motion{index}", nodes, recording, rate)
    yield "</library_animations><library_animation_clips>"
    for index, recording in enumerate(recordings):
        times = key_times(recording, rate)
        yield (f'<animation_clip id="clip{index}" name={quoted(recording.name)} start="{times[0]}" '
               f'end="{times[-1]}"><instance_animation url="#motion{index}"/></animation_clip>')
    yield "</library_animation_clips>"
    if len(rest) > len(nodes):
        yield from morphs(nodes, rest)
    yield '<library_visual_scenes><visual_scene id="scene">'
    yield from node_tree(nodes, rest)
    yield '</visual_scene></library_visual_scenes><scene><instance_visual_scene url="#scene"/></scene>'
    yield "</COLLADA>"
