// The report, used in Chromium as an artist would.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { worldPose } from "../../src/export/report/page/pose.js";
import { unpackKeys } from "../../src/export/report/page/data.js";
import { browser } from "./browser.js";
import { CHARACTER, CHARACTER_DAE, CRANE, HERO, STEPS, rotrack, scratch } from "./support.js";

/** Opens a report, and fails the test on any error or request. */
async function open(context, source, ...flags) {
  rotrack("report", source, "-o", scratch("report.html"), ...flags);
  const url = pathToFileURL(scratch("report.html")).href;
  const page = await browser.newPage({ viewport: { width: 1280, height: 1100 } });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => faults.push(message.text()));
  page.on("request", (request) => request.url() === url || faults.push(request.url()));
  context.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(url);
  return page;
}

const texts = (page, selector) => page.locator(selector).allTextContents();
const picture = (page, selector) => page.locator(selector).evaluate((canvas) => canvas.toDataURL());

async function assertRedraws(page, selector, act) {
  const before = await picture(page, selector);
  await act();
  assert.ok(await picture(page, selector) !== before, `${selector} did not change after ${act}`);
}

test("it plays, scrubs and changes clip", async (context) => {
  const page = await open(context, CHARACTER, "--tracks=trs");
  assert.deepEqual(await texts(page, "#clip option"), ["walk", "wave"]);
  await assertRedraws(page, "#stage", () => page.fill("#scrubber", "15"));
  assert.equal(await page.textContent("#position"), "frame 15 · 0.500 s");
  await page.keyboard.press("ArrowRight");
  assert.match(await page.textContent("#position"), /^frame 16 /);
  await assertRedraws(page, "#stage", () => page.selectOption("#magnify", "1000"));
  await assertRedraws(page, "#stage", () => page.check("#axes"));
  await assertRedraws(page, "#stage", () => page.dragAndDrop("#stage", "#play"));
  await assertRedraws(page, "#error-plot", () => page.click("#zoom-in"));
  await page.click("#play");
  await page.locator("#position", { hasNotText: "frame 16 " }).waitFor();
  await page.click("#play");
  await page.selectOption("#clip", "wave");
  assert.match(await page.textContent("#summary"), /73 frames at 30 fps/);
  assert.deepEqual(await texts(page, "#pops li"), ["None"]);
});

test("the table sorts, filters and selects", async (context) => {
  const page = await open(context, CHARACTER);
  assert.deepEqual((await texts(page, "#rows .name")).slice(0, 3), ["character", "hips", "spine"]);
  await page.click("[data-sort=bytes]");
  const bytes = (await texts(page, "#rows td:nth-child(2)")).map((text) => Number(text.replace(",", "")));
  assert.ok(bytes[0] > bytes.at(-1));
  assert.deepEqual(bytes, [...bytes].sort((a, b) => b - a));
  await page.fill("#filter", "FOREARM_l");
  await assertRedraws(page, "#quaternion-plot", () => page.click("#rows tr"));
  assert.equal(await page.textContent("#selected"), "forearm_L");
  assert.match(await page.textContent("#messages"), /--tracks trs/);
});

test("the poses that it draws are those of the .rtk", async (context) => {
  for (const [source, space] of [[CHARACTER_DAE, "local"], [CRANE, "local"], [CRANE, "world"]]) {
    const flags = ["--tracks=trs", `--space=${space}`];
    const page = await open(context, source, ...flags);
    const report = JSON.parse(await page.textContent("#data"));
    const keys = unpackKeys(report, report.clips[0]);
    rotrack("import", source, "-o", scratch("same.rtk"), ...flags);
    JSON.parse(rotrack("sample", scratch("same.rtk"), "--world", "--json")).poses.forEach((pose, frame) => {
      for (const [tracks, metres] of [[keys.decoded, 2e-6], [keys.source, 2e-4]]) {
        worldPose(report, tracks, frame).forEach(({ position }, node) => {
          const gap = Math.hypot(...position.map((value, i) => value - pose.translations[node][i]));
          assert.ok(gap * report.metresPerUnit < metres, `node ${node} is ${gap} off in frame ${frame}`);
        });
      }
    });
  }
});

test("without translations, the decoded skeleton is the one that an engine gets", async (context) => {
  const page = await open(context, CHARACTER);
  const report = JSON.parse(await page.textContent("#data"));
  const keys = unpackKeys(report, report.clips[0]);
  rotrack("import", CHARACTER, "-o", scratch("same.rtk"));
  const { poses } = JSON.parse(rotrack("sample", scratch("same.rtk"), "--world", "--json"));
  const worstGap = (tracks) => report.metresPerUnit * Math.max(...poses.flatMap((pose, frame) =>
    worldPose(report, tracks, frame).map(({ position }, node) =>
      Math.hypot(...position.map((value, i) => value - pose.translations[node][i])))));
  assert.ok(worstGap(keys.decoded) < 2e-6);
  assert.ok(worstGap(keys.source) > 0.01);
  assert.ok(await page.locator("#float-figure").isHidden());
});

