// The three.js package, as a user gets it: packed, and installed outside the checkout.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { browser } from "./browser.js";
import { HERO, inProject, rotrack, scratch } from "./support.js";

const PACKAGE = inProject("plugin/three");
const game = scratch("game");
const inGame = (path) => join(game, path);
const run = (program, words, cwd) => execFileSync(program, words, { cwd, encoding: "utf8" });

mkdirSync(game);
const tarball = run("npm", ["pack", "--silent", "--pack-destination", game], PACKAGE)
  .trim().split("\n").at(-1);
writeFileSync(inGame("package.json"), '{ "type": "module" }');
run("npm", ["install", "--offline", "--legacy-peer-deps", "--no-audit", "--no-fund", `./${tarball}`], game);
cpSync(join(PACKAGE, "node_modules/three"), inGame("node_modules/three"), { recursive: true });
writeFileSync(inGame("all.js"), `export * from "rotrack-three"; export * as THREE from "three";
  export { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";`);
const { RtkFile, RtkMixer, THREE, GLTFLoader } = await import(pathToFileURL(inGame("all.js")));

const SOURCES = ["hero.fbx", "walk.fbx", "turn.fbx", "greet.fbx"].map(HERO);
rotrack("convert", ...SOURCES, "-o", inGame("hero.glb"));

function importHero(name, ...flags) {
  rotrack("import", ...SOURCES, "--merge", "--tracks=trs", "--floats=*", "--unit=m", "--up=y", ...flags,
    "-o", inGame(name));
  return RtkFile.open(readFileSync(inGame(name)));
}

const loadHero = () =>
  new GLTFLoader().parseAsync(new Uint8Array(readFileSync(inGame("hero.glb"))).buffer, "");
const plain = await importHero("plain.rtk", "--profile=archive");

/** Skinned and morphed by three.js, in the world. */
function vertices(model) {
  const points = [];
  model.updateMatrixWorld(true);
  model.traverse((mesh) => {
    for (let i = 0; mesh.isMesh && i < mesh.geometry.attributes.position.count; i++) {
      points.push(mesh.getVertexPosition(i, new THREE.Vector3()).applyMatrix4(mesh.matrixWorld));
    }
  });
  return points;
}

function gap(a, b) {
  const others = vertices(b);
  return Math.max(...vertices(a).map((point, i) => point.distanceTo(others[i])));
}

/** A model that three.js's own mixer has posed, from [clip, time, weight] each. */
async function posedByThree(...playing) {
  const { scene, animations } = await loadHero();
  const mixer = new THREE.AnimationMixer(scene);
  for (const [name, time, weight = 1] of playing) {
    const clip = THREE.AnimationClip.findByName(animations, name);
    mixer.clipAction(clip).setEffectiveWeight(weight).play().time = time;
  }
  mixer.update(0);
  return scene;
}

async function heroMixer(file) {
  const mixer = new RtkMixer((await loadHero()).scene, file);
  assert.deepEqual(mixer.warnings, []);
  return mixer;
}

async function assertPosed(mixer, ...playing) {
  const metres = gap(mixer.model, await posedByThree(...playing));
  assert.ok(metres < 1e-3, `${metres} m from ${playing}`);
}

test("it poses bones and faces as AnimationMixer does", async () => {
  const mixer = await heroMixer(plain);
  for (const [clip, time] of [["walk", 0.4], ["greet", 0.8], ["turn", 0.1]]) {
    mixer.play(clip);
    mixer.update(time);
    await assertPosed(mixer, [clip, time]);
    assert.ok(gap(mixer.model, await posedByThree()) > 0.05);
    assert.equal(mixer.float("face.smile") > 0.3, clip === "greet");
  }
});

test("it cross-fades, and then drops the old clip", async () => {
  const mixer = await heroMixer(plain);
  const walk = mixer.play("walk");
  mixer.update(0.2);
  const greet = mixer.play("greet", { fade: 0.4, time: 0.5, loop: false });
  mixer.update(0.2);
  await assertPosed(mixer, ["walk", 0.4, 0.5], ["greet", 0.7, 0.5]);
  mixer.update(0.3);
  await assertPosed(mixer, ["greet", 1]);
  assert.ok(walk.isStopped && !greet.isFinished);
  mixer.update(100);
  assert.ok(greet.isFinished);
});

