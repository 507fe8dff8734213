/** One playing of a clip, made by a mixer's `play` or `layer`. */
export class RtkAction {
  /** Seconds from the clip's start. It keeps rising in a loop. */
  time = 0;
  /** 1 is the clip's own speed; below 0 it plays backwards. */
  timeScale = 1;
  /** Without a loop, the clip holds its last pose. */
  loop = true;
  weight = 1;
  #target = 1;
  #secondsLeft = 0;
  #isStopping = false;

  /**
   * @param {import("./file.js").RtkClip} clip
   * @param {number} index
   * @param {number} subtree
   */
  constructor(clip, index, subtree) {
    /** @readonly */
    this.clip = clip;
    /** @internal */
    this.index = index;
    /** @internal */
    this.subtree = subtree;
  }

  /** Whether a clip that does not loop has reached its end. */
  get isFinished() {
    return !this.loop && (this.timeScale < 0 ? this.time <= 0 : this.time >= this.clip.duration);
  }

  /** Whether it has faded out for good. */
  get isStopped() {
    return this.#isStopping && this.#secondsLeft <= 0;
  }

  /**
   * @param {number} weight
   * @param {number} seconds
   */
  fadeTo(weight, seconds) {
    this.#target = weight;
    this.#secondsLeft = seconds;
    this.weight = seconds > 0 ? this.weight : weight;
    return this;
  }

  /** Fades out, and then leaves the mixer. */
  stop(seconds = 0) {
    this.#isStopping = true;
    this.fadeTo(0, seconds);
  }

  /**
   * @internal
   * @param {number} seconds
   */
  advance(seconds) {
    this.time += seconds * this.timeScale;
    if (!this.loop) {
      this.time = Math.min(Math.max(this.time, 0), this.clip.duration);
    }
    if (this.#secondsLeft > 0) {
      this.weight += (this.#target - this.weight) * Math.min(Math.abs(seconds) / this.#secondsLeft, 1);
      this.#secondsLeft -= Math.abs(seconds);
    }
  }
}
