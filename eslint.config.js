import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

/** Lets a folder import itself, `src/model` and the given packages, and nothing else. */
function isolate(folder, packages = []) {
  const allowed = ["\\./(?!\\.)", "\\.\\./model/", ...packages].join("|");
  const message = `src/${folder} must stay independent: a shared bug would hide from the audit.`;
  return {
    files: [`src/${folder}/**`],
    rules: {
      "no-restricted-imports": ["error", { patterns: [{ regex: `^(?!${allowed})`, message }] }],
      "no-restricted-syntax": [
        "error",
        { selector: "ImportExpression:not([source.value=/^\\.\\u002F[a-z]/])", message },
      ],
      "no-restricted-globals": ["error", "process", "console", "Buffer"],
    },
  };
}

export default defineConfig(
  { ignores: ["dist", "reports"] },
  js.configs.recommended,
  { files: ["**/*.js"], languageOptions: { globals: { process: "readonly", URL: "readonly" } } },
  { files: ["test/**/*.ts"], extends: [tseslint.configs.recommended] },
  {
    files: ["src/**/*.ts", "bench/**/*.ts"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      "@typescript-eslint/switch-exhaustiveness-check": [
        "error",
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  isolate("model", ["fastest-levenshtein$"]),
  isolate("algorithm"),
  isolate("reference", ["glpk\\.js/node$", "highs$", "javascript-lp-solver$"]),
  isolate("certificate", ["decimal\\.js$"]),
);
