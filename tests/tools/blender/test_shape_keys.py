"""Shape keys, out of Blender as float tracks and back."""
import bpy

from addon import AddonTest
from rigs import animate, emote, make_face, make_rig, weights
from support import ask

SMILES = {"walk": {1: 0.2, 4: 0.9, 7: 0}, "run": {1: 1, 3: 0.1, 7: 0.5}}
FRAMES = (1, 2, 3, 4, 5, 7)


class ShapeKeyTest(AddonTest):
    def assert_weights(self, got, wanted):
        for a, b in zip(got, wanted, strict=True):
            self.assertAlmostEqual(a, b, delta=2e-3)

    def test_each_clip_takes_its_face_out_and_back(self):
        rig = make_rig()
        face = make_face(rig)
        wanted = {}
        for clip, smiles in SMILES.items():
            animate(rig, clip, (1, 7))
            emote(face, f"{clip}|face", smiles)
            wanted[clip] = weights(face, FRAMES)
        self.assertEqual(self.export(profile="runtime"), "")
        info = ask("info", self.rtk)
        self.assertEqual(info["floats"], ["face.smile", 'face.blink "L"'])
        self.assertEqual([clip["name"] for clip in info["clips"]], ["run", "walk"])
        times = ",".join(str((frame - 1) / 30) for frame in FRAMES)
        poses = ask("sample", self.rtk, "--clip=walk", f"--times={times}")["poses"]
        self.assert_weights([value for pose in poses for value in pose["floats"]], wanted["walk"])

        face.name = face.data.name = "head"
        self.assertEqual(self.import_onto(rig), "")
        self.assertEqual(bpy.data.actions.keys(), ["run", "run|head", "walk", "walk|head"])
        self.assert_weights(weights(face, FRAMES), wanted["run"])
        face.data.shape_keys.animation_data.action = bpy.data.actions["walk|head"]
        self.assert_weights(weights(face, FRAMES), wanted["walk"])
        self.assertAlmostEqual(weights(face, [3.9])[1], 0, delta=2e-3)

    def test_a_driver_counts_and_a_mesh_needs_no_armature(self):
        face = make_face()
        smile = face.data.shape_keys.key_blocks["smile"]
        smile.slider_max = 2
        smile.driver_add("value").driver.expression = "frame / 4"
        bpy.context.scene.frame_start, bpy.context.scene.frame_end = 1, 7
        self.assertEqual(self.export(clips="SCENE"), "")
        other = make_face(name="other")
        self.assertEqual(self.import_onto(other), "")
        self.assert_weights(weights(other, FRAMES)[::2], [frame / 4 for frame in FRAMES])
        other.data.shape_keys.key_blocks["smile"].name = "frown"
        other.data.shape_keys.key_blocks[2].name = "wink"
        self.assertRaisesRegex(RuntimeError, "No shape key", self.import_onto, other)
