type Level = "error" | "warn";

const WARNINGS = new Set(["no-body-on-get", "require-return-type", "openapi-matches-handler"]);
const STRICT_ONLY = new Set(["no-unused-param", "require-guard", "path-style"]);
const ALL_ONLY = new Set(["resourceful-actions"]);

export type Preset = "recommended" | "strict" | "all";

function levelOf(rule: string, preset: Preset): Level | undefined {
  if (ALL_ONLY.has(rule)) return preset === "all" ? "error" : undefined;
  if (preset !== "recommended") return "error";
  return STRICT_ONLY.has(rule) ? undefined : WARNINGS.has(rule) ? "warn" : "error";
}

/** The `rules` of a config. */
export function levelsOf(rules: readonly string[], preset: Preset): Record<string, Level> {
  return Object.fromEntries(
    rules.flatMap((rule) => {
      const level = levelOf(rule, preset);
      return level ? [[`routewise/${rule}`, level]] : [];
    }),
  );
}
