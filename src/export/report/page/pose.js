// World poses from local keys.

/** @import { Keys, Quaternion, Report, Vector } from "./data.js" */
/** @typedef {{rotation: Quaternion, position: Vector, scale: Vector}} Placement */

/** @type {Vector[]} */
export const UNIT_AXES = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

/** @param {Vector} a @param {Vector} b @param {number} factor @returns {Vector} a + factor * b */
export function addScaled(a, b, factor) {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

/** @param {Vector} a @param {Vector} b */
export function dot(a, b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** @param {Vector} a @param {Vector} b */
export function distance(a, b) {
  return Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

/** @param {Quaternion} a @param {Quaternion} b @returns {Quaternion} */
function multiply([ax, ay, az, aw], [bx, by, bz, bw]) {
  return [aw * bx + ax * bw + ay * bz - az * by, aw * by - ax * bz + ay * bw + az * bx,
    aw * bz + ax * by - ay * bx + az * bw, aw * bw - ax * bx - ay * by - az * bz];
}

/** @param {Quaternion} q @param {Vector} v @returns {Vector} */
export function rotate(q, v) {
  const [x, y, z] = multiply(multiply(q, [...v, 0]), [-q[0], -q[1], -q[2], q[3]]);
  return [x, y, z];
}

/** @param {Float32Array} keys @param {number} sample @returns {Quaternion} */
export function quaternionAt(keys, sample) {
  const at = (4 * sample) % keys.length;
  return [keys[at], keys[at + 1], keys[at + 2], keys[at + 3]];
}

/** @param {Float32Array} keys @param {number} sample @returns {Vector} */
export function vectorAt(keys, sample) {
  const at = (3 * sample) % keys.length;
  return [keys[at], keys[at + 1], keys[at + 2]];
}

/** @param {Vector} a @param {Vector} b @returns {Vector} */
function scaleBy(a, b) {
  return [a[0] * b[0], a[1] * b[1], a[2] * b[2]];
}

/**
 * Composes as rtk_pose_to_world does.
 * @param {Report} report @param {Keys["source"]} tracks @param {number} sample
 */
export function worldPose(report, tracks, sample) {
  /** @type {Placement[]} */
  const pose = [];
  tracks.forEach(([rotations, translations, scales], node) => {
    const rotation = quaternionAt(rotations, sample);
    const position = vectorAt(translations, sample);
    const scale = vectorAt(scales, sample);
    const parent = report.isWorld ? undefined : pose[report.nodes[node].parent];
    pose.push(parent === undefined ? { rotation, position, scale } : {
      rotation: multiply(parent.rotation, rotation),
      position: addScaled(parent.position, rotate(parent.rotation, scaleBy(parent.scale, position)), 1),
      scale: scaleBy(parent.scale, scale),
    });
  });
  return pose;
}
