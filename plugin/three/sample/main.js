// Shows hero.glb as a crowd that plays hero.rtk. The address may end in ?count=200, or in ?compare.
import { RtkLoader, RtkMixer } from "rotrack-three";
import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { clone } from "three/addons/utils/SkeletonUtils.js";

import { compare } from "./compare.js";

const FADE_SECONDS = 0.3;
const SECONDS_A_CLIP = 4;

const query = new URLSearchParams(location.search);
const count = Number(query.get("count") ?? 100);
const output = /** @type {HTMLOutputElement} */ (document.querySelector("output"));
const [gltf, file] = await Promise.all([
  new GLTFLoader().loadAsync("hero.glb"),
  new RtkLoader().loadAsync("hero.rtk"),
]);

/** @param {number} width Of the crowd. */
function makeStage(width) {
  const renderer = new THREE.WebGLRenderer({ antialias: true });
  renderer.setSize(innerWidth, innerHeight);
  document.body.append(renderer.domElement);
  const scene = new THREE.Scene();
  scene.background = new THREE.Color(0xdde4ec);
  const sun = new THREE.DirectionalLight(0xffffff, 2);
  sun.position.set(1, 2, 2);
  scene.add(sun, new THREE.HemisphereLight(0xffffff, 0x666677, 1.5), new THREE.GridHelper(1.4 * width, 14));
  const camera = new THREE.PerspectiveCamera(40, innerWidth / innerHeight, width / 100, width * 10);
  camera.position.set(0.3 * width, 0.5 * width, 1.15 * width);
  camera.lookAt(0, 0, 0);
  return { scene, render: () => renderer.render(scene, camera), renderer };
}

function showCrowd() {
  const side = Math.ceil(Math.sqrt(count));
  const spacing = new THREE.Box3().setFromObject(gltf.scene).getSize(new THREE.Vector3()).y;
  const width = side * spacing;
  const { scene, render, renderer } = makeStage(width);
  const clips = file.clips.filter((clip) => !clip.isAdditive);
  const crowd = Array.from({ length: count }, (_, i) => {
    const model = clone(gltf.scene);
    model.position.set(i % side + 0.5, 0, Math.floor(i / side) + 0.5).multiplyScalar(spacing);
    model.position.sub(new THREE.Vector3(width / 2, 0, width / 2));
    scene.add(model);
    const mixer = new RtkMixer(model, file);
    mixer.play(clips[i % clips.length].name, { time: 0.37 * i });
    return { mixer, clip: i, secondsLeft: SECONDS_A_CLIP * (i + 1) / count };
  });

  let before = performance.now();
  renderer.setAnimationLoop(() => {
    const now = performance.now();
    const seconds = Math.min((now - before) / 1000, 0.1);
    before = now;
    for (const member of crowd) {
      member.secondsLeft -= seconds;
      if (member.secondsLeft < 0) {
        member.secondsLeft += SECONDS_A_CLIP;
        member.mixer.play(clips[++member.clip % clips.length].name, { fade: FADE_SECONDS });
      }
      member.mixer.update(seconds);
      // Whoever root motion takes off the floor comes back on its other side.
      const { position } = member.mixer.model;
      position.x -= width * Math.round(position.x / width);
      position.z -= width * Math.round(position.z / width);
    }
    output.value = `${count} characters, posed in ${(performance.now() - now).toFixed(1)} ms`;
    render();
  });
}

if (query.has("compare")) {
  output.value = compare(gltf, file, count);
} else {
  showCrowd();
}
