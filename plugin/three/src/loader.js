import { FileLoader, Loader } from "three";

import { RtkFile } from "./file.js";

/**
 * Loads a .rtk as three.js's own loaders do their files.
 * @extends {Loader<RtkFile>}
 */
export class RtkLoader extends Loader {
  /**
   * @override
   * @param {string} url
   * @param {(file: RtkFile) => void} onLoad
   * @param {(event: ProgressEvent) => void} [onProgress]
   * @param {(error: unknown) => void} [onError]
   */
  load(url, onLoad, onProgress, onError = console.error) {
    const files = new FileLoader(this.manager).setPath(this.path).setResponseType("arraybuffer")
      .setRequestHeader(this.requestHeader).setWithCredentials(this.withCredentials);
    // The manager is to wait for the opening too.
    this.manager.itemStart(url);
    files.loadAsync(url, onProgress)
      .then((bytes) => RtkFile.open(/** @type {ArrayBuffer} */ (bytes)))
      .then(onLoad, (cause) => {
        onError(new Error(`${url}: ${cause.message}`, { cause }));
        this.manager.itemError(url);
      })
      .finally(() => this.manager.itemEnd(url));
  }
}
