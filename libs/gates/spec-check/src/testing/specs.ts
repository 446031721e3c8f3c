import { DOCUMENT_TYPES, formatDriftCache, LAYER_INFO, numberedFolderOf } from '#readers/specs';
import { runGateOn } from '#testing';
import { specCheck } from '../index';

type Files = Record<string, string>;
type Typed = 'BRD' | 'EARS' | 'REQ';

export function pathOf(id: string, slug = 'shop', root = 'docs'): string {
  return `${root}/${numberedFolderOf(id.split('-')[0] as Typed)}/${id}_${slug}/${id}_${slug}.md`;
}

export const [BRD, EARS, REQ] = ['BRD-01', 'EARS-01', 'REQ-01'].map((id) => pathOf(id));

export const STATEMENT = 'WHEN a cart is paid, THE shop SHALL send a receipt WITHIN 5 seconds.';
const QUALITY =
  'Latency stays below 200 ms, with encryption and 99.9% availability, as load tests verify.';

const CONTENT: Record<Typed, (stem: string) => Record<string, string>> = {
  BRD: (stem) => ({
    objectives: 'Raise orders by 10%.',
    requirements: `### ${stem}.01.01: Checkout\n\nBuyers pay online.\n\n### ${stem}.01.02: Refunds\n\nBuyers get their money back.`,
    quality: [
      '| Key | Value |\n| --- | --- |\n| perf.receipt.p95 | 5 s |',
      '### Architecture Decision Requirements',
      ...(DOCUMENT_TYPES.BRD.topics ?? []).map(
        ({ title }) => `#### ${title}\n\nPending a review of ${title}.`,
      ),
    ].join('\n\n'),
  }),
  EARS: (stem) => ({
    requirements: [
      `### ${stem}.25.001: Receipt\n\n\`\`\`text\n${STATEMENT}\n\`\`\`\n\n@brd: BRD.01.01.01`,
      `### ${stem}.25.201: Refund\n\nIF a parcel is lost, THE shop SHALL refund it.\n\n@brd: BRD.01.01.02`,
    ].join('\n\n'),
    quality: QUALITY,
    traceability: '@brd: BRD-01',
  }),
  REQ: (stem) => ({
    description: 'The shop SHALL total the cart.',
    quality: QUALITY,
    acceptance: [
      '| ID | Criterion |\n| --- | --- |',
      ...[1, 2, 3].map((n) => `| ${stem}.06.0${n} | Case ${n} adds up |`),
    ].join('\n'),
    traceability: '@brd: BRD.01.01.01 | @ears: EARS.01.25.001',
    history:
      '| Version | Date | Change |\n| --- | --- | --- |\n| 1.0.0 | 2026-01-02 | First version |',
  }),
};

/** A complete document. `changes` replaces fields and sections by key, and null leaves one out. */
export function spec(id: string, changes: Record<string, string | null> = {}): string {
  const layer = id.split('-')[0] as Typed;
  const [type, name, { number }] = [DOCUMENT_TYPES[layer], layer.toLowerCase(), LAYER_INFO[layer]];
  const defaults: Record<string, string> = {
    status: 'Approved',
    version: '1.0.0',
    date: '2026-01-02',
    score: '90%',
  };
  const rows = type.fields
    .filter(({ key }) => changes[key] !== null)
    .map(
      ({ key, label, format = '' }) =>
        `| **${label}** | ${changes[key] ?? defaults[format] ?? 'Sales'} |`,
    );
  const content: Record<string, string | null> = {
    control: ['| Item | Details |', '| --- | --- |', ...rows].join('\n'),
    ...CONTENT[layer](id.replace('-', '.')),
    ...changes,
  };
  const sections = type.sections
    .filter(({ key }) => content[key] !== null)
    .map(({ key, title }, at) => `## ${at}. ${title}\n\n${content[key] ?? `All about ${key}.`}`);
  const head = `---\ntags: [${name}, layer-${number}-artifact]\ncustom_fields:\n  document_type: ${name}\n  artifact_type: ${layer}\n  layer: ${number}\n---`;
  return `${[head, `# ${id}: Shop`, ...sections].join('\n\n')}\n`;
}

/** An approved BRD, EARS and REQ with no finding. */
export const CHAIN: Files = {
  [BRD]: spec('BRD-01'),
  [EARS]: spec('EARS-01'),
  [REQ]: spec('REQ-01'),
};

/** The drift cache that the document at `file` has after a review of these files. */
export function cacheFor(file: string, upstream: Files): Files {
  const cache = file.replace(/[^/]+$/, '.drift_cache.json');
  const states = Object.entries(upstream).map(([file, text]) => ({
    file,
    text,
    bytes: Buffer.from(text),
  }));
  return {
    [cache]: formatDriftCache({
      file: cache,
      documentId: 'any',
      now: '2026-01-02T00:00:00Z',
      upstream: states,
    }),
  };
}

/** Each finding as its rule, with "!" where it blocks. */
export async function rulesIn(files: Files, request = {}): Promise<string[]> {
  const { findings, status, reason } = await runGateOn(specCheck, files, request);
  if (status === 'error') throw new Error(reason);
  return findings.map(({ rule, blocking }) => `${rule.replace('spec/', '')}${blocking ? '!' : ''}`);
}