test("it plots translations and floats", async (context) => {
  const flags = ["--tracks=trs", "--floats=*"];
  const page = await open(context, HERO("greet.fbx"), ...flags);
  rotrack("import", HERO("greet.fbx"), "-o", scratch("same.rtk"), ...flags);
  const { nodes, floats, poses } = JSON.parse(rotrack("sample", scratch("same.rtk"), "--json"));
  assert.deepEqual(await texts(page, "#float option"), floats);
  const smile = floats.indexOf("face.smile");
  const frame = poses.findIndex((pose) => pose.floats[smile] > 0.5);
  await page.fill("#scrubber", String(frame));
  await page.selectOption("#float", "face.blink");
  await assertRedraws(page, "#float-plot", () => page.selectOption("#float", "face.smile"));
  assert.ok(Math.abs(await page.textContent("#value-float") - poses[frame].floats[smile]) < 1e-3);
  await page.click("#rows tr:has-text('head')");
  await assertRedraws(page, "#translation-plot", () => page.click("#rows tr:has-text('hips')"));
  const { metresPerUnit } = JSON.parse(await page.textContent("#data"));
  assert.deepEqual(await texts(page, "[id^=offset-]"),
    poses[frame].translations[nodes.indexOf("hips")].map((x) => (100 * metresPerUnit * x).toFixed(2)));
});

test("a name that does not fit keeps its end", async (context) => {
  const page = await open(context, writeChain(2, 2, -1, "a_long_namespace:".repeat(9)));
  const edges = await page.locator("#rows .name").first().evaluate((name) =>
    [name, name.firstChild].map((element) => element.getBoundingClientRect().toJSON()));
  assert.ok(edges[1].left < edges[0].left && edges[1].right <= edges[0].right + 1);
});

test("it lists sheared and mirrored nodes and mended flips", async (context) => {
  const page = await open(context, CRANE);
  assert.deepEqual((await texts(page, "#sheared .name")).sort(), ["boom", "claw", "flag", "jib", "wrist"]);
  assert.deepEqual(await texts(page, "#mirrored .name"), ["mirror", "counterweight"]);
  await page.click("#flips button:has-text('wrist')");
  assert.equal(await page.textContent("#selected"), "wrist");
});

test("hostile names stay text, and a pop leads to its frame", async (context) => {
  const page = await open(context, STEPS, "--rate=10", "--max-angle=0.01");
  const names = ['</script><script>document.body.id="injected"</script>',
    '<!--<script "é"\\ <b id=injected>'];
  assert.deepEqual(await texts(page, "#rows .name"), names);
  assert.deepEqual(await texts(page, "#pops .name"), names);
  assert.deepEqual(await texts(page, "#clip option"), ["</option><b id=injected>&amp;"]);
  await page.click("#pops button");
  assert.equal(await page.textContent("#position"), "frame 5 · 0.500 s");
  assert.equal(await page.textContent("#value-2"), Math.SQRT1_2.toFixed(3));
  assert.equal(await page.locator("#injected").count(), 0);
});

/** A BVH of a chain that sways, but for one bad frame. */
function writeChain(joints, frames, badFrame, prefix = "") {
  const joint = "{ OFFSET 0 5 0 CHANNELS 3 Zrotation Xrotation Yrotation\n";
  const tree = Array.from({ length: joints }, (_, i) =>
    `${i ? "JOINT" : "ROOT"} ${prefix}joint${i} ${joint}`);
  const rows = Array.from({ length: frames }, (_, frame) => Array.from({ length: 3 * joints }, (_, i) =>
    (10 * Math.sin(frame / (20 + i)) + (frame === badFrame && i === 9 ? 30 : 0)).toFixed(4)).join(" "));
  writeFileSync(scratch("chain.bvh"), `HIERARCHY\n${tree.join("")}End Site { OFFSET 0 5 0 }\n` +
    `${"}\n".repeat(joints)}MOTION\nFrames: ${frames}\nFrame Time: 0.01\n${rows.join("\n")}\n`);
  return scratch("chain.bvh");
}

test("one bad frame is found in a clip too long to hold whole", async (context) => {
  const page = await open(context, writeChain(30, 33000, 4321), "--precision=1mm");
  assert.match(await page.textContent("#messages"), /plays one frame in 2/);
  assert.deepEqual(await texts(page, "#pops .name"), ["joint3", "joint3"]);
  await page.click("#pops button:has-text('4321')");
  assert.equal(await page.textContent("#position"), "frame 4322 · 43.220 s");
  await page.locator("#scrubber").press("End");
  assert.equal(await page.textContent("#position"), "frame 32999 · 329.990 s");
});

test("a clip of one frame and one node opens and plays", async (context) => {
  const page = await open(context, writeChain(1, 1, -1), "--nodes=joint0");
  await page.click("#play");
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  assert.equal(await page.textContent("#position"), "frame 0 · 0.000 s");
});
