"""Armatures and objects, out of Blender and back."""
import math
from itertools import pairwise
from pathlib import Path

import bpy
from mathutils import Euler, Matrix, Vector

from addon import ADDON, AddonTest
from rigs import BONES, animate, deformations, edit, make_rig, play
from support import ASSETS, ask, clear_scene, go_to, rotrack, sample_world


class ExportTest(AddonTest):
    def test_the_file_has_the_scenes_rest_pose_actions_and_unit(self):
        bpy.context.scene.unit_settings.scale_length = 0.5
        bpy.context.scene.render.fps_base = 1.001
        rig = make_rig()
        rig.location, rig.rotation_euler, rig.scale = (1, 2, 3), (0.3, 0, 1), (2, 2, 2)
        actions = [animate(rig, "run & <jump>", (-3, 4, 9)), animate(rig, "walk", (1, 12))]
        self.assertEqual(self.export(), "")
        info = ask("info", self.rtk)
        self.assertEqual((info["up"], info["handedness"], info["metres_per_unit"]), ("z", "right", 0.5))
        self.assertEqual([node["name"] for node in info["nodes"]], ["rig", *rig.data.bones.keys()])
        self.assertLess((Vector(info["nodes"][1]["translation"]) - Vector(BONES[0][2])).length, 1e-6)
        for action, clip in zip(actions, info["clips"], strict=True):
            first = round(action.frame_range[0])
            self.assertAlmostEqual(clip["start"], first * 1.001 / 30, 5)
            self.assert_same({(first + i, name): pose[name] for name in rig.data.bones.keys()
                              for i, (_, pose) in enumerate(sample_world(self.rtk, action.name))},
                             play(rig, action))

    def test_the_scene_is_left_as_it_was(self):
        rig = make_rig()
        animate(rig, "walk", (1, 5))
        rig.animation_data.action = None
        rig.data.pose_position = "REST"
        go_to(3.5)
        before = {bone.name: bone.matrix_basis.copy() for bone in rig.pose.bones}
        self.export()
        self.assert_same({bone.name: bone.matrix_basis for bone in rig.pose.bones}, before, 1e-9)
        self.assertEqual((rig.animation_data.action, rig.animation_data.use_nla, rig.data.pose_position,
                          bpy.context.scene.frame_current_final), (None, True, "REST", 3.5))

    def test_an_action_does_not_inherit_the_pose_of_another(self):
        rig = make_rig()
        animate(rig, "all", (1, 5))
        partial = animate(rig, "partial", (1, 5))
        for curve in [curve for curve in partial.fcurves if '"prop"' in curve.data_path]:
            partial.fcurves.remove(curve)
        self.export()
        _, pose = sample_world(self.rtk, "partial")[2]
        self.assert_near(pose["prop"], rig.data.bones["prop"].matrix_local, "")

    def test_the_timeline_has_constraints_and_attached_objects(self):
        rig = make_rig()
        animate(rig, "walk", (1, 9))
        rig.pose.bones["leg"].constraints.new("DAMPED_TRACK").target = rig
        rig.data.bones["spine"].use_deform = False
        sword = bpy.data.objects.new("sword", None)
        bpy.context.collection.objects.link(sword)
        sword.parent, sword.parent_type, sword.parent_bone, sword.location = rig, "BONE", "hand", (0.1, 0, 0)
        bpy.context.scene.frame_start, bpy.context.scene.frame_end = 2, 6
        self.export(clips="SCENE", deform_only=True)
        poses = sample_world(self.rtk, "Scene")
        self.assertEqual(len(poses), 5)
        for frame, (_, pose) in enumerate(poses, 2):
            go_to(frame)
            self.assertNotIn("spine", pose)
            self.assert_near(pose["sword"], sword.matrix_world, frame)
            self.assert_near(pose["leg"], rig.pose.bones["leg"].matrix, frame)

    def test_failures_say_why(self):
        self.assertRaisesRegex(RuntimeError, "no armature", self.export)
        rig = make_rig()
        self.assertRaisesRegex(RuntimeError, "No action fits", self.export)
        Path(self.rtk).write_text("not tracks")
        self.assertRaisesRegex(RuntimeError, r"clips\.rtk: ", self.import_onto, rig)
        preferences = bpy.context.preferences.addons[ADDON].preferences
        self.addCleanup(setattr, preferences, "program", "")
        preferences.program = str(self.folder / "absent")
        self.assertRaisesRegex(RuntimeError, "Cannot find the program", self.export)


