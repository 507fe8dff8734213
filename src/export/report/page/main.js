// The page's state, and the controls that change it.
import { Curves } from "./curves.js";
import { frameOfSample, unpackKeys } from "./data.js";
import { find, setText } from "./dom.js";
import { showFile, showFindings, showSummary } from "./findings.js";
import { Stage } from "./stage.js";
import { TrackTable } from "./table.js";

/** @import { Report } from "./data.js" */

class Page {
  sample = 0;
  node = 0;
  /** Seconds into the clip. Playback keeps it finer than a sample. */
  time = 0;
  /** The pending animation frame; 0 while paused. */
  playing = 0;

  scrubber = find("#scrubber", HTMLInputElement);
  magnify = find("#magnify", HTMLSelectElement);
  speed = find("#speed", HTMLSelectElement);
  allAxes = find("#axes", HTMLInputElement);

  /** @param {Report} report */
  constructor(report) {
    this.report = report;
    this.clip = report.clips[0];
    this.keys = unpackKeys(report, this.clip);
    this.table = new TrackTable(report, (node) => this.select(node));
    this.curves = new Curves(report.metresPerUnit,
      (time) => this.seek(Math.round((time * this.clip.rate) / this.clip.stride)));
    this.stage = new Stage(find("#stage", HTMLCanvasElement), report, this.keys,
      () => this.drawMoment(), (node) => this.select(node));
    this.allAxes.checked = report.nodes.length <= 4;
    showFile(report);
    this.listen();
    this.showClip();
  }

  listen() {
    const clips = find("#clip", HTMLSelectElement);
    clips.addEventListener("change", () => {
      this.clip = this.report.clips[clips.selectedIndex];
      this.keys = unpackKeys(this.report, this.clip);
      this.stage.setKeys(this.keys);
      this.showClip();
    });
    this.scrubber.addEventListener("input", () => this.seek(this.scrubber.valueAsNumber));
    this.magnify.addEventListener("change", () => this.drawMoment());
    this.curves.floatChoice.addEventListener("change", () => this.drawAll());
    this.allAxes.addEventListener("change", () => this.drawMoment());
    find("#play", HTMLElement).addEventListener("click", () => this.setPlaying(!this.playing));
    find("#zoom-in", HTMLElement).addEventListener("click", () => this.zoom(3));
    find("#zoom-out", HTMLElement).addEventListener("click", () => this.zoom(1 / 3));
    addEventListener("resize", () => this.drawAll());
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.drawAll());
    addEventListener("keydown", (event) => this.press(event));
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const focus = document.activeElement;
    if (event.altKey || event.ctrlKey || event.metaKey || focus?.matches("select, input:not(#scrubber)")) {
      return;
    }
    if (event.key === " " && !focus?.matches("button")) {
      event.preventDefault();
      this.setPlaying(!this.playing);
    } else if (event.key === "ArrowLeft" || event.key === "ArrowRight") {
      event.preventDefault();
      this.seek(this.sample + (event.key === "ArrowLeft" ? -1 : 1));
    }
  }

  showClip() {
    showSummary(this.report, this.clip);
    showFindings(this.report, this.clip, (node, frame) => {
      this.select(node);
      if (frame !== undefined) {
        this.seek(Math.ceil(frame / this.clip.stride));
      }
    });
    this.table.show(this.clip);
    this.scrubber.max = String(this.keys.times.length - 1);
    this.sample = this.time = 0;
    this.curves.zoom(0, 0, this.keys);
    const { floatChoice } = this.curves;
    if (this.keys.floats[floatChoice.selectedIndex]?.length === 1) {
      floatChoice.selectedIndex = Math.max(0, this.keys.floats.findIndex((values) => values.length > 1));
    }
    const bytes = this.clip.tracks.map((track) => track.bytes);
    this.select(bytes.indexOf(bytes.reduce((most, own) => Math.max(most, own))));
  }

  /** @param {number} node */
  select(node) {
    this.node = node;
    this.table.select(node);
    setText("#selected", this.report.nodes[node].name);
    this.drawAll();
  }

  /** Pauses there. @param {number} sample */
  seek(sample) {
    this.setPlaying(false);
    this.sample = Math.max(0, Math.min(this.keys.times.length - 1, sample));
    this.time = this.keys.times[this.sample];
    this.drawMoment();
  }

  /** @param {number} factor */
  zoom(factor) {
    this.curves.zoom(factor, this.sample, this.keys);
    this.drawAll();
  }

  /** @param {boolean} isPlaying */
  setPlaying(isPlaying) {
    cancelAnimationFrame(this.playing);
    setText("#play", isPlaying ? "Pause" : "Play");
    this.playing = isPlaying ? requestAnimationFrame((now) => this.advance(now, now)) : 0;
  }

  /** @param {number} before @param {number} now milliseconds */
  advance(before, now) {
    const { duration, rate, stride } = this.clip;
    this.time = (this.time + ((now - before) / 1000) * Number(this.speed.value)) % duration || 0;
    this.sample = Math.min(this.keys.times.length - 1, Math.round((this.time * rate) / stride));
    this.drawMoment();
    this.playing = requestAnimationFrame((next) => this.advance(now, next));
  }

  drawAll() {
    this.curves.draw(this.clip, this.keys, this.node);
    this.drawMoment();
  }

  drawMoment() {
    const { clip, keys, node, sample } = this;
    if (!this.curves.isInView(sample)) {
      this.curves.zoom(1, sample, keys);
      this.curves.draw(clip, keys, node);
    }
    this.stage.draw({ sample, node, magnify: Number(this.magnify.value), allAxes: this.allAxes.checked });
    this.curves.moveCursor(keys, node, sample);
    this.scrubber.value = String(sample);
    setText("#position", `frame ${frameOfSample(clip, sample)} · ${keys.times[sample].toFixed(3)} s`);
  }
}

new Page(JSON.parse(find("#data", HTMLScriptElement).text));
