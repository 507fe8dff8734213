// Times RtkMixer beside three.js's AnimationMixer, on the same clips and without drawing.
import { RtkMixer } from "rotrack-three";
import { AnimationMixer } from "three";
import { clone } from "three/addons/utils/SkeletonUtils.js";

const FRAMES = 60;
const PASSES = 9;

/**
 * The best pass's milliseconds a frame, for each crowd. They take turns, so that all meet the same machine.
 * @param {{ update(seconds: number): unknown }[][]} crowds
 */
function timeCrowds(crowds) {
  const best = crowds.map(() => Infinity);
  for (let pass = 0; pass < PASSES; pass++) {
    crowds.forEach((crowd, i) => {
      const start = performance.now();
      for (let frame = 0; frame < FRAMES; frame++) {
        crowd.forEach((mixer) => mixer.update(1 / 60));
      }
      best[i] = Math.min(best[i], (performance.now() - start) / FRAMES);
    });
  }
  return best;
}

/**
 * @param {import("three/addons/loaders/GLTFLoader.js").GLTF} gltf With its animations.
 * @param {import("rotrack-three").RtkFile} file
 * @param {number} count
 */
export function compare(gltf, file, count) {
  const clips = gltf.animations;
  if (!clips.length) {
    return "hero.glb has no animations to compare with";
  }
  const lines = [1, 2].map((layers) => {
    const [ours, theirs] = timeCrowds([
      Array.from({ length: count }, (_, i) => {
        const mixer = new RtkMixer(clone(gltf.scene), file);
        mixer.play(clips[i % clips.length].name, { time: 0.37 * i });
        if (layers > 1) {
          mixer.layer(clips[(i + 1) % clips.length].name, { weight: 0.5 });
        }
        return mixer;
      }),
      Array.from({ length: count }, (_, i) => {
        const mixer = new AnimationMixer(clone(gltf.scene));
        for (let layer = 0; layer < layers; layer++) {
          mixer.clipAction(clips[(i + layer) % clips.length]).setEffectiveWeight(1 / layers).play();
        }
        return mixer.update(0.37 * i);
      }),
    ]);
    return `${layers} at once: RtkMixer ${ours.toFixed(3)} ms, AnimationMixer ${theirs.toFixed(3)} ms`;
  });
  const tracks = clips.flatMap((clip) => clip.tracks);
  const arrays = new Set(tracks.flatMap((track) => [track.times, track.values]));
  const bytes = [...arrays].reduce((sum, array) => sum + array.byteLength, 0);
  return [`A frame of ${count} characters with ${file.nodes.length} nodes`, ...lines,
    `AnimationMixer's keys take ${bytes} bytes`].join("\n");
}
