// Draws the skeleton, source over decoded, through an orbiting orthographic camera.
import { beginDrawing, colour, listenToDrags, strokeLine } from "./dom.js";
import { roundStep, significant } from "./format.js";
import { frameClip } from "./framing.js";
import { UNIT_AXES, addScaled, distance, dot, rotate, worldPose } from "./pose.js";

/** @import { Keys, Report, Vector } from "./data.js" */
/** @import { Placement } from "./pose.js" */

/**
 * @typedef {object} View
 * @property {CanvasRenderingContext2D} pen
 * @property {(point: Vector) => Vector} project to pixels, and depth
 * @property {Vector} centre
 * @property {number} radius
 *
 * @typedef {{sample: number, node: number, magnify: number, allAxes: boolean}} Shown
 */

const GRID_LINES = 9;
const CLICK_PIXELS = 4;
const PICK_PIXELS = 16;

/** @param {CanvasRenderingContext2D} pen @param {Vector} at @param {number} radius */
function traceCircle(pen, at, radius) {
  pen.beginPath();
  pen.arc(at[0], at[1], radius, 0, 2 * Math.PI);
}

/** A kite that is widest near the parent. @param {CanvasRenderingContext2D} pen @param {Vector[]} ends */
function traceBone(pen, [[x, y], [endX, endY]]) {
  const [dx, dy] = [endX - x, endY - y];
  const width = Math.min(0.13, 7 / Math.hypot(dx, dy));
  pen.beginPath();
  pen.moveTo(x, y);
  pen.lineTo(x + 0.2 * dx - width * dy, y + 0.2 * dy + width * dx);
  pen.lineTo(endX, endY);
  pen.lineTo(x + 0.2 * dx + width * dy, y + 0.2 * dy - width * dx);
  pen.closePath();
}

/** @param {View} view @param {Report} report @param {number} floor */
function drawFloor({ pen, project, centre, radius }, report, floor) {
  const [right, up, front] = report.viewAxes;
  const metres = roundStep((radius * report.metresPerUnit) / 6);
  const step = metres / report.metresPerUnit;
  const style = colour("others");
  const below = addScaled(centre, up, floor - dot(centre, up));
  for (const [across, along] of [[right, front], [front, right]]) {
    for (let line = -GRID_LINES; line <= GRID_LINES; line++) {
      const offset = line * step - (dot(centre, across) % step);
      const share = Math.max(0, 1 - (offset / (GRID_LINES * step)) ** 2);
      const middle = addScaled(below, across, offset);
      const reach = GRID_LINES * step * Math.sqrt(share);
      pen.globalAlpha = 0.45 * share;
      strokeLine(pen, [-reach, reach].map((end) => project(addScaled(middle, along, end))), style, 1);
    }
  }
  pen.globalAlpha = 1;
  pen.fillStyle = colour("muted");
  pen.fillText(`Grid: ${significant(metres)} m`, 10, 18);
}

/**
 * @param {View} view @param {Placement} source @param {Placement} decoded
 * @param {Vector} at @param {number} magnify
 */
function drawAxes({ pen, project, radius }, source, decoded, at, magnify) {
  UNIT_AXES.forEach((axis, i) => {
    const exact = rotate(source.rotation, axis);
    const shown = addScaled(exact, addScaled(rotate(decoded.rotation, axis), exact, -1), magnify);
    strokeLine(pen, [at, addScaled(at, shown, radius / 6)].map(project), colour("xyz"[i]), 2);
  });
}

export class Stage {
  yaw = 0.8;
  pitch = 0.22;
  zoom = 1;
  /** Where each node was last drawn. @type {Vector[]} */
  joints = [];

  /**
   * @param {HTMLCanvasElement} canvas @param {Report} report @param {Keys} keys
   * @param {() => void} onMove @param {(node: number) => void} onPick
   */
  constructor(canvas, report, keys, onMove, onPick) {
    this.canvas = canvas;
    this.report = report;
    this.keys = keys;
    this.framing = frameClip(report, keys);
    let dragged = 0;
    listenToDrags(canvas, ({ type, movementX, movementY }) => {
      dragged = type === "pointerdown" ? 0 : dragged + Math.hypot(movementX, movementY);
      this.yaw += movementX / 120;
      this.pitch = Math.max(-1.5, Math.min(1.5, this.pitch + movementY / 120));
      onMove();
    });
    canvas.addEventListener("click", ({ offsetX, offsetY }) => {
      const gaps = this.joints.map(([x, y]) => Math.hypot(x - offsetX, y - offsetY));
      const node = gaps.lastIndexOf(gaps.reduce((least, gap) => Math.min(least, gap), PICK_PIXELS));
      if (dragged < CLICK_PIXELS && node >= 0) {
        onPick(node);
      }
    });
    canvas.addEventListener("wheel", (event) => {
      if (event.ctrlKey || event.metaKey) {
        event.preventDefault();
        this.zoom = Math.max(0.05, Math.min(50, this.zoom * 1.15 ** -Math.sign(event.deltaY)));
        onMove();
      }
    }, { passive: false });
  }

