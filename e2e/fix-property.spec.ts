import iconv from 'iconv-lite';
import { createReport } from '#core';
import { docReview } from '#gates/doc-review';
import { memorySnapshot, runGateOn, seeded } from '#testing';
import { Draft, fixAll } from '#workflow/fix';

/** Text as written, and as it must be afterwards. */
const SENTENCES = [
  ['We recieve it.', 'We receive it.'],
  ['Café on Github.', 'Café on GitHub.'],
  ['Open the the the file.', 'Open the file.'],
  ['Take teh the file.', 'Take the file.'],
  ['Pay , then ship.', 'Pay, then ship.'],
  ['See [it](Guide.md#Set_Up).', 'See [it](guide.md#set-up).'],
  ['Keep `recieve , the the` € “so”.'],
  ['Keep https://example.com/recieve here.'],
  ['Do not write "recieve".'],
];
const BLOCKS = ['```\nteh teh \n\n\n\n\nx\n```', '## We recieve', '<!-- recieve -->'];
const ENCODINGS = [
  ['utf-8', ''],
  ['utf-8', '\ufeff'],
  ['utf-16le', '\ufeff'],
  ['utf-16be', '\ufeff'],
  ['utf-16le', ''],
  ['windows-1252', ''],
];

async function fix(bytes: Buffer) {
  const draft = new Draft('', memorySnapshot({ 'a.md': bytes, 'guide.md': '# Set up\n' }));
  const outcome = await fixAll(draft, async (snapshot) => {
    const files = await Promise.all(
      snapshot.files.map(async (file) => [file, await snapshot.read(file)]),
    );
    return createReport([await runGateOn(docReview, Object.fromEntries(files))]);
  });
  return { ...outcome, bytes: await draft.read('a.md') };
}

test('fix makes exactly the planted corrections, in any encoding, and nothing the second time', async () => {
  const { pick, below } = seeded(20);
  for (let round = 0; round < 300; round++) {
    const [encoding, mark] = pick(ENCODINGS);
    const endings = pick([['\n'], ['\r\n'], ['\r'], ['\n', '\r\n']]);
    const texts = [mark, mark];
    const write = (before: string, after = before) => {
      const ending = pick(endings);
      [before, after].forEach((text, index) => (texts[index] += text.replaceAll('\n', ending)));
    };
    for (let blocks = 1 + below(6); blocks > 0; blocks--) {
      if (below(4) === 0) write(pick(BLOCKS));
      else {
        write(pick(['', '> ', '- ', encoding === 'windows-1252' ? 'é ' : '🚀 ']));
        write(...(pick(SENTENCES) as [string, string]));
        write(pick(['', ' ', '\t']), '');
      }
      if (blocks > 1 || below(2) === 0) write('\n\n');
    }
    const [before, after] = texts.map((text) => iconv.encode(text, encoding));

    const first = await fix(before);
    expect({ round, bytes: first.bytes.toString('latin1') }).toEqual({
      round,
      bytes: after.toString('latin1'),
    });
    expect(await fix(first.bytes)).toMatchObject({ fixed: [], bytes: first.bytes });
  }
});

test('a file whose bytes cannot be kept is refused', async () => {
  const bytes = Buffer.concat([
    Buffer.from('\ufeff'),
    Buffer.from([0xff]),
    Buffer.from(' we recieve it'),
  ]);
  expect(await fix(bytes)).toMatchObject({
    bytes,
    refusals: [{ message: 'a.md is marked as UTF-8, but is not.' }],
  });
});
