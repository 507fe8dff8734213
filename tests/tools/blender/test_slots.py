"""The slotted actions of Blender 4.4 and later, through a stand-in."""
import re
import sys

from addon import ADDON, AddonTest
from rigs import animate, emote, make_face, make_rig, play, weights
from slotted import slotted_actions
from support import PROJECT, ask, sample_world


class SlotTest(AddonTest):
    def assert_exported(self, clip, wanted):
        poses = [pose for _, pose in sample_world(self.rtk, clip)]
        self.assert_same({(frame, name): poses[frame - 1][name] for frame, name in wanted}, wanted)

    def test_a_slot_of_another_name_still_plays_and_the_scene_keeps_its_own(self):
        rig = make_rig()
        old = {name: animate(rig, name, (1, 5)) for name in ("walk", "run")}
        wanted = {name: play(rig, action) for name, action in old.items()}
        with slotted_actions(sys.modules[f"{ADDON}.slots"]) as (actions, animation_of):
            actions.new("walk").adopt(old["walk"], "OBJECT", "Legacy Slot")
            run = actions.new("run")
            run.adopt(old["walk"], "OBJECT", "rig")
            data = animation_of(rig)
            data.action, data.action_slot = run, (used := run.adopt(old["run"], "OBJECT", "Armature"))
            self.assertEqual(self.export(), "")
            self.assertEqual((data.action, data.action_slot), (run, used))
        for name, poses in wanted.items():
            self.assert_exported(name, poses)

    def test_one_action_holds_the_bones_and_the_face(self):
        rig = make_rig()
        face = make_face(rig)
        wanted = play(rig, animate(rig, "talk", (1, 7)))
        emote(face, "talk|face", {1: 0.2, 4: 0.9, 7: 0})
        wanted_weights = weights(face, range(1, 8))
        self.export()
        with slotted_actions(sys.modules[f"{ADDON}.slots"]) as (actions, animation_of):
            self.assertEqual(self.import_onto(rig), "")
            self.assertEqual([(action.name, [slot.target_id_type for slot in action.slots])
                              for action in actions], [("talk", ["OBJECT", "KEY"])])
            self.assert_same(play(rig, rig.animation_data.action), wanted)
            for got, weight in zip(weights(face, range(1, 8)), wanted_weights):
                self.assertAlmostEqual(got, weight, 4)
            for owner in (rig, face.data.shape_keys):
                animation_of(owner).action = None
            self.assertEqual(self.export(), "")
        self.assert_exported("talk", wanted)
        self.assertAlmostEqual(ask("sample", self.rtk, "--times=0.1")["poses"][0]["floats"][0], 0.9, 4)

    def test_nothing_goes_round_the_stand_in(self):
        for path in (PROJECT / "plugin/blender" / ADDON).glob("*.py"):
            if path.name != "slots.py":
                self.assertNotRegex(path.read_text(), r"\.fcurves|id_root|data\.actions|\.action = ", path)

    def test_the_manifest_agrees_with_the_old_description(self):
        manifest = (PROJECT / "plugin/blender" / ADDON / "blender_manifest.toml").read_text()
        fields = dict(re.findall(r'^(\w+) = "(.*)"$', manifest, re.MULTILINE))
        info = sys.modules[ADDON].bl_info
        self.assertEqual((fields["id"], fields["name"], fields["version"]),
                         (ADDON, info["name"], ".".join(map(str, info["version"]))))
        for name in ("tagline", "files"):
            self.assertRegex(fields[name], r"^.{1,63}\w$")
