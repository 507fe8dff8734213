// The JavaScript side of player.c.
import base64 from "../dist/wasm.js";

/**
 * @typedef {"allocate" | "open_file" | "open_clip" | "is_world_space" | "metres_per_unit" | "node_name"
 *   | "float_name" | "clip_name" | "node_parent" | "clip_duration" | "clip_is_additive"
 *   | "clip_has_root_motion" | "set_float_node" | "pose_address" | "take_rest_pose" | "apply_clip"
 *   | "root_motion"} FunctionName
 * @typedef {Record<FunctionName, (...numbers: number[]) => number>} Functions
 */

/** @type {Promise<WebAssembly.Module> | undefined} */
let compiled;

export class Player {
  #memory;
  #floats = new Float32Array(0);

  /** @param {WebAssembly.Instance} instance */
  constructor(instance) {
    this.call = /** @type {Functions} */ (instance.exports);
    this.#memory = /** @type {WebAssembly.Memory} */ (instance.exports.memory);
  }

  /** @param {Uint8Array} bytes */
  static async open(bytes) {
    compiled ??= WebAssembly.compile(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)));
    // The C library's vsnprintf brings along stream functions, which nothing calls.
    const imports = { wasi_snapshot_preview1: { fd_close: () => 0, fd_seek: () => 0, fd_write: () => 0 } };
    const player = new Player(await WebAssembly.instantiate(await compiled, imports));
    const address = player.call.allocate(bytes.length) >>> 0;
    if (!address) {
      throw new Error("out of memory");
    }
    new Uint8Array(player.#memory.buffer).set(bytes, address);
    player.check(player.call.open_file(address, bytes.length));
    return player;
  }

  /** All of the memory. An earlier view is empty once the memory has grown. */
  get floats() {
    if (!this.#floats.length) {
      this.#floats = new Float32Array(this.#memory.buffer);
    }
    return this.#floats;
  }

  /** @param {number} address */
  text(address) {
    const bytes = new Uint8Array(this.#memory.buffer, address >>> 0);
    return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes.subarray(0, bytes.indexOf(0)));
  }

  /** @param {(index: number) => number} nameAt */
  names(nameAt) {
    /** @type {string[]} */
    const names = [];
    for (let address; (address = nameAt(names.length));) {
      names.push(this.text(address));
    }
    return names;
  }

  /** @param {number} fault */
  check(fault) {
    if (fault) {
      throw new Error(this.text(fault));
    }
  }
}
