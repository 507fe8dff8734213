import { Quaternion, Vector3 } from "three";

import { RtkAction } from "./action.js";
import { bindMorphs, bindNodes, listMisfits } from "./binding.js";

/**
 * @typedef {object} PlayOptions
 * @property {number} [fade] Seconds in which the clip fades in; 0 by default.
 * @property {boolean} [loop] True by default.
 * @property {number} [time] Where in the clip to start, in seconds.
 * @property {number} [timeScale]
 *
 * @typedef {object} LayerOptions
 * @property {number} [weight] 1 by default.
 * @property {string} [subtree] Only this node, those below it and their floats are changed.
 */

const turn = new Quaternion();
const meanTurn = new Quaternion();
const shift = new Vector3();
const meanShift = new Vector3();

/**
 * @param {Vector3} vector
 * @param {Float32Array} values
 * @param {number} at
 */
function setVector(vector, values, at) {
  vector.set(values[at], values[at + 1], values[at + 2]);
}

/**
 * Setting a quaternion makes three.js work out Euler angles, which costs more than sampling it did.
 * @param {Quaternion} q
 * @param {Float32Array} values
 * @param {number} at
 */
function setRotation(q, values, at) {
  if (q.x !== values[at] || q.y !== values[at + 1] || q.z !== values[at + 2] || q.w !== values[at + 3]) {
    q.set(values[at], values[at + 1], values[at + 2], values[at + 3]);
  }
}

/** Plays a file's clips on one model. */
export class RtkMixer {
  /** Whether a clip's root motion moves the model. If not, it plays in place. */
  useRootMotion = true;
  /** @type {RtkAction[]} */
  #bases = [];
  /** @type {RtkAction[]} */
  #layers = [];
  #objects;
  #morphs;
  #floats;
  #pose;

  /**
   * @param {import("three").Object3D} model
   * @param {import("./file.js").RtkFile} file
   */
  constructor(model, file) {
    /** @readonly */
    this.model = model;
    /** @readonly */
    this.file = file;
    this.#objects = bindNodes(model, file);
    this.#morphs = bindMorphs(file, this.#objects);
    this.#pose = file.player.call.pose_address() >>> 2;
    file.player.call.take_rest_pose();
    const floatsAt = this.#pose + 10 * file.nodes.length;
    this.#floats = file.player.floats.slice(floatsAt, floatsAt + file.floats.length);
    /** @type {readonly string[]} Why poses may be wrong on this model. Each also goes to the console. */
    this.warnings = listMisfits(file, this.#objects, (node) =>
      shift.fromArray(file.player.floats, this.#pose + 4 * file.nodes.length + 3 * node).length());
    this.warnings.forEach((warning) => console.warn(`rotrack: ${warning}`));
  }

  /**
   * Plays a clip on the whole body. What played before fades out as this fades in; layers go on.
   * @param {string} clip
   * @param {PlayOptions} [options]
   */
  play(clip, options = {}) {
    const action = this.#start(clip, options);
    if (action.clip.isAdditive) {
      throw new Error(`clip "${clip}" is additive, so it holds no whole pose; use layer, not play`);
    }
    this.#bases.forEach((earlier) => earlier.stop(options.fade));
    this.#bases.push(action);
    return action;
  }

  /**
   * Puts a clip on top of what plays. An additive clip is added; another replaces the pose by its weight.
   * @param {string} clip
   * @param {PlayOptions & LayerOptions} [options]
   */
  layer(clip, options = {}) {
    const action = this.#start(clip, options);
    this.#layers.push(action);
    return action;
  }

  /**
   * A float's value after the last update.
   * @param {string} name NODE.NAME
   */
  float(name) {
    return this.#floats[indexOf(this.file.floats, name, "float")];
  }

  /**
   * Moves time on, and poses the model.
   * @param {number} seconds
   */
  update(seconds) {
    const { call } = this.file.player;
    this.#advanceBases(seconds);
    // Each clip joins the mean of those before it. The rest pose makes up weights that are short of 1.
    let total = Math.max(this.#bases.reduce((left, action) => left - action.weight, 1), 0);
    if (total > 0) {
      call.take_rest_pose();
    }
    for (const action of this.#bases) {
      if (action.weight > 0) {
        total += action.weight;
        call.apply_clip(action.index, action.time, Number(action.loop), action.weight / total, -1);
      }
    }
    for (const action of this.#layers) {
      action.advance(seconds);
      if (action.weight > 0) {
        const weight = action.clip.isAdditive ? action.weight : Math.min(action.weight, 1);
        call.apply_clip(action.index, action.time, Number(action.loop), weight, action.subtree);
      }
    }
    this.#bases = withoutStopped(this.#bases);
    this.#layers = withoutStopped(this.#layers);
    this.#poseModel();
  }

  /**
   * @param {string} clip
   * @param {PlayOptions & LayerOptions} options
   */
  #start(clip, { fade = 0, loop = true, time = 0, timeScale = 1, weight = 1, subtree }) {
    const { clips, nodes, player } = this.file;
    const index = indexOf(clips.map(({ name }) => name), clip, "clip");
    player.check(player.call.open_clip(index));
    const action = new RtkAction(clips[index], index, subtree ? indexOf(nodes, subtree, "node") : -1);
    return Object.assign(action, { loop, time, timeScale, weight: 0 }).fadeTo(weight, fade);
  }

  /**
   * Also moves the model by the weighted mean of the clips' travel.
   * @param {number} seconds
   */
  #advanceBases(seconds) {
    const { player } = this.file;
    let total = 0;
    let travelling = 0;
    meanShift.set(0, 0, 0);
    meanTurn.identity();
    for (const action of this.#bases) {
      const from = action.time;
      action.advance(seconds);
      total += action.weight;
      if (this.useRootMotion && action.clip.hasRootMotion && action.weight > 0) {
        const at = player.call.root_motion(action.index, from, action.time, Number(action.loop)) >>> 2;
        travelling += action.weight;
        meanTurn.slerp(turn.fromArray(player.floats, at), action.weight / travelling);
        meanShift.addScaledVector(shift.fromArray(player.floats, at + 4), action.weight);
      }
    }
    if (travelling > 0) {
      const { position, quaternion, scale } = this.model;
      total = Math.max(total, 1);
      position.add(meanShift.divideScalar(total).multiply(scale).applyQuaternion(quaternion));
      quaternion.multiply(turn.identity().slerp(meanTurn, travelling / total)).normalize();
    }
  }

  #poseModel() {
    const values = this.file.player.floats;
    const count = this.#objects.length;
    const pose = this.#pose;
    for (let node = 0; node < count; node++) {
      const object = this.#objects[node];
      if (object) {
        setRotation(object.quaternion, values, pose + 4 * node);
        setVector(object.position, values, pose + 4 * count + 3 * node);
        setVector(object.scale, values, pose + 7 * count + 3 * node);
      }
    }
    for (let float = 0; float < this.#floats.length; float++) {
      this.#floats[float] = values[pose + 10 * count + float];
    }
    for (const { float, influences, target } of this.#morphs) {
      influences[target] = this.#floats[float];
    }
  }
}

/** @param {RtkAction[]} actions */
function withoutStopped(actions) {
  return actions.some((action) => action.isStopped) ? actions.filter((action) => !action.isStopped) : actions;
}

/**
 * @param {readonly string[]} names
 * @param {string} name
 * @param {string} kind
 */
function indexOf(names, name, kind) {
  const index = names.indexOf(name);
  if (index < 0) {
    throw new Error(`the file has no ${kind} named "${name}"; it has ${names.join(", ") || "none"}`);
  }
  return index;
}