class RoundTripTest(AddonTest):
    def test_actions_come_back_in_any_axes_and_unit(self):
        for options in ({}, {"up": "y", "unit": "cm"}, {"up": "y", "handedness": "left"}, {"tracks": "r"},
                        {"handedness": "left", "profile": "archive"}, {"profile": "runtime"}):
            with self.subTest(options):
                clear_scene()
                rig = make_rig()
                rig.location, rig.rotation_euler, rig.scale = (1, 2, 3), (0.3, 0, 1), (0.5, 0.5, 0.5)
                rig.data.bones["leg"].use_inherit_rotation = False
                rig.data.bones["hand"].inherit_scale = "NONE"
                wanted = {name: play(rig, animate(rig, name, frames, "tracks" in options))
                          for name, frames in (("run", (1, 6, 11)), ("walk", (20, 28)))}
                self.assertEqual(self.export(**options) + self.import_onto(rig), "")
                self.assertEqual(bpy.data.actions.keys(), ["run", "walk"])
                for name, poses in wanted.items():
                    self.assert_same(play(rig, bpy.data.actions[name]), poses,
                                     5e-3 if "profile" in options else 2e-4)

    def test_an_armature_may_differ_in_place_size_and_bone_axes(self):
        def scramble(bones):
            for bone in bones:
                bone.use_connect = False
            for i, bone in enumerate(bones):
                bone.tail, bone.roll = bone.head + Vector((10, 3 * i, -5)), i

        rig = make_rig()
        wanted = deformations(rig, play(rig, animate(rig, "walk", (1, 8))))
        self.export(up="y")
        other = make_rig("other", 100)
        edit(other, scramble)
        place = Matrix.LocRotScale((5, 0, 0), Euler((0, 0, 2)), None)
        other.matrix_world = place @ Matrix.Scale(0.01, 4)
        self.assertEqual(self.import_onto(other), "")
        self.assert_same(deformations(other, play(other, bpy.data.actions["walk"])),
                         {key: place @ matrix @ place.inverted() for key, matrix in wanted.items()})

    def test_an_armature_may_rest_in_another_pose(self):
        rig = make_rig()
        wanted = play(rig, animate(rig, "walk", (1, 8)))
        self.export(up="y")
        other = make_rig("other")
        bpy.ops.object.mode_set(mode="POSE")
        other.pose.bones["spine"].rotation_euler = (0.5, 0.2, 0)
        other.pose.bones["hips"].location = (0, -0.2, 0)
        bpy.ops.pose.armature_apply()
        bpy.ops.object.mode_set(mode="OBJECT")
        self.assertEqual(self.import_onto(other), "")
        self.assert_same(play(other, bpy.data.actions["walk"]), wanted)
        self.assertIn("differ at rest", self.import_onto(other, match="REST"))

    def test_a_bent_and_rolled_chain_is_guessed_with_a_warning(self):
        def make_chain(name, bend, roll):
            def lay_out(bones):
                for bone in list(bones):
                    bones.remove(bone)
                joints = [(0, 0, 0), (0, 1, 0), (bend, 1.8, 0), (bend, 3, 0)]
                for i, (head, tail) in enumerate(pairwise(joints)):
                    bone = bones.new(f"link{i}")
                    bone.head, bone.tail, bone.roll, bone.parent = head, tail, roll, bones.get(f"link{i - 1}")
            rig = make_rig(name)
            edit(rig, lay_out)
            return rig

        rig = make_chain("rig", 0.6, 0)
        wanted = play(rig, animate(rig, "sway", (1, 4)))
        self.export()
        other = make_chain("other", -0.6, math.pi / 2)
        self.assertIn("check each bone's roll", self.import_onto(other))
        roll = Matrix.Rotation(math.pi / 2, 4, "Y")
        self.assert_same(play(other, bpy.data.actions["sway"]),
                         {key: matrix @ roll for key, matrix in wanted.items()})

    def test_a_rest_pose_may_stretch_bones(self):
        rig = make_rig()
        wanted = play(rig, animate(rig, "walk", (1, 4)))
        self.export()
        edit(rig, lambda bones: bones["hand"].translate(Vector((0.3, 0, 0.1))))
        self.assertEqual(self.import_onto(rig), "")
        self.assert_same(play(rig, bpy.data.actions["walk"]), wanted)

    def test_a_moved_control_does_not_hide_that_the_axes_agree(self):
        rig = make_rig()
        wanted = play(rig, animate(rig, "walk", (1, 8)))
        self.export()
        other = make_rig("other")
        bpy.ops.object.mode_set(mode="POSE")
        other.pose.bones["spine"].rotation_euler = (0.5, 0.2, 0)
        other.pose.bones["leg"].location = (0, 0.1, 0)
        bpy.ops.pose.armature_apply()
        bpy.ops.object.mode_set(mode="OBJECT")
        self.assertEqual(self.import_onto(other), "")
        self.assert_same(play(other, bpy.data.actions["walk"]), wanted)

    def test_root_motion_is_put_back_and_additive_clips_are_left_out(self):
        bpy.ops.import_scene.fbx(filepath=str(ASSETS / "character.fbx"), anim_offset=0)
        rig = bpy.data.objects["character"]
        wanted = play(rig, bpy.data.actions["character|walk"])
        flags = (ASSETS / "character.fbx", "-o", self.rtk, "--tracks=trs", "--profile=raw")
        rotrack("import", *flags, f"--root-motion={rig.data.bones[0].name}")
        self.assertEqual(self.import_onto(rig), "")
        self.assert_same(play(rig, rig.animation_data.action), wanted)
        rotrack("import", *flags, "--additive=first")
        self.assertIn("Additive clips", self.import_onto(rig))
        self.assertFalse(bpy.data.actions)

    def test_the_objects_motion_reaches_the_root_bones(self):
        rig = make_rig()
        action = animate(rig, "walk", (1, 8))
        for frame, amount in ((1, 0), (8, 1)):
            rig.location, rig.rotation_euler = (0, -2 * amount, 0), (0, 0, amount)
            rig.keyframe_insert("location", frame=frame)
            rig.keyframe_insert("rotation_euler", frame=frame)
        wanted = play(rig, action)
        go_to(1)
        self.export()
        self.import_onto(rig)
        self.assert_same(play(rig, bpy.data.actions["walk"]), wanted)

    def test_a_stretched_parent_is_reported_until_scale_is_aligned(self):
        rig = make_rig()
        rig.data.bones["hand"].inherit_scale = "ALIGNED"
        action = animate(rig, "walk", (1, 4))
        for key in action.fcurves.find(rig.pose.bones["hand"].parent.path_from_id("scale")).keyframe_points:
            key.co.y = 2
        wanted = play(rig, action, (1, 4))
        self.export()
        self.assertEqual(self.import_onto(rig), "")
        self.assert_same(play(rig, bpy.data.actions["walk"], (1, 4)), wanted)
        rig.data.bones["hand"].inherit_scale = "FULL"
        self.assertIn("non-uniform scale: hand", self.import_onto(rig))

    def test_steps_stay_steps(self):
        rig = make_rig()
        action = animate(rig, "blocking", (1, 4, 7))
        for key in (key for curve in action.fcurves for key in curve.keyframe_points):
            key.interpolation = "CONSTANT"
        frames = (1, 3.5, 3.9, 4, 6.5, 7)
        wanted = play(rig, action, frames)
        self.export()
        self.assertEqual(ask("info", self.rtk)["clips"][0]["steps"], 2)
        self.import_onto(rig)
        self.assert_same(play(rig, bpy.data.actions["blocking"], frames), wanted)

    def test_what_does_not_match_is_reported(self):
        rig = make_rig()
        animate(rig, "walk", (1, 4))
        self.export()
        rig.data.bones["leg"].name = "tail"
        rig.data.bones["hips"].name = "hero:hips"
        edit(rig, lambda bones: setattr(bones["hand"], "use_connect", True))
        self.assertEqual(self.import_onto(rig).splitlines(), [
            "Warning: Bones without a node get no keys: tail",
            "Warning: Nodes without a bone are left out: leg",
            "Warning: Bones cannot reach their pose, being connected or below a non-uniform scale: hand"])
        for i, bone in enumerate(rig.data.bones):
            bone.name = f"bone{i}"
        self.assertRaisesRegex(RuntimeError, "No bone of", self.import_onto, rig)

    def test_names_in_reports_cannot_steer_a_terminal(self):
        rig = make_rig()
        animate(rig, "walk", (1, 4))
        self.export()
        rig.data.bones["leg"].name = "\x1b[2Jtail"
        self.assertIn(r"get no keys: \x1b[2Jtail", self.import_onto(rig))

    def test_an_export_spares_the_blend_file(self):
        animate(make_rig(), "walk", (1, 4))
        blend = self.folder / "hero.blend"
        blend.write_text("kept")
        self.rtk = str(blend)
        self.export()
        self.assertEqual(blend.read_text(), "kept")
        self.assertEqual(ask("info", f"{blend}.rtk")["clips"][0]["name"], "walk")

    def test_clips_of_an_fbx_fit_the_armature_that_blender_makes_of_it(self):
        for options in ({}, {"automatic_bone_orientation": True},
                        {"primary_bone_axis": "X", "secondary_bone_axis": "Z"}):
            with self.subTest(options):
                clear_scene()
                bpy.ops.import_scene.fbx(filepath=str(ASSETS / "character.fbx"), anim_offset=0, **options)
                rig = bpy.data.objects["character"]
                wanted = play(rig, bpy.data.actions["character|walk"])
                for source in ("character.fbx", "character.dae"):
                    rotrack("import", ASSETS / source, "-o", self.rtk, "--tracks=trs", "--profile=raw")
                    # The FBX rests with its arms down, where Blender takes the skin's bind pose.
                    is_guessed = source.endswith("fbx") and "primary_bone_axis" in options
                    self.assertEqual(bool(self.import_onto(rig)), is_guessed)
                    self.assert_same(play(rig, rig.animation_data.action), wanted)
