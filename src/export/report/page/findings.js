// The page's figures and lists.
import { timeOfFrame } from "./data.js";
import { fill, find, make, makeName, setText } from "./dom.js";
import { millimetres, significant, whole } from "./format.js";

/** @import { Clip, Report, Track } from "./data.js" */
/** @typedef {{node: number, frame?: number, detail: string}} Finding */

/** Less is rounding in the source. */
const LEAST_SHEAR = 1e-3;

/** @param {Report} report */
export function showFile(report) {
  document.title = `${report.source} · rotrack report`;
  setText("#source", report.source);
  setText("#about", `rotrack ${report.version} report · ${whole(report.bytes)} bytes as .rtk`);
  fill("#clip", report.clips.map(({ name }) => make("option", "", name)));
  fill("#float", report.floats.map((name) => make("option", "", name)));
  find("#float-figure", HTMLElement).hidden = report.floats.length === 0;
  fill("#messages ul", report.messages.map(({ isWarning, text }) =>
    make("li", isWarning ? "warning" : "", make("b", "", isWarning ? "Warning: " : "Note: "), text)));
  find("#messages", HTMLElement).hidden = report.messages.length === 0;
}

/** @param {Report} report @param {Clip} clip */
export function showSummary(report, clip) {
  const space = report.isWorld ? "world" : "local";
  /** @type {[string, string, string | Node][]} */
  const tiles = [
    ["Length", `${clip.duration.toFixed(2)} s`,
      `${whole(clip.frameCount)} frames at ${significant(clip.rate, 5)} fps`],
    ["Bytes", whole(clip.bytes),
      `${significant(clip.floatBytes / clip.bytes)} : 1, ${clip.profile}`],
    ["Nodes", whole(clip.tracks.length), `${space} ${clip.hasTrs ? "transforms" : "rotations only"}`],
    ["Worst error", millimetres(clip.worstError),
      makeName("div", report.nodes[clip.worstErrorNode].name)],
    ["Worst angle", `${clip.worstAngle.toFixed(3)}°`,
      makeName("div", report.nodes[clip.worstAngleNode].name)],
    ["Bound used", `${(100 * clip.boundUsed).toFixed(1)}%`, clip.boundUsed <= 1 ? "holds" : "broken"],
  ];
  fill("#summary", tiles.map(([label, figure, detail]) =>
    make("div", "", make("dt", "", label), make("dd", "figure", figure), make("dd", "muted", detail))));
}

/** @param {Clip} clip @returns {Finding[]} */
function listPops(clip) {
  return clip.pops.map(({ frame, node, isTurn, size, isStep }) => {
    const jump = isTurn ? `${size.toFixed(0)}°` : `${significant(100 * size)} cm`;
    const time = timeOfFrame(clip, frame).toFixed(2);
    return { node, frame, detail: `${jump}${isStep ? " step" : ""} · frame ${frame} · ${time} s` };
  });
}

/**
 * The nodes with a weight above zero, heaviest first.
 * @param {Clip} clip @param {(track: Track) => number} weigh @param {(track: Track) => string} describe
 * @returns {Finding[]}
 */
function listNodes(clip, weigh, describe) {
  return clip.tracks.map((track, node) => ({ node, weight: weigh(track), detail: describe(track) }))
    .filter(({ weight }) => weight > 0).sort((a, b) => b.weight - a.weight);
}

/** @param {Report} report @param {Clip} clip @param {(node: number, frame?: number) => void} onPick */
export function showFindings(report, clip, onPick) {
  /** @param {string} id @param {Finding[]} findings @param {number} [count] */
  const show = (id, findings, count = findings.length) => {
    const items = findings.map(({ node, frame, detail }) => {
      const button = make("button", "", makeName("span", report.nodes[node].name),
        make("span", "muted", detail));
      button.addEventListener("click", () => onPick(node, frame));
      return make("li", "", button);
    });
    fill(`#${id} ul`, items.length ? items : [make("li", "", "None")]);
    setText(`#${id} .count`, whole(count));
    find(`#${id}`, HTMLElement).classList.toggle("found", count > 0);
  };
  show("pops", listPops(clip), clip.popCount);
  if (clip.popCount > clip.pops.length) {
    find("#pops ul", HTMLElement).prepend(make("li", "muted", `The worst ${clip.pops.length}:`));
  }
  show("sheared", listNodes(clip, ({ shear }) => shear - LEAST_SHEAR,
    ({ shear }) => `${significant((Math.asin(Math.min(1, shear)) * 180) / Math.PI)}°`));
  show("mirrored", listNodes(clip, ({ isMirrored, isCollapsed }) => Number(isMirrored || isCollapsed),
    ({ isMirrored, isCollapsed }) =>
      [isMirrored && "mirrored", isCollapsed && "collapsed"].filter(Boolean).join(", ")));
  show("flips", listNodes(clip, ({ signFlips }) => signFlips, ({ signFlips }) => whole(signFlips)),
    clip.tracks.reduce((sum, { signFlips }) => sum + signFlips, 0));
}
