"""Blender's glTF importer must show an exported file as the .rtk plays."""
import bpy
import numpy
from mathutils import Matrix

from support import (ASSETS, PROJECT, Y_UP_TO_BLENDER, SceneTest, ask, clear_scene, go_to, rotrack,
                     sample_world)


def nearest_rotation(matrix):
    u, _, v = numpy.linalg.svd(numpy.array(matrix.to_3x3()))
    return Matrix(u @ v)


class GltfTest(SceneTest):
    def load(self, *flags, **options):
        glb = self.folder / "out.glb"
        messages = rotrack("export", self.rtk, "-o", glb, "--precision=0.0001mm", *flags).stderr
        clear_scene()
        bpy.ops.import_scene.gltf(filepath=str(glb), **options)
        return messages

    def poses(self, *flags):
        """Yields what the .rtk gives, in Blender's axes and unit, while the scene shows the same moment."""
        info = ask("info", self.rtk)
        axes = {"y": Y_UP_TO_BLENDER, "z": Matrix()}[info["up"]]
        change = axes @ Matrix.Scale(info["metres_per_unit"], 4)
        for clip in info["clips"]:
            for owner in bpy.data.objects:
                if owner.animation_data:
                    data = owner.animation_data
                    data.action = data.nla_tracks[clip["name"]].strips[0].action
            for time, pose in sample_world(self.rtk, clip["name"], *flags):
                go_to(time * 30)
                for name, matrix in pose.items():
                    yield name, change @ matrix @ change.inverted(), f"{name} at {time} s"

    def test_characters_have_the_same_world_poses(self):
        for source, *flags in (["character.fbx"], ["character.fbx", "--tracks=trs", "--unit=cm"],
                               ["character.dae", "--tracks=trs", "--space=world", "--profile=archive"]):
            rotrack("import", ASSETS / source, "-o", self.rtk, *flags)
            self.assertEqual(self.load(), "")
            for name, wanted, where in self.poses():
                self.assert_near(bpy.data.objects[name].matrix_world, wanted, where)

    def test_a_skin_becomes_an_armature(self):
        rotrack("import", ASSETS / "character.fbx", "-o", self.rtk, "--tracks=trs")
        self.load("--skin", bone_heuristic="BLENDER")
        rig = bpy.data.objects["Skeleton"]
        for name, wanted, where in self.poses():
            # This heuristic keeps the axes that a node has in glTF.
            self.assert_near(rig.matrix_world @ rig.pose.bones[name].matrix, wanted @ Y_UP_TO_BLENDER, where)

    def test_a_sheared_rig_is_warned_of_and_keeps_positions_and_rotations(self):
        rotrack("import", ASSETS / "sheared_rig.dae", "-o", self.rtk, "--tracks=trs", "--profile=raw")
        self.assertIn("cannot express the pose of node 'boom' (5 in all)", self.load())
        for name, wanted, where in self.poses():
            got = bpy.data.objects[name].matrix_world
            self.assertLess((got.translation - wanted.translation).length, 1e-5, where)
            self.assert_near(nearest_rotation(got), nearest_rotation(wanted), where)
            if name in {"base", "mast", "mirror", "counterweight"}:
                self.assert_near(got, wanted, where)

    def test_steps_hold_and_jump(self):
        rotrack("import", PROJECT / "tests/export/data/steps.dae", "-o", self.rtk, "--rate=10")
        self.load()
        for name, wanted, where in self.poses("--times=0.45,0.499,0.5,0.55,0.729,0.731,1"):
            self.assert_near(bpy.data.objects[name].matrix_world, wanted, where)
