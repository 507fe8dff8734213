// The table of tracks: bytes and error for each node.
import { fill, find, make, makeName } from "./dom.js";
import { millimetres, whole } from "./format.js";

/** @import { Clip, Report } from "./data.js" */

const DEEPEST_INDENT = 12;

/** @param {string} text @param {number} share */
function barCell(text, share) {
  const cell = make("td", "bar", text);
  cell.style.setProperty("--share", `${100 * Math.min(1, share || 0)}%`);
  return cell;
}

/** Each node followed by its descendants. @param {Report["nodes"]} nodes */
function treeOrder(nodes) {
  /** @type {number[][]} */
  const children = nodes.map(() => []);
  /** @type {number[]} */
  const waiting = [];
  [...nodes.keys()].reverse().forEach((node) => (children[nodes[node].parent] ?? waiting).push(node));
  const order = [];
  for (let node; (node = waiting.pop()) !== undefined;) {
    order.push(node);
    children[node].forEach((child) => waiting.push(child));
  }
  return order;
}

export class TrackTable {
  /** One a node. @type {{row: HTMLElement, node: number, bytes: number, worstError: number}[]} */
  entries = [];
  order = "node";

  /** @param {Report} report @param {(node: number) => void} onPick */
  constructor(report, onPick) {
    this.nodes = report.nodes;
    this.onPick = onPick;
    this.filter = find("#filter", HTMLInputElement);
    this.filter.addEventListener("input", () => this.arrange());
    for (const button of document.querySelectorAll("th button")) {
      button.addEventListener("click", () => {
        document.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
        this.order = button.getAttribute("data-sort") ?? "node";
        button.parentElement?.setAttribute("aria-sort", this.order === "node" ? "other" : "descending");
        this.arrange();
      });
    }
  }

  /** @param {Clip} clip */
  show(clip) {
    const mostBytes = clip.tracks.reduce((most, track) => Math.max(most, track.bytes), 0);
    /** @type {number[]} */
    const depths = [];
    this.entries = clip.tracks.map(({ bytes, worstError, precision }, node) => {
      const { name, parent } = this.nodes[node];
      depths.push((depths[parent] ?? -1) + 1);
      const label = makeName("button", name);
      label.style.setProperty("--depth", String(Math.min(depths[node], DEEPEST_INDENT)));
      const row = make("tr", "", make("td", "", label), barCell(whole(bytes), bytes / mostBytes),
        barCell(millimetres(worstError), worstError / precision));
      row.addEventListener("click", () => this.onPick(node));
      return { row, node, bytes, worstError };
    });
    this.arrange();
  }

  arrange() {
    const wanted = this.filter.value.toLowerCase();
    const entries = treeOrder(this.nodes).map((node) => this.entries[node])
      .filter(({ node }) => this.nodes[node].name.toLowerCase().includes(wanted));
    const { order } = this;
    if (order === "bytes" || order === "worstError") {
      entries.sort((a, b) => b[order] - a[order]);
    }
    fill("#rows", entries.map(({ row }) => row));
  }

  /** Scrolls the table alone, where scrollIntoView would move the page too. @param {number} node */
  select(node) {
    this.entries.forEach(({ row }, i) => row.classList.toggle("current", i === node));
    const { row } = this.entries[node];
    const box = find("#tracks .scroll", HTMLElement);
    const top = row.offsetTop - box.scrollTop;
    if (row.isConnected && (top < row.offsetHeight || top + row.offsetHeight > box.clientHeight)) {
      box.scrollTop = row.offsetTop - box.clientHeight / 2;
    }
  }
}
