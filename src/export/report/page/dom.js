// Elements and canvases. Names from the file reach the page as text nodes only, never as markup.

/**
 * @template {Element} T
 * @param {string} selector @param {new () => T} type @returns {T}
 */
export function find(selector, type) {
  const found = document.querySelector(selector);
  if (!(found instanceof type)) {
    throw new Error(`The page lacks ${selector}`);
  }
  return found;
}

/** @param {string} selector @param {string} text */
export function setText(selector, text) {
  find(selector, HTMLElement).textContent = text;
}

/** @param {string} tag @param {string} className @param {(string | Node)[]} children */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/**
 * A name that loses its start where it does not fit, since rigs' names differ at their ends.
 * @param {string} tag @param {string} name
 */
export function makeName(tag, name) {
  const element = make(tag, "name", make("bdi", "", name || "(no name)"));
  element.title = name;
  return element;
}

/** @param {string} selector @param {HTMLElement[]} children more than a call could take as arguments */
export function fill(selector, children) {
  const fragment = document.createDocumentFragment();
  children.forEach((child) => fragment.append(child));
  find(selector, HTMLElement).replaceChildren(fragment);
}

/** @param {string} name of a colour in style.css */
export function colour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

/** Clears a canvas, and readies it for drawing in CSS pixels. @param {HTMLCanvasElement} canvas */
export function beginDrawing(canvas) {
  canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
  canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.lineJoin = "round";
  pen.font = "11px system-ui, sans-serif";
  return pen;
}

/**
 * @param {CanvasRenderingContext2D} pen @param {number[][]} points
 * @param {string} style @param {number} width
 */
export function strokeLine(pen, points, style, width) {
  pen.beginPath();
  points.forEach(([x, y]) => pen.lineTo(x, y));
  pen.strokeStyle = style;
  pen.lineWidth = width;
  pen.stroke();
}

/** @param {HTMLElement} element @param {(event: PointerEvent) => void} onDrag called for the press too */
export function listenToDrags(element, onDrag) {
  element.addEventListener("pointerdown", (event) => {
    element.setPointerCapture(event.pointerId);
    onDrag(event);
  });
  element.addEventListener("pointermove", (event) => {
    if (element.hasPointerCapture(event.pointerId)) {
      onDrag(event);
    }
  });
}