  /** @param {Keys} keys */
  setKeys(keys) {
    this.keys = keys;
    this.framing = frameClip(this.report, keys);
  }

  /**
   * Zooming in draws the selected node to the middle.
   * @param {Placement[]} pose @param {number} node @returns {View}
   */
  look(pose, node) {
    const [right, up, front] = this.report.viewAxes;
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const middle = this.framing.centre(pose);
    const pull = Math.max(0, 1 - 1 / this.zoom);
    const centre = addScaled(middle, addScaled(pose[node].position, middle, -1), pull);
    const radius = this.framing.radius / this.zoom;
    const pixels = (0.43 * Math.min(width, height)) / radius;
    const [cosYaw, sinYaw] = [Math.cos(this.yaw), Math.sin(this.yaw)];
    const [cosPitch, sinPitch] = [Math.cos(this.pitch), Math.sin(this.pitch)];
    /** @type {View["project"]} */
    const project = (point) => {
      const offset = addScaled(point, centre, -1);
      const [x, y, z] = [dot(offset, right), dot(offset, up), dot(offset, front)];
      const near = z * cosYaw - x * sinYaw;
      return [width / 2 + pixels * (x * cosYaw + z * sinYaw),
        0.47 * height - pixels * (y * cosPitch - near * sinPitch), near * cosPitch + y * sinPitch];
    };
    return { pen: beginDrawing(this.canvas), project, centre, radius };
  }

  /**
   * A long link from a root, as from the origin to the hips, is no bone and is dashed.
   * @param {View} view @param {Placement[]} source
   */
  drawSkeletons({ pen, project }, source) {
    const [decodedStyle, sourceStyle, otherStyle] = ["decoded", "source", "others"].map(colour);
    const sourceJoints = source.map(({ position }) => project(position));
    const farFirst = [...this.joints.keys()].sort((a, b) => this.joints[a][2] - this.joints[b][2]);
    for (const node of farFirst) {
      const { parent } = this.report.nodes[node];
      if (parent < 0) {
        continue;
      }
      const ends = [sourceJoints[parent], sourceJoints[node]];
      const isLong = distance(source[node].position, source[parent].position) > 0.9 * this.framing.radius;
      if (isLong && this.report.nodes[parent].parent < 0 && this.joints.length > 8) {
        pen.setLineDash([3, 4]);
        strokeLine(pen, ends, otherStyle, 1);
        pen.setLineDash([]);
        continue;
      }
      traceBone(pen, [this.joints[parent], this.joints[node]]);
      pen.fillStyle = decodedStyle;
      pen.fill();
      strokeLine(pen, ends, sourceStyle, 1.5);
    }
    for (const node of farFirst) {
      traceCircle(pen, this.joints[node], 3.5);
      pen.fillStyle = decodedStyle;
      pen.fill();
      traceCircle(pen, sourceJoints[node], 2);
      pen.fillStyle = sourceStyle;
      pen.fill();
    }
  }

  /** @param {Shown} shown */
  draw({ sample, node, magnify, allAxes }) {
    const source = worldPose(this.report, this.keys.source, sample);
    const decoded = worldPose(this.report, this.keys.decoded, sample);
    const measured = worldPose(this.report, this.keys.measured, sample);
    // Only the error of compression is magnified, not the motion that was left out.
    const positions = decoded.map(({ position }, i) =>
      addScaled(position, addScaled(measured[i].position, source[i].position, -1), magnify - 1));
    const view = this.look(decoded, node);
    this.joints = positions.map(view.project);
    drawFloor(view, this.report, this.framing.floor);
    this.drawSkeletons(view, source);
    for (const i of allAxes ? positions.keys() : [node]) {
      drawAxes(view, source[i], decoded[i], positions[i], magnify);
    }
    traceCircle(view.pen, this.joints[node], 8);
    view.pen.strokeStyle = colour("text");
    view.pen.lineWidth = 1.5;
    view.pen.stroke();
  }
}