test("root motion carries the model on, over loops and back", async () => {
  const mixer = await heroMixer(await importHero("moving.rtk", "--root-motion=hips"));
  const turn = mixer.play("turn");
  for (let tick = 0; tick < 6; tick++) {
    mixer.update(0.1);
  }
  await assertPosed(mixer, ["turn", 0.6]);
  mixer.update(3 * turn.clip.duration);
  assert.ok(mixer.model.position.length() > 2);
  mixer.update(-3 * turn.clip.duration);
  await assertPosed(mixer, ["turn", 0.6]);
  const before = mixer.model.position.clone();
  mixer.useRootMotion = false;
  mixer.update(1);
  assert.deepEqual(mixer.model.position, before);
});

test("a layer is added, or replaces a part of the body", async () => {
  const adding = await heroMixer(await importHero("added.rtk", "--additive=walk"));
  assert.throws(() => adding.play("greet"), /use layer/);
  adding.play("walk", { timeScale: 0 });
  adding.layer("greet");
  adding.update(0.8);
  await assertPosed(adding, ["greet", 0.8]);

  const mixer = await heroMixer(plain);
  mixer.play("walk");
  const layer = mixer.layer("greet", { subtree: "spine" });
  mixer.update(0.8);
  for (const [name, clip] of [["hips", "walk"], ["spine", "greet"], ["head", "greet"]]) {
    const { quaternion } = (await posedByThree([clip, 0.8])).getObjectByName(name);
    assert.ok(mixer.model.getObjectByName(name).quaternion.angleTo(quaternion) < 0.01, name);
  }
  layer.stop();
  mixer.update(0);
  await assertPosed(mixer, ["walk", 0.8]);
});

test("what does not fit is refused or reported", async (context) => {
  await assert.rejects(RtkFile.open(readFileSync(inGame("hero.glb"))), /not a \.rtk file/);
  await assert.rejects(importHero("world.rtk", "--space=world"), /world space/);
  assert.throws(() => new RtkMixer(new THREE.Group(), plain), /no object of the model/);
  const { model } = await heroMixer(plain);
  assert.throws(() => new RtkMixer(model, plain).play("run"), /no clip named "run"; it has walk, turn/);
  context.mock.method(console, "warn", () => {});
  assert.match(new RtkMixer(model, await importHero("cm.rtk", "--unit=cm")).warnings[0], /100 times as long/);
  model.add(model.getObjectByName("head"));
  assert.match(new RtkMixer(model, plain).warnings[0], /"head" \(1 in all\) has another parent/);
});

test("its types serve a TypeScript program", () => {
  cpSync(join(PACKAGE, "node_modules/@types"), inGame("node_modules/@types"), { recursive: true });
  writeFileSync(inGame("use.ts"), `import { Group } from "three";
    import { RtkLoader, RtkMixer } from "rotrack-three";
    const mixer = new RtkMixer(new Group(), await new RtkLoader().loadAsync("hero.rtk"));
    export const seconds: number = mixer.play("walk", { fade: 0.2 }).clip.duration;
    // @ts-expect-error
    mixer.play("walk", { fade: "slowly" });`);
  run(join(PACKAGE, "node_modules/.bin/tsc"),
    ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", "--target", "es2022", "use.ts"], game);
});

/** The sample's page, with the installed package in place of the checkout's. */
async function openSample(context, query) {
  const page = await browser.newPage({ viewport: { width: 640, height: 400 } });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  await page.route("**/*", (route) => {
    const path = new URL(route.request().url()).pathname;
    const folder = { sample: PACKAGE, node_modules: game }[path.split("/")[1]];
    const file = path.includes("/hero.") ? inGame(basename(path))
      : join(folder ?? inGame("node_modules/rotrack-three"), path);
    return route.fulfill({ path: file });
  });
  context.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(`http://localhost/sample/index.html?${query}`);
  return page;
}

test("the sample shows a crowd that moves, in Chromium", async (context) => {
  await importHero("hero.rtk", "--root-motion=hips");
  const page = await openSample(context, "count=16");
  await page.getByText("16 characters, posed in").waitFor();
  const look = () => page.screenshot({ clip: { x: 0, y: 100, width: 640, height: 300 } });
  const first = await look();
  await page.waitForTimeout(300);
  assert.notDeepEqual(await look(), first);
  await page.goto("http://localhost/sample/index.html?count=2&compare");
  await page.getByText(/RtkMixer [\d.]+ ms, AnimationMixer/).waitFor();
});
