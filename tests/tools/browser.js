// CHROMIUM names the browser if it is not on the PATH. WebGL is drawn in software.
import { execFileSync } from "node:child_process";
import { after } from "node:test";
import { chromium } from "playwright-core";

export const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim(),
  args: ["--disable-gpu", "--disable-quic", "--enable-unsafe-swiftshader"],
});
after(() => browser.close());
