// Exported and converted files against Khronos's validator.
import assert from "node:assert/strict";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { test } from "node:test";
import { validateBytes } from "gltf-validator";
import { CHARACTER, CHARACTER_DAE, CRANE, STEPS, rotrack, scratch } from "./support.js";

const IMPORTS = [
  [],
  ["--tracks=trs", "--profile=archive"],
  ["--tracks=trs", "--space=world", "--profile=raw", "--up=-x", "--handedness=left", "--unit=in"],
];

for (const source of [CHARACTER, CHARACTER_DAE, CRANE, STEPS]) {
  for (const flags of IMPORTS) {
    test(`${basename(source)} ${flags.join(" ")} gives valid glTF`, async () => {
      rotrack("import", source, "-o", scratch("in.rtk"), ...flags);
      const { clips } = JSON.parse(rotrack("info", scratch("in.rtk"), "--json"));
      for (const skin of [[], ["--skin"]]) {
        rotrack("export", scratch("in.rtk"), "-o", scratch("out.glb"), ...skin);
        const { issues, info } = await validateBytes(new Uint8Array(readFileSync(scratch("out.glb"))));
        assert.deepEqual(issues.messages.filter(({ severity }) => severity <= 1), []);
        assert.equal(info.animationCount, clips.length);
      }
    });
  }
}

// One grey pixel, under the name of each fixture's texture.
const PNG = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNoAAAAggCBd81ytgAAAABJRU5ErkJggg==";
mkdirSync(scratch("maps"));
for (const name of ["maps/cloth.png", "paint.png", "sail cloth.png"]) {
  writeFileSync(scratch(name), Buffer.from(PNG, "base64"));
}
const MODELS = ["model.fbx", "model.dae", "model.gltf"].map((name) => {
  copyFileSync(join(dirname(STEPS), name), scratch(name));
  return scratch(name);
});

for (const source of [CHARACTER, CHARACTER_DAE, CRANE, STEPS, ...MODELS]) {
  for (const flags of [[], ["--no-animation"], ["--precision=5mm"]]) {
    test(`${basename(source)} ${flags.join(" ")} converts to valid glTF`, async () => {
      rotrack("convert", source, "-o", scratch("out.glb"), ...flags);
      const { issues, info } = await validateBytes(new Uint8Array(readFileSync(scratch("out.glb"))));
      assert.deepEqual(issues.messages.filter(({ severity }) => severity === 0), []);
      assert.equal(info.animationCount > 0, flags[0] !== "--no-animation");
      assert.equal((info.resources ?? []).some(({ image }) => image), MODELS.includes(source));
    });
  }
}
