"""Installs the add-on from a zip file as docs/blender.md says, and calls its operators."""
import contextlib
import functools
import io
import shutil
import tempfile
from pathlib import Path

import bpy

from support import PROJECT, SceneTest

ADDON = "io_anim_rotrack"


@functools.cache
def install():
    with tempfile.TemporaryDirectory() as folder:
        archive = shutil.make_archive(str(Path(folder, ADDON)), "zip", PROJECT / "plugin/blender", ADDON)
        bpy.ops.preferences.addon_install(filepath=archive)
    bpy.ops.preferences.addon_enable(module=ADDON)


class AddonTest(SceneTest):
    @classmethod
    def setUpClass(cls):
        install()

    def call(self, operator, **options):
        """The warnings."""
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            self.assertEqual(operator(filepath=self.rtk, **options), {"FINISHED"})
        return "\n".join(line for line in printed.getvalue().splitlines() if line.startswith("Warning"))

    def export(self, **options):
        return self.call(bpy.ops.export_anim.rotrack, **{"profile": "raw", **options})

    def import_onto(self, rig, **options):
        bpy.data.batch_remove(list(bpy.data.actions))
        bpy.context.view_layer.objects.active = rig
        return self.call(bpy.ops.import_anim.rotrack, **options)

    def assert_same(self, got, wanted, tolerance=2e-4):
        self.assertEqual(got.keys(), wanted.keys())
        for key, matrix in wanted.items():
            self.assert_near(got[key], matrix, key, tolerance)
