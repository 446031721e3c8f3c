// Writes the files that follow from the gates' manifests. With --check, it only compares them.
import fs from 'node:fs';
import path from 'node:path';
import { toJsonSchema } from '@valibot/to-json-schema';
import * as prettier from 'prettier';
import { describeRule, gateSchema, rulesOf } from '../dist/libs/core/src/index.js';
import { configSchema } from '../dist/libs/engine/src/config/index.js';
import { GATES } from '../dist/libs/engine/src/gates/index.js';
import { handoffSchema } from '../dist/libs/workflow/continuity/src/index.js';

process.chdir(path.dirname(import.meta.dirname));

const VERIFY = { name: 'verify', description: "Runs the project's gates, and gives its verdict." };
const STRICT = {
  type: 'boolean',
  description: 'Also fail on a missing tool, an inferred finding, or nothing checked.',
};

const toJson = (value) => JSON.stringify(value, null, 2);

function executorEntry({ name, description }) {
  // Without the .js, Nx would take the source in place of the build when the package is linked.
  const folder = `./dist/tools/executors/${name}`;
  return {
    implementation: `${folder}/executor.js#single`,
    batchImplementation: `${folder}/executor.js#batch`,
    preferBatch: true,
    schema: `${folder}/schema.json`,
    description,
  };
}

function executorSchema(gate) {
  const properties = gate.options ? toJsonSchema(gateSchema(gate)).properties : {};
  const schema = {
    $schema: 'https://json-schema.org/schema',
    version: 2,
    title: gate.name,
    description: gate.description,
    type: 'object',
    properties: { ...properties, strict: STRICT },
  };
  // Nx would fill defaults in, and so override the config. Unknown keys get a better error from us.
  const dropped = new Set(['default', 'additionalProperties']);
  return JSON.stringify(schema, (key, value) => (dropped.has(key) ? undefined : asOneOf(value)), 2);
}

/** Nx's help, and its conversion of flags, know only `oneOf`. It means the same where types differ. */
function asOneOf(schema) {
  if (!schema?.anyOf) return schema;
  const { anyOf, ...rest } = schema;
  const oneOf = anyOf.flatMap((each) => each.anyOf ?? each);
  const types = new Set(oneOf.flatMap(({ type }) => type ?? []));
  return types.size === oneOf.length ? { oneOf, ...rest } : schema;
}

function exampleBlocks(title, files) {
  return Object.entries(files).map(([file, text]) => {
    const language = file === 'Makefile' ? 'make' : path.extname(file).slice(1);
    const fence = '`'.repeat(
      Math.max(2, ...(text.match(/`+/g) ?? []).map((run) => run.length)) + 1,
    );
    return `${title}, \`${file}\`:\n\n<!-- prettier-ignore -->\n${fence}${language}\n${text.trimEnd()}\n${fence}`;
  });
}

const prose = (text) => text.replace(/[<*_[]/g, '\\$&');

function ruleSection(rule) {
  const { bad, good } = rule.examples();
  const changed = Object.entries(good).filter(([file, text]) => bad[file] !== text);
  return [
    `## ${rule.id}`,
    `${prose(rule.summary)} (${describeRule(rule)})`,
    `${prose(rule.why)} ${prose(rule.remedy)}`,
    ...(rule.blocks ? [`Blocks: ${prose(rule.blocks)}`] : []),
    ...exampleBlocks('Reported', bad),
    ...exampleBlocks('Accepted', Object.fromEntries(changed)),
  ].join('\n\n');
}

async function ruleReference(gate) {
  const rules = await rulesOf(gate);
  const intro = `Generated from the rules by \`npm run generate\`. \`nx-gates explain\` shows the same.`;
  return [`# Rules of ${gate.name}`, intro, ...rules.map(ruleSection)].join('\n\n');
}

const executors = [VERIFY, ...GATES];
const files = {
  'config.schema.json': toJson({ ...toJsonSchema(configSchema(GATES)), title: 'nx-gates config' }),
  'handoff.schema.json': toJson({ ...toJsonSchema(handoffSchema), title: 'nx-gates handoff' }),
  'executors.json': toJson({
    executors: Object.fromEntries(executors.map((gate) => [gate.name, executorEntry(gate)])),
  }),
};
for (const gate of executors)
  files[`tools/executors/${gate.name}/schema.json`] = executorSchema(gate);
for (const gate of GATES) files[`docs/rules/${gate.name}.md`] = await ruleReference(gate);

for (const [filepath, text] of Object.entries(files)) {
  const formatted = await prettier.format(text, {
    ...(await prettier.resolveConfig(filepath)),
    filepath,
  });
  if (fs.existsSync(filepath) && fs.readFileSync(filepath, 'utf8') === formatted) continue;
  if (process.argv.includes('--check')) {
    console.error(`${filepath} is out of date. Run "npm run generate".`);
    process.exitCode = 1;
  } else {
    fs.mkdirSync(path.dirname(filepath), { recursive: true });
    fs.writeFileSync(filepath, formatted);
  }
}
