// Writes the list of rules, the header of each rule's page and the README's table of rules.
// With --check it writes nothing, and fails if any of them is out of date.
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import path from "node:path";
import { format, resolveConfig } from "prettier";

const HEADER_END = "<!-- end of generated header -->";
const TABLE = /(<!-- begin rules -->)[^]*(<!-- end rules -->)/;

const root = path.join(import.meta.dirname, "..");
const isChecking = process.argv.includes("--check");

function read(name: string): string | undefined {
  const file = path.join(root, name);
  return existsSync(file) ? readFileSync(file, "utf8") : undefined;
}

async function update(name: string, draft: string): Promise<void> {
  const file = path.join(root, name);
  const text = await format(draft, { ...(await resolveConfig(file)), filepath: file });
  if (text === read(name)) return;
  if (isChecking) {
    console.error(`${name} is out of date. Run \`npm run generate\`.`);
    process.exitCode = 1;
    return;
  }
  // Whoever reads the file meanwhile sees the old text or the new, never half of it.
  const temporary = `${file}.${process.pid}.tmp`;
  writeFileSync(temporary, text);
  renameSync(temporary, file);
  console.log(`Wrote ${name}`);
}

function ruleList(): string {
  const names = readdirSync(path.join(root, "lib/rules"))
    .filter((file) => file.endsWith(".ts") && /^export default /m.test(read(`lib/rules/${file}`) ?? ""))
    .map((file) => path.basename(file, ".ts"))
    .sort();
  const identifier = (name: string): string => name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  return `// Written by \`npm run generate\`, from the files in this folder.
    ${names.map((name) => `import ${identifier(name)} from "./${name}.js";`).join("\n")}

    export const rules = {
      ${names.map((name) => `"${name}": ${identifier(name)},`).join("\n")}
    };`;
}

interface RuleMeta {
  docs?: { description?: string };
  fixable?: string;
  hasSuggestions?: boolean;
}

interface RuleSummary {
  name: string;
  description: string;
  /** The first config that turns the rule on, and its level there. */
  config: string;
  level: string;
  repairs: string[];
}

async function summarizeRules(): Promise<RuleSummary[]> {
  const { default: plugin } = await import("../lib/index.js");
  return Object.entries<{ meta: RuleMeta }>(plugin.rules).map(([name, { meta }]) => {
    const levelIn = (config: string): string => [plugin.configs[config].rules[`routewise/${name}`] ?? "off"].flat()[0];
    const config = ["recommended", "strict"].find((candidate) => levelIn(candidate) !== "off") ?? "all";
    return {
      name,
      description: meta.docs?.description ?? "",
      config,
      level: levelIn(config) === "warn" ? "warning" : "error",
      repairs: [...(meta.fixable ? ["`--fix`"] : []), ...(meta.hasSuggestions ? ["editor suggestions"] : [])],
    };
  });
}

function withHeader(page: string, { name, description, config, level, repairs }: RuleSummary): string {
  const body = page.includes(HEADER_END) ? page.split(HEADER_END)[1] : page.replace(/^# .*/, "");
  const offers = repairs.length > 0 ? ` Offers ${repairs.join(" and ")}.` : "";
  const standing = `${level === "error" ? "An" : "A"} ${level} in \`${config}\`.${offers}`;
  return [`# ${name}`, `${description}.`, standing, HEADER_END, body].join("\n\n");
}

function table(rules: RuleSummary[]): string {
  const rows = rules.map(({ name, description, config, level }) => {
    const where = level === "warning" ? `${config} (warning)` : config;
    return `| [${name}](docs/rules/${name}.md) | ${description.replaceAll("|", "\\|")} | ${where} |`;
  });
  return ["| Rule | Description | Config |", "| - | - | - |", ...rows].join("\n");
}

// The plugin imports the list, so the list is written before the plugin is loaded.
await update("lib/rules/index.ts", ruleList());
const rules = await summarizeRules();

for (const rule of rules) {
  const name = `docs/rules/${rule.name}.md`;
  const page = read(name);
  if (page !== undefined) await update(name, withHeader(page, rule));
}

const readme = read("README.md");
if (readme !== undefined) {
  await update(
    "README.md",
    readme.replace(TABLE, (_, begin, end) => [begin, table(rules), end].join("\n\n")),
  );
}
