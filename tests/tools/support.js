import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { fileURLToPath } from "node:url";

export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const CHARACTER = inProject("samples/assets/character.fbx");
export const CHARACTER_DAE = inProject("samples/assets/character.dae");
export const CRANE = inProject("samples/assets/sheared_rig.dae");
export const HERO = (name) => inProject(`samples/assets/hero/${name}`);
export const STEPS = inProject("tests/export/data/steps.dae");

const folder = mkdtempSync(join(tmpdir(), "rotrack-"));
after(() => rmSync(folder, { recursive: true }));

export const scratch = (name) => join(folder, name);

export function rotrack(...words) {
  return execFileSync("rotrack", words, { encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 28 });
}
