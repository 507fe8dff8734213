import { Player } from "./player.js";

/**
 * @typedef {object} RtkClip
 * @property {string} name
 * @property {number} duration In seconds.
 * @property {boolean} isAdditive
 * @property {boolean} hasRootMotion
 */

/** An opened .rtk. Any number of mixers can share one, and it needs no disposing. */
export class RtkFile {
  /**
   * @private
   * @param {Player} player
   */
  constructor(player) {
    const { call } = player;
    /** @internal */
    this.player = player;
    /** @readonly */
    this.metresPerUnit = call.metres_per_unit();
    /** @type {readonly string[]} */
    this.nodes = player.names(call.node_name);
    /** @type {readonly number[]} Each node's parent, or -1. */
    this.parents = this.nodes.map((_, node) => call.node_parent(node));
    /** @type {readonly string[]} Each is NODE.NAME. */
    this.floats = player.names(call.float_name);
    /** @type {readonly RtkClip[]} */
    this.clips = player.names(call.clip_name).map((name, index) => ({
      name,
      duration: call.clip_duration(index),
      isAdditive: Boolean(call.clip_is_additive(index)),
      hasRootMotion: Boolean(call.clip_has_root_motion(index)),
    }));
    /** @internal */
    this.floatNodes = this.floats.map((name) => this.#nodeOf(name));
    this.floatNodes.forEach((node, index) => call.set_float_node(index, node));
  }

  /**
   * Checks and copies the bytes.
   * @param {ArrayBuffer | Uint8Array} bytes
   */
  static async open(bytes) {
    const player = await Player.open(bytes instanceof Uint8Array ? bytes : new Uint8Array(bytes));
    if (player.call.is_world_space()) {
      throw new Error("the tracks are in world space, but three.js needs local ones; import without --space");
    }
    return new RtkFile(player);
  }

  /**
   * Both a node's name and a float's own may hold dots, so the longest node name wins.
   * @param {string} float
   */
  #nodeOf(float) {
    for (let end = float.lastIndexOf("."); end > 0; end = float.lastIndexOf(".", end - 1)) {
      const node = this.nodes.indexOf(float.slice(0, end));
      if (node >= 0) {
        return node;
      }
    }
    return -1;
  }
}
