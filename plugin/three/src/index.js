export { RtkAction } from "./action.js";
export { RtkFile } from "./file.js";
export { RtkLoader } from "./loader.js";
export { RtkMixer } from "./mixer.js";
