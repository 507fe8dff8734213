// Compiles the runtime to WebAssembly, with Clang and wasi-libc. The result goes inside a module, so that no
// bundler or server needs to be told of a .wasm file.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL(".", import.meta.url)));
const runtime = readdirSync("../../src/runtime", { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".c")).sort().map((name) => `../../src/runtime/${name}`);

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
execFileSync(process.env.CLANG ?? "clang", [
  "--target=wasm32-wasi", "-std=c11", "-O2", "-msimd128", "-mbulk-memory", "-ffp-contract=off",
  "-nostartfiles", "-Wl,--no-entry,--strip-all", "-I../../include", "-I../../src",
  "-idirafter", process.env.CGLM_INCLUDE_DIR ?? "/usr/include",
  "src/player.c", "../../src/math/pose/blend.c", ...runtime, "-o", "dist/player.wasm",
], { stdio: "inherit" });
writeFileSync("dist/wasm.js", `export default "${readFileSync("dist/player.wasm", "base64")}";\n`);
writeFileSync("dist/wasm.d.ts", "declare const base64: string;\nexport default base64;\n");
rmSync("dist/player.wasm");
copyFileSync("../../LICENSE", "dist/LICENSE");
