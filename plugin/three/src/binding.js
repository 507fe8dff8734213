// Pairs a file's nodes and floats with a model's objects and morph targets, and says where the two disagree.
import { PropertyBinding } from "three";

/**
 * @typedef {import("three").Object3D} Object3D
 * @typedef {import("./file.js").RtkFile} RtkFile
 * @typedef {{ float: number, influences: number[], target: number }} Morph
 */

/** @param {string} name */
const withoutNamespace = (name) => name.slice(name.lastIndexOf(":") + 1);

/**
 * three.js's loaders drop some characters from names, and keep the original aside.
 * @param {Object3D} object
 * @returns {string}
 */
const nameOf = (object) => object.userData.name ?? object.userData.originalName ?? object.name;

/**
 * @param {Object3D[]} objects
 * @param {(object: Object3D) => string} keyOf
 */
function groupBy(objects, keyOf) {
  /** @type {Map<string, Object3D[]>} */
  const groups = new Map();
  for (const object of objects) {
    groups.set(keyOf(object), [...groups.get(keyOf(object)) ?? [], object]);
  }
  return groups;
}

/**
 * Each node's object, if it has one. Of namesakes, the one under the right parent is taken.
 * @param {Object3D} model
 * @param {RtkFile} file
 */
export function bindNodes(model, file) {
  /** @type {Object3D[]} */
  const all = [];
  model.traverse((object) => all.push(object));
  const byName = groupBy(all, nameOf);
  const byBareName = groupBy(all.filter((object) => !file.nodes.includes(nameOf(object))),
    (object) => withoutNamespace(nameOf(object)));
  /** @type {(Object3D | undefined)[]} */
  const objects = [];
  const taken = new Set();
  file.nodes.forEach((name, node) => {
    const bare = byBareName.get(withoutNamespace(name));
    const namesakes = byName.get(name) ?? byName.get(PropertyBinding.sanitizeNodeName(name))
      ?? (bare?.length === 1 ? bare : []);
    const free = namesakes.filter((object) => !taken.has(object));
    objects.push(free.find((object) => object.parent === objects[file.parents[node]]) ?? free[0]);
    taken.add(objects[node]);
  });
  if (!objects.some(Boolean)) {
    throw new Error(`no object of the model is named as a node of the file, such as "${file.nodes[0]}"`);
  }
  return objects;
}

/**
 * A mesh with several materials is loaded as a group, with a mesh for each.
 * @param {RtkFile} file
 * @param {(Object3D | undefined)[]} objects
 * @returns {Morph[]}
 */
export function bindMorphs(file, objects) {
  return file.floats.flatMap((name, float) => {
    const node = file.floatNodes[float];
    const owner = objects[node];
    const meshes = owner ? [owner, ...owner.children.filter((child) => !objects.includes(child))] : [];
    return /** @type {import("three").Mesh[]} */ (meshes).flatMap((mesh) => {
      const target = mesh.morphTargetDictionary?.[name.slice(file.nodes[node].length + 1)];
      const influences = mesh.morphTargetInfluences;
      return typeof target === "number" && influences ? [{ float, influences, target }] : [];
    });
  });
}

/**
 * Why poses may come out wrong on this model.
 * @param {RtkFile} file
 * @param {(Object3D | undefined)[]} objects
 * @param {(node: number) => number} restDistance From a node's parent.
 */
export function listMisfits(file, objects, restDistance) {
  const remedy = "make the model and the clips from the same sources, with rotrack convert and "
    + "rotrack import --unit m --up y";
  const misplaced = file.nodes.filter((_, node) => {
    const parent = file.parents[node];
    return objects[node] && parent >= 0 && objects[node].parent !== objects[parent];
  });
  const sizes = objects.map((object, node) => restDistance(node) / (object?.position.length() ?? 0))
    .filter((size) => size > 0 && size < Infinity).sort((a, b) => a - b);
  const size = sizes[sizes.length >> 1] ?? 1;
  const misfits = [];
  if (misplaced.length) {
    misfits.push(`node "${misplaced[0]}" (${misplaced.length} in all) has another parent in the model`);
  }
  if (size > 2 || size < 1 / 2) {
    misfits.push(`the file's bones are ${Number(size.toPrecision(3))} times as long as the model's`);
  }
  return misfits.map((misfit) => `${misfit}; ${remedy}`);
}
