// Runs a WebAssembly program that may read this checkout: node wasi.mjs PROGRAM [ARGUMENT...]
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { WASI } from "node:wasi";

const root = join(dirname(fileURLToPath(import.meta.url)), "..", "..");
const args = process.argv.slice(2);
const wasi = new WASI({ version: "preview1", args, preopens: { [root]: root }, returnOnExit: true });
const imports = { wasi_snapshot_preview1: wasi.wasiImport };
const { instance } = await globalThis.WebAssembly.instantiate(readFileSync(args[0]), imports);
process.exitCode = wasi.start(instance);
