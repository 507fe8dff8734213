// The plots of the selected node and float, which share a range of time.
import { timeOfFrame } from "./data.js";
import { find, setText } from "./dom.js";
import { significant } from "./format.js";
import { Plot } from "./plot.js";
import { quaternionAt, vectorAt } from "./pose.js";

/** @import { Clip, Keys } from "./data.js" */

const FEWEST_SAMPLES = 8;

/** Room for all the values, with a margin. @param {Float32Array[]} arrays @param {number} factor */
function rangeOf(arrays, factor) {
  const [low, high] = [Math.min, Math.max].map((pick) =>
    factor * pick(...arrays.map((values) => values.reduce((a, b) => pick(a, b)))));
  const margin = Math.max(0.05 * (high - low), 0.01 * Math.abs(high)) || 1;
  return { low: low - margin, high: high + margin };
}

export class Curves {
  first = 0;
  /** Samples from the first in view to the last. */
  span = Infinity;
  floatChoice = find("#float", HTMLSelectElement);

  /** @param {number} metresPerUnit @param {(time: number) => void} onScrub */
  constructor(metresPerUnit, onScrub) {
    this.centimetres = 100 * metresPerUnit;
    this.translation = new Plot(find("#translation-plot", HTMLCanvasElement), onScrub);
    this.float = new Plot(find("#float-plot", HTMLCanvasElement), onScrub);
    this.quaternion = new Plot(find("#quaternion-plot", HTMLCanvasElement), onScrub);
    this.error = new Plot(find("#error-plot", HTMLCanvasElement), onScrub);
  }

  /** @param {number} factor @param {number} sample goes to the middle @param {Keys} keys */
  zoom(factor, sample, keys) {
    const most = keys.times.length - 1;
    this.span = Math.min(most, Math.max(FEWEST_SAMPLES, Math.round(this.span / factor)));
    this.first = Math.max(0, Math.min(most - this.span, sample - Math.floor(this.span / 2)));
    find("#zoom-in", HTMLButtonElement).disabled = this.span <= FEWEST_SAMPLES;
    find("#zoom-out", HTMLButtonElement).disabled = this.span === most;
  }

  /** @param {number} sample */
  isInView(sample) {
    return sample >= this.first && sample <= this.first + this.span;
  }

  /** @param {Clip} clip @param {Keys} keys @param {number} node */
  draw(clip, keys, node) {
    const marks = clip.pops.filter((pop) => pop.node === node).map((pop) => timeOfFrame(clip, pop.frame));
    const range = { times: keys.times, first: this.first, last: this.first + this.span, marks };
    const rotations = keys.decoded[node][0];
    this.quaternion.draw({ ...range, low: -1.05, high: 1.05, curves: [..."xyzw"].map((colour, i) => (
      { colour, width: 1.5, valueAt: (sample) => rotations[(4 * sample + i) % rotations.length] })) });

    const offsets = [keys.source[node][1], keys.decoded[node][1]];
    this.translation.draw({ ...range, ...rangeOf(offsets, this.centimetres),
      curves: offsets.flatMap((values, isDecoded) => [..."xyz"].map((colour, i) => ({
        colour, width: isDecoded ? 1.5 : 1, dash: isDecoded ? [] : [3, 3],
        valueAt: (sample) => this.centimetres * values[(3 * sample + i) % values.length] }))) });

    const floats = keys.floats[this.floatChoice.selectedIndex];
    if (floats) {
      this.float.draw({ ...range, ...rangeOf([floats], 1), marks: [],
        curves: [{ colour: "decoded", width: 1.5, valueAt: (sample) => floats[sample % floats.length] }] });
    }

    const errors = keys.errors[node];
    const bound = clip.tracks[node].precision * 1000;
    this.error.draw({ ...range, low: 0, high: 1.1 * Math.max(bound, clip.worstError * 1000), curves: [
      { colour: "others", width: 1, valueAt: (sample) => keys.worstErrors[sample] },
      { colour: "decoded", width: 1.25, valueAt: (sample) => errors[sample % errors.length] },
      { colour: "alert", width: 1.5, dash: [5, 4], valueAt: () => bound },
    ] });
  }

  /** @param {Keys} keys @param {number} node @param {number} sample */
  moveCursor(keys, node, sample) {
    for (const plot of [this.quaternion, this.translation, this.error, this.float]) {
      plot.moveCursor(keys.times[sample]);
    }
    vectorAt(keys.decoded[node][1], sample)
      .forEach((value, i) => setText(`#offset-${i}`, (this.centimetres * value).toFixed(2)));
    const floats = keys.floats[this.floatChoice.selectedIndex];
    setText("#value-float", floats ? significant(floats[sample % floats.length], 4) : "");
    quaternionAt(keys.decoded[node][0], sample)
      .forEach((value, i) => setText(`#value-${i}`, value.toFixed(3)));
    setText("#value-error", keys.errors[node][sample % keys.errors[node].length].toFixed(4));
  }
}
