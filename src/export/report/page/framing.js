// Where the camera looks, so that the decoded skeleton fills the stage.
import { addScaled, distance, dot, worldPose } from "./pose.js";

/** @import { Keys, Report, Vector } from "./data.js" */
/** @import { Placement } from "./pose.js" */

/**
 * @typedef {object} Framing
 * @property {(pose: Placement[]) => Vector} centre
 * @property {number} radius
 * @property {number} floor the lowest height that is reached
 */

const PROBED_POSES = 40;

/** The sphere about the middle of the points' bounding box. @param {Vector[]} points */
function enclose(points) {
  const [x, y, z] = [0, 1, 2].map((axis) =>
    (points.reduce((low, point) => Math.min(low, point[axis]), Infinity) +
     points.reduce((high, point) => Math.max(high, point[axis]), -Infinity)) / 2);
  /** @type {Vector} */
  const centre = [x, y, z];
  return { centre, radius: points.reduce((most, point) => Math.max(most, distance(point, centre)), 0) };
}

/** @param {Vector[]} points @returns {Vector} */
function centroid(points) {
  return points.reduce((sum, point) => addScaled(sum, point, 1 / points.length), [0, 0, 0]);
}

/**
 * The nodes that move in the world, and those that share a root with one. A tree that holds most of them
 * counts alone, which leaves out a character's lamps and cameras.
 * @param {Report} report @param {Keys} keys
 */
function findSubjects(report, keys) {
  /** @type {boolean[]} */
  const moves = [];
  /** @type {number[]} */
  const roots = [];
  report.nodes.forEach(({ parent }, node) => {
    moves.push(moves[parent] || keys.source[node].some((channel) => channel.length > 4));
    roots.push(roots[parent] ?? node);
  });
  const all = [...report.nodes.keys()];
  let moving = all.filter((node) => moves[node]);
  const middleRoot = moving.map((node) => roots[node]).sort((a, b) => a - b)[moving.length >> 1];
  const inOneTree = moving.filter((node) => roots[node] === middleRoot);
  moving = inOneTree.length > 0.75 * moving.length ? inOneTree : moving;
  const liveRoots = new Set(moving.map((node) => roots[node]));
  return moving.length ? [moving, all.filter((node) => liveRoots.has(roots[node]))] : [all, all];
}

/**
 * A fixed camera, unless the skeleton travels.
 * @param {Report} report @param {Keys} keys @returns {Framing}
 */
export function frameClip(report, keys) {
  const [moving, related] = findSubjects(report, keys);
  const poses = Array.from({ length: PROBED_POSES }, (_, i) =>
    worldPose(report, keys.decoded, Math.round((i * (keys.times.length - 1)) / (PROBED_POSES - 1))));
  /** @param {Placement[]} pose @param {number[]} nodes */
  const positions = (pose, nodes) => nodes.map((node) => pose[node].position);

  const points = poses.flatMap((pose) => positions(pose, related));
  const floor = points.reduce((low, point) => Math.min(low, dot(point, report.viewAxes[1])), Infinity);
  const sphere = enclose(points);
  const size = Math.max(...poses.map((pose) => enclose(positions(pose, moving)).radius));
  const travel = enclose(poses.map((pose) => centroid(positions(pose, moving)))).radius;
  if (moving.length > 3 && size > 0 && travel > size) {
    return { centre: (pose) => centroid(positions(pose, moving)), radius: 1.15 * size, floor };
  }
  return { centre: () => sphere.centre, radius: sphere.radius || 1 / report.metresPerUnit, floor };
}
