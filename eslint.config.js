import eslintPlugin from "eslint-plugin-eslint-plugin";
import { defineConfig, globalIgnores } from "eslint/config";
import typescript from "typescript-eslint";

/** Each folder of lib/ imports only from those before it. */
const LAYERS = ["source", "flow", "paths", "model", "frameworks", "project", "rules", "openapi", "cli"];

const outsideOwnFolder = (names) => `^(\\.\\./)+(${names.join("|")})/`;

function restrictImports(files, patterns, ignores = []) {
  return { files, ignores, rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] } };
}

function laterLayers(layer) {
  const later = LAYERS.slice(LAYERS.indexOf(layer) + 1);
  return {
    regex: outsideOwnFolder(later),
    message: `lib/${layer} imports only from the folders before it: ${LAYERS.join(", ")}.`,
  };
}

const ruleImports = (regex) => ({
  regex,
  allowTypeImports: true,
  message: "A rule takes values from lib/rules alone, so that it can do nothing that a team's own rule cannot.",
});

export default defineConfig(
  globalIgnores(["dist", "**/.scratch", "docs/example"]),
  typescript.configs.recommended,
  { rules: { eqeqeq: ["error", "always", { null: "ignore" }] } },
  {
    files: ["lib/**"],
    extends: [typescript.configs.stylistic],
    rules: {
      "@typescript-eslint/consistent-type-imports": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-non-null-assertion": "error",
      "no-console": "error",
    },
  },
  {
    files: ["lib/rules/**"],
    extends: [eslintPlugin.configs.recommended],
    // `defineRule` writes the `meta` that these look for, and has a `report` of its own.
    rules: {
      "eslint-plugin/require-meta-type": "off",
      "eslint-plugin/require-meta-schema": "off",
      "eslint-plugin/prefer-message-ids": "off",
      "eslint-plugin/no-deprecated-report-api": "off",
    },
  },

  LAYERS.slice(0, -1).map((layer) => restrictImports([`lib/${layer}/**`], [laterLayers(layer)])),
  restrictImports(
    ["lib/rules/**"],
    [laterLayers("rules"), ruleImports(outsideOwnFolder(LAYERS.slice(0, LAYERS.indexOf("rules"))))],
    ["lib/rules/define-rule.ts"],
  ),
  restrictImports(
    ["tests/router/**"],
    [{ regex: "^(\\.\\./)+lib/", message: "The test router judges the rules, so it shares no code with them." }],
  ),

  { files: ["tests/**"], rules: { "@typescript-eslint/no-explicit-any": "off" } },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
);
