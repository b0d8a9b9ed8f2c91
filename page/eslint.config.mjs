// The linters are those that the VS Code extension has installed.
import { createRequire } from "node:module";

const javascript = createRequire(new URL("../editor/vscode/", import.meta.url))("@eslint/js");

export default [
  javascript.configs.recommended,
  {
    rules: {
      // tsc knows the browser's names.
      "no-undef": "off",
      eqeqeq: "error",
      "no-eval": "error",
      "no-shadow": "error",
      "prefer-const": "error",
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "Names must stay text.",
        })),
      ],
    },
  },
];
