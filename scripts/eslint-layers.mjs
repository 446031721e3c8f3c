import path from 'node:path';

const workspaceRoot = path.dirname(import.meta.dirname);

// A library may import only from a lower rank, so siblings such as two gates never meet.
const RANKS = {
  core: 0,
  readers: 1,
  languages: 1,
  analysis: 1.2,
  models: 1.4,
  // Specs are Markdown, so their reader stands on that one.
  'readers/specs': 1.5,
  'readers/test-cases': 1.5,
  // It joins specs to tests.
  'readers/criteria': 1.75,
  process: 2,
  rules: 2,
  system: 2.5,
  toolchain: 2.5,
  report: 2.5,
  gates: 3,
  engine: 3.5,
  workflow: 4,
  // It applies fixes.
  'workflow/pull-request': 4.25,
  // A handoff says where the cycle stands.
  'workflow/continuity': 4.25,
  // It opens what the other workflows store.
  'workflow/validate': 4.5,
  tools: 5,
};
const GROUPS = new Set(['readers', 'gates', 'workflow']);

/** Names the library that holds a file: `core`, `gates/verify-code`, `tools`. */
function libraryOf(file) {
  const [top, layer, name] = path.relative(workspaceRoot, file).split(path.sep);
  if (top !== 'libs') return top;
  return GROUPS.has(layer) ? `${layer}/${name}` : layer;
}

const rankOf = (library) => RANKS[library] ?? RANKS[library.split('/')[0]];

/** Enforces the one-way imports that docs/architecture.md describes, dynamic ones included. */
export const layers = {
  meta: {
    type: 'problem',
    schema: [],
    messages: {
      direction: '{{from}} may not import {{to}}: imports point only to a lower layer.',
      relative: 'Import {{to}} through its #alias, not by a relative path.',
      nx: 'Only tools/ imports Nx.',
    },
  },
  create(context) {
    const from = libraryOf(context.filename);

    function check({ source }) {
      const specifier = source?.value;
      if (typeof specifier !== 'string') return;
      const report = (messageId, to) =>
        context.report({ node: source, messageId, data: { from, to } });

      if (specifier.startsWith('#')) {
        const to = specifier.slice(1);
        if (!(rankOf(to) < rankOf(from))) report('direction', to);
      } else if (specifier.startsWith('.')) {
        const to = libraryOf(path.resolve(path.dirname(context.filename), specifier));
        if (to !== from) report('relative', to);
      } else if (from !== 'tools' && /^(nx$|nx\/|@nx\/)/.test(specifier)) {
        report('nx');
      }
    }

    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
