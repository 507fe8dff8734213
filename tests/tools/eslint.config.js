import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["plugin/three/dist"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      "curly": "error",
      "eqeqeq": "error",
      "max-len": ["error", 110],
      "prefer-const": "error",
      "no-restricted-properties": ["error", ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map(
        (property) => ({ property, message: "Names from a file must stay text." }))],
    },
  },
  { files: ["tests/**", "plugin/three/build.js"], languageOptions: { globals: globals.node } },
];
