// The data that report.c writes into the page. Lengths are in metres, but keys keep the file's unit.

/**
 * @typedef {[number, number, number]} Vector
 * @typedef {[number, number, number, number]} Quaternion
 *
 * @typedef {object} Report
 * @property {string} source
 * @property {string} version
 * @property {number} bytes
 * @property {number} metresPerUnit
 * @property {Vector[]} viewAxes right, up and front
 * @property {boolean} isWorld whether tracks are in world space
 * @property {{name: string, parent: number}[]} nodes
 * @property {string[]} floats their names
 * @property {{isWarning: boolean, text: string}[]} messages
 * @property {Clip[]} clips
 *
 * @typedef {object} Clip
 * @property {string} name
 * @property {string} profile
 * @property {boolean} hasTrs
 * @property {number} duration
 * @property {number} rate
 * @property {number} frameCount
 * @property {number} stride frames from one sample to the next
 * @property {number} bytes
 * @property {number} floatBytes
 * @property {number} worstError
 * @property {number} worstErrorNode
 * @property {number} worstAngle degrees
 * @property {number} worstAngleNode
 * @property {number} boundUsed
 * @property {number} popCount `pops` holds only the worst, worst first
 * @property {Pop[]} pops
 * @property {Track[]} tracks
 * @property {string[]} floats each float's decoded values: one, or one a sample
 *
 * @typedef {object} Pop
 * @property {number} frame
 * @property {number} node
 * @property {boolean} isTurn
 * @property {number} size degrees for a turn, else metres
 * @property {boolean} isStep
 *
 * @typedef {object} Track
 * @property {number} bytes
 * @property {number} precision
 * @property {number} worstError
 * @property {number} shear
 * @property {boolean} isMirrored
 * @property {boolean} isCollapsed
 * @property {number} signFlips
 * @property {string[]} source rotations, translations and scales; each is one key, or one a sample
 * @property {string[]} decoded the same, as an engine gets them
 * @property {string} errors the largest since the sample before, in the file's unit
 *
 * @typedef {object} Keys A clip's arrays, unpacked, with one element a node.
 * @property {Float32Array[][]} source
 * @property {Float32Array[][]} decoded
 * @property {Float32Array[][]} measured as the error metric sees them: the source's, where none are stored
 * @property {Float32Array[]} floats one a float
 * @property {Float32Array[]} errors millimetres
 * @property {Float32Array} worstErrors of any node, one a sample
 * @property {Float64Array} times one a sample
 */

/** @param {string} base64 */
function unpackFloats(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) {
    bytes[i] = text.charCodeAt(i);
  }
  return new Float32Array(bytes.buffer);
}

/** @param {Clip} clip @param {number} sample */
export function frameOfSample(clip, sample) {
  return Math.min(sample * clip.stride, clip.frameCount - 1);
}

/** @param {Clip} clip @param {number} frame */
export function timeOfFrame(clip, frame) {
  return frame === clip.frameCount - 1 ? clip.duration : frame / clip.rate;
}

/** @param {Report} report @param {Clip} clip @returns {Keys} */
export function unpackKeys(report, clip) {
  const source = clip.tracks.map((track) => track.source.map(unpackFloats));
  const decoded = clip.tracks.map((track) => track.decoded.map(unpackFloats));
  const measured = clip.hasTrs ? decoded : decoded.map((own, node) => [own[0], ...source[node].slice(1)]);
  const errors = clip.tracks.map((track) =>
    unpackFloats(track.errors).map((error) => error * report.metresPerUnit * 1000));
  const length = Math.ceil((clip.frameCount - 1) / clip.stride) + 1;
  const times = Float64Array.from({ length }, (_, sample) => timeOfFrame(clip, frameOfSample(clip, sample)));
  const worstErrors = Float32Array.from({ length }, (_, sample) =>
    errors.reduce((worst, own) => Math.max(worst, own[sample % own.length]), 0));
  return { source, decoded, measured, floats: clip.floats.map(unpackFloats), errors, worstErrors, times };
}
